package weighted

import (
	"math/bits"
)

// NoWord is the number of the lack of a word. Words are numbered from 1.
const NoWord = 0

// Vocabulary numbers words, and knows their spelling.
type Vocabulary struct {
	// Spell gives the form in which words are compared.
	Spell func(string) string

	numbers map[string]int32
	texts   []string
	// pairs holds a bit for each letter of a word and for each pair of neighbouring letters, hashed.
	pairs [][2]uint64
}

// Number returns a word's number.
func (v *Vocabulary) Number(text string) int32 {
	if v.numbers == nil {
		v.numbers, v.texts, v.pairs = map[string]int32{}, []string{""}, make([][2]uint64, 1)
	}
	text = v.Spell(text)
	if v.numbers[text] == NoWord {
		var set [2]uint64
		last := ' '
		for _, r := range text + " " {
			set[0], set[1], last = set[0]|1<<(r%64), set[1]|1<<(uint32(last*31+r)*2654435761>>26), r
		}
		set[0] &^= 1 << (' ' % 64)
		v.numbers[text], v.texts, v.pairs = int32(len(v.texts)), append(v.texts, text), append(v.pairs, set)
	}
	return v.numbers[text]
}

// likeness is Dice's coefficient of the letters and the pairs of letters of two words, from 0 to 1.
// It takes a few instructions, so an alignment can use it in every cell.
func (v *Vocabulary) likeness(a, b int32) float32 {
	count := func(x, y [2]uint64) int { return bits.OnesCount64(x[0]&y[0]) + bits.OnesCount64(x[1]&y[1]) }
	x, y := v.pairs[a], v.pairs[b]
	return 2 * float32(count(x, y)) / float32(count(x, x)+count(y, y))
}
