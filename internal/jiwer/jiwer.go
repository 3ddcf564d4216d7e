// Package jiwer aligns two texts as jiwer 4 does: at unit costs, with its rules for
// white space, and with RapidFuzz's choice among alignments of equal cost. That choice
// decides how the errors divide into substitutions, deletions and insertions, and it
// differs from sclite's, which the rest of Crosstalk follows.
package jiwer

// The steps of an alignment.
const (
	Correct      = 'C'
	Substitution = 'S'
	Deletion     = 'D'
	Insertion    = 'I'
)

// Aligner aligns pairs one after another, reusing its memory. The zero value is
// ready. It is not safe for concurrent use.
type Aligner struct {
	refWords, hypWords []string
	numbers            map[string]int32
	ref, hyp           []int32
	matrix             matrix
}

// AppendWords appends a letter for each step of the alignment of two texts' words.
func (a *Aligner) AppendWords(steps []byte, ref, hyp string) []byte {
	a.refWords = appendWords(a.refWords[:0], ref)
	if ref == hyp {
		return repeat(steps, Correct, len(a.refWords))
	}
	a.hypWords = appendWords(a.hypWords[:0], hyp)
	refWords, hypWords, prefix, suffix := trimCommon(a.refWords, a.hypWords) // spares numbering most words
	const small = 256
	if a.numbers == nil || len(a.numbers) > small {
		a.numbers = map[string]int32{} // a large map is slow to clear
	}
	clear(a.numbers)
	a.ref, a.hyp = a.ref[:0], a.hyp[:0]
	for i, word := range hypWords {
		a.numbers[word] = int32(i + 1)
	}
	for _, word := range hypWords {
		a.hyp = append(a.hyp, a.numbers[word])
	}
	for _, word := range refWords {
		a.ref = append(a.ref, a.numbers[word]) // all words that match nothing share 0
	}
	return repeat(a.align(repeat(steps, Correct, prefix)), Correct, suffix)
}

// AppendCharacters is AppendWords for code points. White space counts, except at the ends.
func (a *Aligner) AppendCharacters(steps []byte, ref, hyp string) []byte {
	a.ref, a.hyp = appendCharacters(a.ref[:0], ref), appendCharacters(a.hyp[:0], hyp)
	return a.align(steps)
}

func (a *Aligner) align(steps []byte) []byte {
	return a.matrix.align(steps, a.ref, a.hyp, max(len(a.ref), len(a.hyp)))
}

// trimCommon removes the common prefix and then the common suffix, and returns their lengths.
func trimCommon[T comparable](a, b []T) (restA, restB []T, prefix, suffix int) {
	shorter := min(len(a), len(b))
	for prefix < shorter && a[prefix] == b[prefix] {
		prefix++
	}
	for prefix+suffix < shorter && a[len(a)-1-suffix] == b[len(b)-1-suffix] {
		suffix++
	}
	return a[prefix : len(a)-suffix], b[prefix : len(b)-suffix], prefix, suffix
}

func repeat(steps []byte, step byte, n int) []byte {
	for range n {
		steps = append(steps, step)
	}
	return steps
}
