package standard

import (
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Origin is a run of typed words, by the indexes of its first and its last.
type Origin struct{ First, Last int32 }

// nowhere is the empty Origin.
var nowhere = Origin{First: 1 << 30, Last: -1}

func (o Origin) union(p Origin) Origin { return Origin{min(o.First, p.First), max(o.Last, p.Last)} }

// text is a line in which every byte knows the typed words that it comes from.
// A pass reads s, writes its edits from left to right, and commits them.
type text struct {
	s    string
	from []Origin

	next     []byte
	nextFrom []Origin
	// copied is how much of s the pass has dealt with.
	copied int
	edited bool
}

// put appends to the next version of the text.
func (t *text) put(s string, from Origin) {
	t.next, t.edited = append(t.next, s...), true
	all := slices.Grow(t.nextFrom, len(s))
	for range len(s) {
		all = append(all, from)
	}
	t.nextFrom = all
}

// putField appends a word, with a space before it unless it is the first.
func (t *text) putField(s string, from Origin) {
	if len(t.next) > 0 {
		t.put(" ", nowhere)
	}
	t.put(s, from)
}

func (t *text) copyTo(end int) {
	t.next, t.nextFrom = append(t.next, t.s[t.copied:end]...), append(t.nextFrom, t.from[t.copied:end]...)
}

func (t *text) replace(start, end int, with string) {
	t.copyTo(start)
	t.put(with, t.originOf(start, end))
	t.copied = end
}

func (t *text) originOf(start, end int) Origin {
	all := nowhere
	for _, from := range t.from[start:end] {
		all = all.union(from)
	}
	return all
}

// commit ends a pass that replaced parts of the text.
func (t *text) commit() {
	if t.edited {
		t.copyTo(len(t.s))
		t.swap()
	}
}

// swap ends a pass that wrote the whole text anew.
func (t *text) swap() {
	t.s, t.from, t.nextFrom = string(t.next), t.nextFrom, t.from[:0]
	t.next, t.copied, t.edited = t.next[:0], 0, false
}

// scan is a pass that calls edit at each of some characters. edit returns how far it
// has read, or zero. As in a regular expression, what it has read is not looked at again.
func (t *text) scan(chars string, edit func(at int) (end int)) {
	if len(chars) == 1 && !strings.Contains(t.s, chars) {
		return
	}
	var starts [256]bool // strings.IndexAny is slow for characters outside ASCII
	for i := range chars {
		starts[chars[i]] = true
	}
	for at, s := 0, t.s; at < len(s); at++ {
		if starts[s[at]] && strings.ContainsRune(chars, t.at(at)) {
			at = max(at, edit(at)-1)
		}
	}
	t.commit()
}

// runs yields the start and the end of each longest run of characters that are in a class.
func (t *text) runs(in class) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		start, classes := -1, asciiClasses()
		for i, r := range t.s {
			c := classes[r%utf8.RuneSelf]
			if r >= utf8.RuneSelf {
				c = classOf(r)
			}
			switch inside := c >= in; {
			case inside && start < 0:
				start = i
			case !inside && start >= 0:
				if !yield(start, i) {
					return
				}
				start = -1
			}
		}
		if start >= 0 {
			yield(start, len(t.s))
		}
	}
}

// mapRuns is a pass that rewrites each run of a class.
func (t *text) mapRuns(in class, rewrite func(string) string) {
	for start, end := range t.runs(in) {
		t.rewrite(start, end, rewrite)
	}
	t.commit()
}

// mapFields is a pass that rewrites what stands between spaces, and leaves single spaces.
func (t *text) mapFields(rewrite func(string) string) {
	last, gap := 0, ""
	for start, end := range t.runs(visible) {
		if t.s[last:start] != gap {
			t.replace(last, start, gap)
		}
		t.rewrite(start, end, rewrite)
		last, gap = end, " "
	}
	if last < len(t.s) {
		t.replace(last, len(t.s), "")
	}
	t.commit()
}

func (t *text) rewrite(start, end int, rewrite func(string) string) {
	if with := rewrite(t.s[start:end]); with != t.s[start:end] {
		t.replace(start, end, with)
	}
}

// at returns the character that starts at a byte, or zero at the end.
func (t *text) at(i int) rune {
	if i >= len(t.s) {
		return 0
	}
	r, _ := utf8.DecodeRuneInString(t.s[i:])
	return r
}

// before returns the character that ends at a byte, or zero at the start.
func (t *text) before(i int) rune {
	if i == 0 {
		return 0
	}
	r, _ := utf8.DecodeLastRuneInString(t.s[:i])
	return r
}

// after returns the end of the character that starts at a byte.
func (t *text) after(i int) int {
	_, size := utf8.DecodeRuneInString(t.s[i:])
	return i + size
}

// skip returns the end of the run of a class that starts at a byte.
func (t *text) skip(i int, in func(rune) bool) int {
	return len(t.s) - len(strings.TrimLeftFunc(t.s[i:], in))
}

// has reports whether s stands at a byte and ends a word.
func (t *text) has(i int, s string) bool {
	return strings.HasPrefix(t.s[i:], s) && !isWordChar(t.at(i+len(s)))
}

// class is a set of characters, which includes the later ones. They are Python's.
type class uint8

const (
	anyChar class = iota
	visible
	wordChar
)

func classOf(r rune) class {
	switch {
	case isWordChar(r):
		return wordChar
	case isSpace(r):
		return anyChar
	}
	return visible
}

var asciiClasses = sync.OnceValue(func() *[utf8.RuneSelf]class {
	var classes [utf8.RuneSelf]class
	for r := range classes {
		classes[r] = classOf(rune(r))
	}
	return &classes
})

func isWordChar(r rune) bool {
	if r < utf8.RuneSelf {
		return isLowerASCII(r) || isLowerASCII(r+'a'-'A') || isDigitASCII(r) || r == '_'
	}
	return unicode.IsLetter(r) || unicode.IsNumber(r)
}

func isSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r <= ' ' && (r >= 0x1c || r >= '\t' && r <= '\r')
	}
	return unicode.IsSpace(r)
}

func isLowerASCII(r rune) bool { return r >= 'a' && r <= 'z' }
func isDigitASCII(r rune) bool { return r >= '0' && r <= '9' }

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}

// isPlain reports a word of the letters a to z, which most passes leave alone.
func isPlain(word string) bool {
	for i := range len(word) {
		if !isLowerASCII(rune(word[i])) {
			return false
		}
	}
	return true
}
