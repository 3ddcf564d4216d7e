package normalize

import (
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// ruleSet is the rules that apply to one transcript, by their first byte.
type ruleSet struct {
	*GLM
	byFirst [256][]rule
	// singly is for formats with a word on each line, where csrfilt lets no
	// rule see a word's neighbours.
	singly bool
}

func (g *GLM) rulesFor(format string, side Side) *ruleSet {
	s := &ruleSet{GLM: g, singly: format == "ctm" || format == "rttm"}
	purpose := [...]string{Reference: "ref", Hypothesis: "hyp"}[side]
	for _, r := range g.rules {
		if r.applies != nil && !r.applies.MatchString(format) && !r.applies.MatchString(purpose) {
			continue
		}
		if !g.caseSensitive {
			r.from, r.before, r.after = upperASCII(r.from), upperASCII(r.before), upperASCII(r.after)
		}
		s.byFirst[r.from[0]] = append(s.byFirst[r.from[0]], r)
	}
	return s
}

// upperASCII raises case as csrfilt does, which keeps every byte in its place.
func upperASCII(text string) string {
	b := []byte(text)
	for i, c := range b {
		if c >= 'a' && c <= 'z' {
			b[i] = c - 'a' + 'A'
		}
	}
	return string(b)
}

// traced is text in which each byte knows the word that it came from.
type traced struct {
	text []byte
	from []int
}

func (t *traced) add(text string, from int) {
	t.text = append(t.text, text...)
	for range len(text) {
		t.from = append(t.from, from)
	}
}

// apply returns the step that rewrites words by the rules. Unless keepCase is
// set, the rules see the text in capitals, as with csrfilt without -s.
func (s *ruleSet) apply(keepCase bool) step {
	return func(run transcript.Sequence) transcript.Sequence {
		if !s.singly {
			return s.rewrite(run, keepCase)
		}
		var out transcript.Sequence
		for i := range run {
			out = append(out, s.rewrite(run[i:i+1], keepCase)...)
		}
		return out
	}
}

// rewrite moves a cursor along the text. At each place the first rule that
// matches is applied, and the cursor skips what it matched.
func (s *ruleSet) rewrite(run transcript.Sequence, keepCase bool) transcript.Sequence {
	var in, out traced
	in.add(" ", 0)
	for i := range run {
		if run[i].Optional {
			in.add("( "+run[i].Text+" ) ", i)
		} else {
			in.add(run[i].Text+" ", i)
		}
	}
	seen := string(in.text)
	if !keepCase || !s.caseSensitive {
		seen = upperASCII(seen)
	}
	for at := 0; at < len(seen); {
		r := s.match(seen, at)
		if r == nil {
			if !s.dropUnmatched {
				out.add(string(in.text[at:at+1]), in.from[at])
			}
			at++
			continue
		}
		first := at + len(r.from) - len(strings.TrimLeft(r.from, " "))
		out.add(spaceOutSigns(r.to), in.from[min(first, len(seen)-1)])
		at += len(r.from)
	}
	return out.words(run)
}

func (s *ruleSet) match(text string, at int) *rule {
	rules := s.byFirst[text[at]]
	for i := range rules {
		r := &rules[i]
		if strings.HasPrefix(text[at:], r.from) && strings.HasSuffix(text[:at], r.before) && strings.HasPrefix(text[at+len(r.from):], r.after) {
			return r
		}
	}
	return nil
}

var signs = strings.NewReplacer("{", " { ", "}", " } ", "/", " / ")

func spaceOutSigns(to string) string {
	if strings.Contains(to, "{") {
		to = signs.Replace(to)
	}
	return strings.NewReplacer("(", " ( ", ")", " ) ").Replace(to)
}

// words reads the rewritten text back. All between parentheses is optional.
func (t *traced) words(run transcript.Sequence) transcript.Sequence {
	var b builder
	optional, at := false, 0
	for field := range strings.SplitSeq(strings.ReplaceAll(string(t.text), "\t", " "), " ") {
		switch field {
		case "":
		case "(", ")":
			optional = field == "("
		default:
			w := run[t.from[at]].Word
			w.Optional = optional
			b.add(&w, field)
		}
		at += len(field) + 1
	}
	return b.finish()
}
