package pipe

import (
	"bytes"
	"encoding/binary"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/internal/jiwer"
)

// bytesPerShare is enough text to be worth waking another core for.
const bytesPerShare = 16 << 10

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

// appendReply answers a request. The reply has the numbers of correct, substituted, deleted and
// inserted units, in eight bytes each. With steps, a line for each pair follows, which has a
// letter for each step.
func (p *pairAligner) appendReply(reply, request []byte, characters, steps bool) ([]byte, error) {
	err := p.readTexts(request)
	if err != nil {
		return nil, err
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

var errLengths = errors.New("the texts of a request do not have the lengths that it gives")

// readTexts reads n references and then n hypotheses. A request has the number n, the length of
// each text in code points, and the texts joined. That is the form that Python makes fastest.
// The numbers have four bytes each.
func (p *pairAligner) readTexts(request []byte) error {
	if len(request) < 4 {
		return errLengths
	}
	size := 8 * uint64(binary.LittleEndian.Uint32(request))
	if size == 0 || size > uint64(len(request)-4) {
		return errLengths
	}
	lengths, text := request[4:][:size], string(request[4+size:])
	var total uint64
	for length := range slices.Chunk(lengths, 4) {
		total += uint64(binary.LittleEndian.Uint32(length))
	}
	ascii := total == uint64(len(text))
	if !ascii && total != uint64(utf8.RuneCountInString(text)) {
		return errLengths
	}
	p.texts = p.texts[:0]
	for length := range slices.Chunk(lengths, 4) {
		end := int(binary.LittleEndian.Uint32(length))
		if !ascii {
			end = skipRunes(text, end)
		}
		p.texts, text = append(p.texts, text[:end]), text[end:]
	}
	return nil
}

// skipRunes returns the number of bytes in the first n code points.
func skipRunes(text string, n int) int {
	for i := range text {
		if n == 0 {
			return i
		}
		n--
	}
	return len(text)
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
