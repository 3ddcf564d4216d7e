package view

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/board"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// sentence makes a sentence of an error's text. A file's name keeps its case.
func sentence(text string) string {
	if first, _, _ := strings.Cut(text, " "); !strings.ContainsAny(first, "./") {
		r, n := utf8.DecodeRuneInString(text)
		text = string(unicode.ToUpper(r)) + text[n:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

func paragraphs(texts []string) string {
	const most = 12
	var parts []string
	for _, t := range texts[:min(len(texts), most)] {
		parts = append(parts, sentence(t))
	}
	if len(texts) > most {
		parts = append(parts, fmt.Sprintf("And %d more.", len(texts)-most))
	}
	return strings.Join(parts, "\n\n")
}

// clock writes a time as 1:02:03 or 2:03, with the given number of decimals.
func clock(t transcript.Time, decimals int) string {
	if t < 0 {
		return "-" + clock(-t, decimals)
	}
	text := fmt.Sprintf("%d:%02d", t/transcript.Minute, t/transcript.Second%60)
	if t >= transcript.Hour {
		text = fmt.Sprintf("%d:%02d:%02d", t/transcript.Hour, t/transcript.Minute%60, t/transcript.Second%60)
	}
	if decimals > 0 {
		text += fmt.Sprintf(".%06d", t%transcript.Second)[:1+decimals]
	}
	return text
}

// parseClock reads a time as seconds, m:ss or h:mm:ss, with any decimals.
func parseClock(text string) (transcript.Time, error) {
	var total transcript.Time
	parts := strings.Split(text, ":")
	for _, part := range parts {
		t, err := transcript.ParseTime(part)
		if err != nil || t < 0 || len(parts) > 3 || total > 1000*transcript.Hour {
			return 0, fmt.Errorf("%q is not a time; write it as 83.5 or 1:23.5", text)
		}
		total = total*60 + t
	}
	return total, nil
}

func percent(c score.Counts) string { return share(c.Rate()) }

// count writes n with its noun, which takes an s unless n is 1.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func errorChange(n int) string {
	switch {
	case n < 0:
		return count(-n, "error") + " fewer"
	case n > 0:
		return count(n, "error") + " more"
	}
	return "as many errors as now"
}

func quote(text string) string {
	const most = 40
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return "“" + text + "”"
}

// kindStyle is how a kind of step is named and marked.
type kindStyle struct {
	name, letter string
	hue          scene.Color
}

func (e *Editor) styleOf(k score.Kind) kindStyle {
	switch k {
	case score.Substitution:
		return kindStyle{"substitution", "S", e.palette.Substitution}
	case score.Deletion:
		return kindStyle{"deletion", "D", e.palette.Deletion}
	case score.Insertion:
		return kindStyle{"insertion", "I", e.palette.Insertion}
	case score.SpeakerError:
		return kindStyle{"speaker error", "W", e.palette.SpeakerError}
	}
	return kindStyle{"correct", "C", e.palette.Quiet}
}

// pair writes what became of a word. Either may be empty.
func pair(ref, hyp string) string {
	if ref == "" || hyp == "" {
		return ref + hyp
	}
	if strings.ContainsFunc(ref, func(r rune) bool { return unicode.In(r, unicode.Arabic, unicode.Hebrew) }) {
		ref += "\u200e" // or the two words would change places around the arrow
	}
	return ref + " → " + hyp
}

func linkText(l *board.Link) string {
	var ref, hyp string
	if l.Ref != nil {
		ref = l.Ref.String()
	}
	if l.Hyp != nil && (l.Kind != score.Correct && l.Kind != score.SpeakerError || ref == "") {
		hyp = l.Hyp.String()
	}
	return pair(ref, hyp)
}

// describe tells all about a word in one line.
func (e *Editor) describe(w *board.Word) string {
	parts := []string{quote(w.String()), "not in the alignment"}
	if l := w.Link; l != nil {
		parts = []string{quote(linkText(l)), e.styleOf(l.Kind).name, e.costText(l)}
		parts = append(parts, e.attribution(l)...)
		if l.Kind != score.Correct && l.Kind != score.SpeakerError && review.Apart(l) {
			parts = append(parts, "far apart, so t inserts")
		}
	}
	if !e.board.Untimed {
		times := clock(w.At.Start, 2) + "–" + clock(w.At.End, 2)
		if w.Estimated {
			times += " (estimated)"
		}
		parts = append(parts, times)
	}
	for _, side := range []*board.Word{w, w.Partner()} {
		if side != nil && side.HasConfidence {
			parts = append(parts, fmt.Sprintf("confidence %.2f", side.Confidence))
		}
	}
	return strings.Join(parts, " · ")
}

func share(rate float64, ok bool) string {
	if !ok {
		return "–"
	}
	return fmt.Sprintf("%.2f%%", 100*rate)
}
