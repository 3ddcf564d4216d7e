package dialogue

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Rewrite returns the turn's header for another speaker and other times, in the
// same manner. text is the file that the turn is from.
func (t *Turn) Rewrite(text, speaker string, span transcript.Span) string {
	type part struct {
		Range
		text string
	}
	parts := []part{
		{t.NameAt, cmp.Or(speaker, "Unknown")},
		{t.StartAt, clockLike(t.StartAt.Of(text), span.Start)},
		{t.EndAt, clockLike(t.EndAt.Of(text), span.End)},
	}
	sorting.Sort(parts, func(a, b part) int { return a.From - b.From })
	var b strings.Builder
	at := t.Header.From
	for _, p := range parts {
		if p.To > 0 {
			b.WriteString(text[at:p.From] + p.text)
			at = p.To
		}
	}
	return b.String() + text[at:t.Header.To]
}

// clockLike writes a time in the manner of an example.
func clockLike(example string, t transcript.Time) string {
	ms := int64((max(t, 0) + transcript.Millisecond/2) / transcript.Millisecond)
	parts := strings.Split(strings.ReplaceAll(example, ";", ":"), ":")
	if len(parts) == 1 {
		return fmt.Sprintf("%d.%03d", ms/1000, ms%1000) + strings.TrimLeft(example, "0123456789.")
	}
	width := min(len(parts[0]), 2)
	text := fmt.Sprintf("%0*d:%02d", width, ms/60000, ms/1000%60)
	if len(parts) > 2 || ms >= 3600000 {
		text = fmt.Sprintf("%0*d:%02d:%02d", width, ms/3600000, ms/60000%60, ms/1000%60)
	}
	if at := strings.IndexAny(example, ".,"); at >= 0 {
		text += fmt.Sprintf("%c%03d", example[at], ms%1000)
	} else if len(parts) == 4 {
		text += ":00"
	}
	return text
}
