package evidence

import (
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/wordform"
)

// panel is the systems as voters.
type panel struct {
	ref      *reference
	readings []*reading
	// similarity[i][j] is the share of the changes of two systems that both make, squared.
	similarity [][]float64
	// weights discounts the systems that resemble others, and those that are often alone.
	weights []float64
	// rates holds each system's changes per word.
	rates []float64
	// against holds, for each unit, the share of the weight that changes it or the gap before it.
	against []float32
}

func newPanel(ref *reference, readings []*reading) *panel {
	p := &panel{ref: ref, readings: readings, against: make([]float32, len(ref.units))}
	shared := make([][]float64, len(readings))
	for i, a := range readings {
		shared[i] = make([]float64, len(readings))
		for j, b := range readings[:i+1] {
			shared[i][j] = float64(countShared(a.changes, b.changes))
			shared[j][i] = shared[i][j]
		}
	}
	for i, a := range readings {
		row, alike := make([]float64, len(readings)), 0.0
		for j := range readings {
			overlap := (shared[i][j] + 1) / (shared[i][i] + shared[j][j] - shared[i][j] + 1)
			row[j] = overlap * overlap
			alike += row[j]
		}
		words := p.wordsHeard(a)
		p.rates = append(p.rates, (shared[i][i]+priorRate*priorWords)/(words+priorWords))
		// Most of the changes that a system shares even with the least similar one are not its own errors.
		alone := (shared[i][i] - 0.8*slices.Min(shared[i]) + priorRate*priorWords) / (words + priorWords)
		p.similarity, p.weights = append(p.similarity, row), append(p.weights, 1/(alike*alone*alone))
	}
	for i, a := range readings {
		last := int32(-1)
		for _, c := range a.changes {
			if c.from != last {
				p.against[c.from] += float32(p.weights[i] / p.weightOn(ref.units[c.from].segment))
			}
			last = c.from
		}
	}
	return p
}

// A rate is smoothed as if priorWords more words had priorRate, so that a short text gives no extremes.
const priorRate, priorWords = 0.1, 30

func countShared(a, b []change) (n int) {
	for len(a) > 0 && len(b) > 0 {
		order := a[0].from + a[0].to - b[0].from - b[0].to
		if order == 0 && slices.Equal(a[0].terms, b[0].terms) {
			n++
		}
		if order <= 0 {
			a = a[1:]
		}
		if order >= 0 {
			b = b[1:]
		}
	}
	return n
}

func (p *panel) wordsHeard(rd *reading) (words float64) {
	for segment, votes := range rd.votes {
		words += flag(votes) * float64(p.ref.first[segment+1]-p.ref.first[segment]-1)
	}
	return words
}

// weightOn is the weight of the systems that have heard a segment.
func (p *panel) weightOn(segment int32) (sum float64) {
	for i, rd := range p.readings {
		sum += flag(rd.votes[segment]) * p.weights[i]
	}
	return sum
}

// confirms reports whether most of the weight leaves a unit as it is.
func (p *panel) confirms(u int32) bool { return p.against[u] < 0.5 }

// independent counts systems so that two that always agree count as one.
func (p *panel) independent(systems []int) (n float64) {
	for _, i := range systems {
		alike := 0.0
		for _, j := range systems {
			alike += p.similarity[i][j]
		}
		n += 1 / alike
	}
	return n
}

// ballot is how the systems vote on a candidate.
type ballot struct {
	// A system is in favour if every edit of the suggestion brings the reference nearer to it.
	inFavour, voters []int
	// These are shares of the weight. gain is from -1 to 1.
	favour, gain float64
	// bestGain is the gain of the system with the fewest changes.
	bestGain float64
}

// vote asks each system by how many edits a change brings the reference nearer to its reading.
func (p *panel) vote(c change, size int) (b ballot) {
	segment, best := p.ref.units[c.from].segment, math.Inf(1)
	total := p.weightOn(segment)
	for i, rd := range p.readings {
		if !rd.votes[segment] {
			continue
		}
		share, gain := p.weights[i]/total, -1.0
		if near := rd.near(c.stretch); near != nil {
			window := stretch{min(c.from, near[0].from), max(c.to, near[len(near)-1].to)}
			own := p.ref.rewrite(window, near)
			gain = float64(edits(p.ref.rewrite(window, nil), own)-edits(p.ref.rewrite(window, []change{c}), own)) / float64(size)
		}
		b.voters, b.gain = append(b.voters, i), b.gain+share*gain
		if gain >= 1 {
			b.inFavour, b.favour = append(b.inFavour, i), b.favour+share
		}
		if p.rates[i] < best {
			best, b.bestGain = p.rates[i], gain
		}
	}
	return b
}

// edits is the edit distance of two readings. Of long ones it compares only the starts and the lengths.
func edits(a, b []term) int {
	const longest = 200
	x, y := min(len(a), longest), min(len(b), longest)
	return wordform.Distance(a[:x], b[:y]) + max(len(a)-x-len(b)+y, len(b)-y-len(a)+x)
}
