package normalize

import (
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/cases"

	"github.com/crosstalk-asr/crosstalk/core/normalize/internal/standard"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// rewriter takes a segment through the steps that the options ask for.
type rewriter struct {
	*Options
	lower *cases.Caser
	rules *ruleSet
	// preset is nil unless the level is a standard normaliser, which works in line.
	preset standard.Preset
	line   standard.Line
	// readings remembers those of English words.
	readings map[string]string
}

var idleRewriters = sync.Pool{New: func() any { return &rewriter{readings: map[string]string{}} }}

func (n *Normalizer) rewriter(format string, side Side) *rewriter {
	r := idleRewriters.Get().(*rewriter)
	*r = rewriter{Options: &n.opt, preset: standard.Named(n.opt.Level), line: r.line, readings: r.readings}
	if len(r.readings) > remembered {
		clear(r.readings)
	}
	if n.opt.Language != "" && !n.opt.CaseSensitive {
		r.lower = new(cases.Lower(n.language))
	}
	if n.opt.GLM != nil {
		r.rules = n.opt.GLM.rulesFor(format, side)
	}
	return r
}

func (r *rewriter) release() { idleRewriters.Put(r) }

// segment returns a segment that holds only the rewritten words of s.
func (r *rewriter) segment(s *transcript.Segment) transcript.Segment {
	if s.Lattice != nil {
		return transcript.Segment{Lattice: r.lattice(s.Lattice)}
	}
	return transcript.Segment{Items: r.rewrite(r.derive(s.Items))}
}

// derive copies typed words, each pointing back at its original.
func (r *rewriter) derive(typed transcript.Sequence) transcript.Sequence {
	if r.preset != nil {
		return typed // the first step makes the copies
	}
	out := make(transcript.Sequence, len(typed))
	for i := range typed {
		for _, alt := range typed[i].Alts {
			out[i].Alts = append(out[i].Alts, r.derive(alt))
		}
		if !typed[i].IsAlternation() {
			out[i].Word = r.deriveWord(&typed[i].Word)
		}
	}
	return out
}

func (r *rewriter) deriveWord(typed *transcript.Word) transcript.Word {
	w := *typed
	if r.Literal {
		w.Text, w.Optional, w.Fragment = typed.String(), false, false
	}
	w.Text, w.From = Compose(w.Text), typed
	return w
}

func (r *rewriter) rewrite(seq transcript.Sequence) transcript.Sequence {
	switch {
	case r.preset != nil:
		seq = eachRun(seq, r.standardize)
	case r.Level == "basic":
		seq = eachRun(eachRun(seq, dropAnnotations), eachWord(dropPunctuation))
	case r.Level == "english":
		seq = eachRun(eachRun(seq, dropAnnotations), r.english)
	}
	if r.rules != nil {
		seq = eachRun(seq, r.rules.apply(r.CaseSensitive))
	}
	if r.CountSpaces {
		seq = eachRun(seq, eachWord(spaceAndCharacters))
	} else if r.Unit != "word" {
		seq = eachRun(seq, eachWord(splitUnits(r.Unit == "mixed")))
	}
	for w := range seq.Words() {
		if r.lower != nil {
			w.Text = r.lower.String(w.Text)
		}
	}
	shareOut(seq)
	return seq
}

// step rewrites a run of words that has no alternations. Its result may have some.
type step func(run transcript.Sequence) transcript.Sequence

// eachRun applies a step between the alternations of seq, and inside them.
func eachRun(seq transcript.Sequence, apply step) transcript.Sequence {
	var out transcript.Sequence
	for len(seq) > 0 {
		n := 0
		for n < len(seq) && !seq[n].IsAlternation() {
			n++
		}
		if n == len(seq) && out == nil {
			return apply(seq)
		}
		if n > 0 {
			out, seq = append(out, apply(seq[:n])...), seq[n:]
			continue
		}
		var alts []transcript.Sequence
		for _, alt := range seq[0].Alts {
			alts = append(alts, eachRun(alt, apply))
		}
		out, seq = append(out, choice(alts...)...), seq[1:]
	}
	return out
}

// eachWord makes a step of a function that cuts a word's text into pieces.
func eachWord(cut func(w *transcript.Word) []string) step {
	return func(run transcript.Sequence) transcript.Sequence {
		out := make(transcript.Sequence, 0, len(run))
		for i := range run {
			for _, text := range cut(&run[i].Word) {
				out = append(out, respell(&run[i].Word, text))
			}
		}
		return out
	}
}

// respell returns w with another text. It stays a fragment if that has a hyphen.
func respell(w *transcript.Word, text string) transcript.Item {
	it := transcript.Item{Word: *w}
	it.Text, it.Fragment = text, w.Fragment && strings.Trim(text, "-") != text
	return it
}

// choice returns the alternatives that differ, as an alternation if there are several.
func choice(alts ...transcript.Sequence) transcript.Sequence {
	var kept []transcript.Sequence
	for _, alt := range alts {
		if !slices.ContainsFunc(kept, func(o transcript.Sequence) bool { return sameWords(o, alt) }) {
			kept = append(kept, alt)
		}
	}
	if len(kept) == 1 {
		return kept[0]
	}
	return transcript.Sequence{{Alts: kept}}
}

func sameWords(a, b transcript.Sequence) bool {
	return slices.EqualFunc(a, b, func(x, y transcript.Item) bool {
		return x.Text == y.Text && x.Optional == y.Optional && slices.EqualFunc(x.Alts, y.Alts, sameWords)
	})
}

// parse reads a reading of w, in which "{ a / b c / @ }" is an alternation.
// Words take on all that w has but its text.
func parse(w *transcript.Word, reading string) transcript.Sequence {
	var b builder
	for field := range strings.FieldsSeq(reading) {
		b.add(w, field)
	}
	return b.finish()
}

// builder makes a sequence from words and the signs of alternations. It
// forgives signs that do not pair.
type builder struct {
	done transcript.Sequence
	open [][]transcript.Sequence
}

func (b *builder) put(items ...transcript.Item) {
	to := &b.done
	if n := len(b.open); n > 0 {
		to = &b.open[n-1][len(b.open[n-1])-1]
	}
	*to = append(*to, items...)
}

func (b *builder) add(w *transcript.Word, field string) {
	switch n := len(b.open); {
	case field == "{":
		b.open = append(b.open, make([]transcript.Sequence, 1))
	case field == "/" && n > 0:
		b.open[n-1] = append(b.open[n-1], nil)
	case field == "}" && n > 0:
		alts := b.open[n-1]
		b.open = b.open[:n-1]
		b.put(choice(alts...)...)
	case field != "@" || n == 0:
		b.put(respell(w, field))
	}
}

func (b *builder) finish() transcript.Sequence {
	for len(b.open) > 0 {
		b.add(nil, "}")
	}
	return b.done
}

// origin returns the typed word that all of an item comes from, or nil.
func origin(it *transcript.Item) (from *transcript.Word) {
	if !it.IsAlternation() {
		return it.From
	}
	for w := range (transcript.Sequence{*it}).Words() {
		if from != nil && w.From != from {
			return nil
		}
		from = w.From
	}
	return from
}

// shareOut marks the words that are only a part of a typed word, and divides
// its time among them by their lengths.
func shareOut(seq transcript.Sequence) {
	for len(seq) > 0 {
		from, n := origin(&seq[0]), 1
		for from != nil && n < len(seq) && origin(&seq[n]) == from {
			n++
		}
		if from != nil {
			divide(seq[:n], from.Span, false)
		} else {
			for _, alt := range seq[0].Alts {
				shareOut(alt)
			}
		}
		seq = seq[n:]
	}
}

func divide(seq transcript.Sequence, span transcript.Span, part bool) {
	part = part || len(seq) > 1
	total, sofar, start := seq.Characters(), 0, span.Start
	for i := range seq {
		sofar += seq[i].Characters()
		own := transcript.Span{Start: start, End: span.Start + transcript.Time(float64(span.Duration())*float64(sofar)/float64(max(total, 1)))}
		for _, alt := range seq[i].Alts {
			divide(alt, own, part)
		}
		if !seq[i].IsAlternation() {
			seq[i].Span, seq[i].Part = own, part
		}
		start = own.End
	}
}
