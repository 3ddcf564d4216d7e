package jiwer

import (
	"encoding/binary"
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"
)

func appendCharacters(characters []rune, text string) []rune {
	for _, r := range strings.TrimFunc(text, isSpace) {
		characters = append(characters, r)
	}
	return characters
}

// appendWords splits a text at each space and at each run of two or more white-space
// characters. A lone tab or line break is thus part of a word.
func appendWords(words []string, text string) []string {
	text = strings.TrimFunc(text, isSpace)
	start := 0
	for block := 0; block < len(text); block += 64 {
		for places := mayBeSpace(text[block:]); places != 0; places &= places - 1 {
			i := block + bits.TrailingZeros64(places)
			switch {
			case i < start: // within the last separator
			case text[i] == ' ' && text[i+1] > ' ' && text[i+1] < utf8.RuneSelf:
				words, start = append(words, text[start:i]), i+1
			default:
				if end, spaces := skipSpace(text, i); spaces > 1 || text[i] == ' ' {
					words, start = append(words, text[start:i]), end
				}
			}
		}
	}
	if text == "" {
		return words
	}
	return append(words, text[start:])
}

// mayBeSpace returns a bit for each of the first 64 bytes that may start white space: those
// up to a space, and those that start a character outside ASCII. It tests eight bytes at a time,
// because a branch for each byte would take more time than the alignment.
func mayBeSpace(text string) (places uint64) {
	const ones, tops, gather = 0x0101010101010101, 0x8080808080808080, 0x0002040810204081
	block := [64]byte{}
	n := copy(block[:], text)
	for i := 0; i < n; i += 8 {
		b := binary.LittleEndian.Uint64(block[i:])
		low, leading := ^((b|tops)-ones*(' '+1))&^b, b&(b<<1)
		places |= (low | leading) & tops * gather >> 56 << i
	}
	return places & (1<<n - 1)
}

// skipSpace returns the end and the number of the white-space characters at text[i:].
func skipSpace(text string, i int) (end, spaces int) {
	for n, r := range text[i:] {
		if !isSpace(r) {
			return i + n, spaces
		}
		spaces++
	}
	return len(text), spaces
}

// isSpace is Python's str.isspace, which includes ASCII's four separators.
func isSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r <= ' ' && (r >= 0x1c || r >= '\t' && r <= '\r')
	}
	return unicode.IsSpace(r)
}
