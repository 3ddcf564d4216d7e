package score

import (
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// ruler shares a span among items by their numbers of characters.
type ruler struct {
	transcript.Span
	total, passed int
}

func newRuler(span transcript.Span, items transcript.Sequence) ruler {
	return ruler{Span: span, total: max(1, items.Characters())}
}

func (r *ruler) next(it *transcript.Item) transcript.Span {
	start := r.now()
	r.passed += it.Characters()
	return transcript.Span{Start: start, End: r.now()}
}

func (r *ruler) now() transcript.Time {
	total, passed := transcript.Time(r.total), transcript.Time(r.passed)
	return r.Start + r.Duration()/total*passed + r.Duration()%total*passed/total
}
