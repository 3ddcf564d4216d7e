package phonology

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// spellings gives the commonest sound of each English letter and digraph.
var spellings = map[string]string{
	"a": "ae", "b": "b", "c": "k", "d": "d", "e": "eh", "f": "f", "g": "g", "h": "hh", "i": "ih",
	"j": "jh", "k": "k", "l": "l", "m": "m", "n": "n", "o": "aa", "p": "p", "q": "k", "r": "r",
	"s": "s", "t": "t", "u": "ah", "v": "v", "w": "w", "x": "k s", "y": "iy", "z": "z",
	"ch": "ch", "sh": "sh", "th": "th", "ph": "f", "wh": "w", "ck": "k", "ng": "ng", "qu": "k w",
	"ee": "iy", "ea": "iy", "oo": "uw", "ou": "aw", "ai": "ey", "ay": "ey", "oi": "oy", "oy": "oy", "er": "er",
}

// Letters stands in for the pronunciation of a word that no lexicon has. Each
// Latin letter or digraph gives its commonest English sound, doubled letters
// once; any other letter is a phone of its own. The result is never empty.
func Letters(word string) []Phone {
	var phones []Phone
	letters := []rune(norm.NFD.String(strings.ToLower(word)))
	for i := 0; i < len(letters); i++ {
		r := letters[i]
		if sound, ok := spellings[string(letters[i:min(i+2, len(letters))])]; ok && i+1 < len(letters) {
			phones, i = append(phones, Parse(sound)...), i+1
		} else if sound, ok := spellings[string(r)]; ok {
			if i == 0 || letters[i-1] != r {
				phones = append(phones, Parse(sound)...)
			}
		} else if !unicode.IsPunct(r) && !unicode.Is(latinAccents, r) {
			phones = append(phones, Phone{Name: string(r)})
		}
	}
	if len(phones) == 0 {
		return []Phone{{Name: word}}
	}
	return phones
}

var latinAccents = &unicode.RangeTable{R16: []unicode.Range16{{Lo: 0x300, Hi: 0x36f, Stride: 1}}}
