package pipe

import (
	"bytes"
	"encoding/binary"
	"errors"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/crosstalk-asr/crosstalk/internal/jiwer"
)

// separator stands between the texts of a request. UTF-8 never has this byte.
const separator = "\xff"

// bytesPerShare is enough text to be worth waking another core for.
const bytesPerShare = 32 << 10

// pairAligner aligns lists of pairs on all cores, reusing its memory.
type pairAligner struct {
	texts    []string
	shares   []share
	aligners []*jiwer.Aligner
}

// share is a run of pairs that one core aligns.
type share struct {
	refs, hyps []string
	steps      []byte
}

// appendReply answers a request that holds n references and then n hypotheses. The reply has the
// numbers of correct, substituted, deleted and inserted units, in eight bytes each. With steps, a
// line for each pair follows, which has a letter for each step.
func (p *pairAligner) appendReply(reply []byte, request string, characters, steps bool) ([]byte, error) {
	p.texts = p.texts[:0]
	for text := range strings.SplitSeq(request, separator) {
		p.texts = append(p.texts, text)
	}
	if len(p.texts)%2 != 0 {
		return nil, errors.New("a request has a reference without a hypothesis")
	}
	shares := p.divide(p.texts[:len(p.texts)/2], p.texts[len(p.texts)/2:], len(request)/bytesPerShare+1)
	p.align(shares, characters)
	for _, kind := range []byte{jiwer.Correct, jiwer.Substitution, jiwer.Deletion, jiwer.Insertion} {
		count := 0
		for _, s := range shares {
			count += bytes.Count(s.steps, []byte{kind})
		}
		reply = binary.LittleEndian.AppendUint64(reply, uint64(count))
	}
	for i := 0; steps && i < len(shares); i++ {
		reply = append(reply, shares[i].steps...)
	}
	return reply, nil
}

// divide returns at most n shares.
func (p *pairAligner) divide(refs, hyps []string, n int) []share {
	n = min(n, len(refs))
	for len(p.shares) < n {
		p.shares = append(p.shares, share{})
	}
	for i := range n {
		from, to := i*len(refs)/n, (i+1)*len(refs)/n
		p.shares[i] = share{refs[from:to], hyps[from:to], p.shares[i].steps[:0]}
	}
	return p.shares[:n]
}

func (p *pairAligner) align(shares []share, characters bool) {
	appendSteps := (*jiwer.Aligner).AppendWords
	if characters {
		appendSteps = (*jiwer.Aligner).AppendCharacters
	}
	var taken atomic.Int64
	work := func(a *jiwer.Aligner) {
		for n := taken.Add(1); n <= int64(len(shares)); n = taken.Add(1) {
			s := shares[n-1]
			for i, ref := range s.refs {
				s.steps = append(appendSteps(a, s.steps, ref, s.hyps[i]), '\n')
			}
			shares[n-1] = s
		}
	}
	cores := min(len(shares), runtime.GOMAXPROCS(0))
	for len(p.aligners) < cores {
		p.aligners = append(p.aligners, new(jiwer.Aligner))
	}
	var others sync.WaitGroup
	for _, a := range p.aligners[1:cores] {
		others.Go(func() { work(a) })
	}
	work(p.aligners[0])
	others.Wait()
}
