package textview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/ui"
)

// cell is the unit of layout: a word, a part of a word, a sign of markup, or the place
// of a word that only the hypothesis has.
type cell struct {
	text string
	// from is where text starts in the paragraph's text, in bytes.
	from int
	// word is the reference word, or nil for markup and insertions.
	word *model.Word
	// err is the step of the alignment if that is an error, and note is what the
	// hypothesis has there.
	err  *model.Link
	note string
	// markup marks a brace, a slash or @.
	markup bool
	// spaces counts the spaces before the cell.
	spaces int

	// opens and closes mark the ends of simultaneous speech. lower says that the other
	// speaker began first, and so stands on the line above.
	opens, closes, lower bool

	rightToLeft bool
	// x is the left edge, and width the room for the wider of the text and the note.
	x, width, textWidth float32
}

func (cl *cell) to() int { return cl.from + len(cl.text) }

func (cl *cell) isInsertion() bool { return cl.text == "" }

// shows reports whether the cell stands for a word of either side.
func (cl *cell) shows(w *model.Word) bool {
	switch {
	case cl.word != nil && (cl.word == w || cl.word == w.Whole || cl.word.Whole == w):
		return true
	case cl.err != nil:
		return cl.err.Hyp == w
	}
	return cl.word != nil && !w.IsRef() && cl.word.Partner() == w
}

// cellMaker turns a segment into cells. Their texts, with spaces, are the segment's
// words as format.FormatWords writes them.
type cellMaker struct {
	c        *ui.Context
	inserted map[*model.Word][]*model.Link
	cells    []cell
	// length is that of the text so far.
	length int
}

func cellsOf(c *ui.Context, s *model.Segment) []cell {
	m := cellMaker{c: c, inserted: s.InsertionsByWord(), cells: make([]cell, 0, len(s.Items)+len(s.Insertions))}
	m.insertionsAfter(nil, 1)
	m.sequence(s.Items)
	return m.cells
}

func (m *cellMaker) add(cl cell, startsWord bool) {
	if startsWord && m.length > 0 {
		m.length++
	}
	if startsWord && len(m.cells) > 0 {
		cl.spaces = 1
	}
	cl.from = m.length
	m.length += len(cl.text)
	m.cells = append(m.cells, cl)
}

func (m *cellMaker) sequence(items transcript.Sequence) {
	for i := range items {
		it := &items[i]
		if !it.IsAlternation() {
			m.word(m.c.Model.Word(it.ID))
			continue
		}
		sign := "{"
		for _, alt := range it.Alts {
			m.add(cell{text: sign, markup: true}, true)
			sign = "/"
			m.sequence(alt)
			if len(alt) == 0 {
				m.add(cell{text: "@", markup: true}, true)
			}
		}
		m.add(cell{text: "}", markup: true}, true)
	}
}

func (m *cellMaker) word(w *model.Word) {
	text := w.String()
	pieces := m.piecesOf(w, text)
	if pieces == nil {
		m.add(m.wordCell(w, text), true)
		if lead := cmp.Or(w.Lead, w); w == lead.Last() {
			for _, part := range lead.Parts {
				m.insertionsAfter(part, 1)
			}
			m.insertionsAfter(lead, 1)
		}
		if w.Lead != nil {
			m.insertionsAfter(w, 1)
		}
		return
	}
	for i, part := range w.Parts {
		m.add(m.wordCell(part, pieces[i]), i == 0)
		m.insertionsAfter(part, 0)
	}
}

// piecesOf cuts a word that was divided for scoring into one piece for each part, so
// that an error is shown at its own characters. It returns nil if the word has no error,
// or if the parts are spelt otherwise, as those of "$5" are.
func (m *cellMaker) piecesOf(w *model.Word, text string) []string {
	if w.Last() != w || !slices.ContainsFunc(w.Parts, func(part *model.Word) bool { return part.Wrong() || m.inserted[part] != nil }) {
		return nil
	}
	pieces, start, end := make([]string, 0, len(w.Parts)), 0, 0
	for i, part := range w.Parts {
		at := wordform.IndexFold(text, part.Text, end)
		if at < 0 || part.Text == "" {
			return nil
		}
		if i > 0 {
			pieces, start = append(pieces, text[start:at]), at
		}
		end = at + len(part.Text)
	}
	return append(pieces, text[start:])
}

func (m *cellMaker) wordCell(w *model.Word, text string) cell {
	cl := cell{text: text, word: w}
	if w.Lead != nil && w.Lead.Wrong() {
		cl.err = w.Lead.Link
	}
	if !w.Wrong() {
		return cl
	}
	cl.err, cl.note = w.Link, m.noteOf(w.Link)
	if len(w.Parts) > 0 && w.Link.Kind != score.SpeakerError {
		var heard []string
		for _, part := range w.Parts {
			if partner := part.Partner(); partner != nil {
				heard = append(heard, partner.Text)
			}
		}
		cl.note = cmp.Or(strings.Join(heard, " "), nothingHeard)
	}
	return cl
}

// nothingHeard stands beneath a word that the hypothesis lacks.
const nothingHeard = "–"

func (m *cellMaker) noteOf(l *model.Link) string {
	switch {
	case l.Hyp == nil:
		return nothingHeard
	case l.Kind == score.SpeakerError:
		name, _ := m.c.Docs.HeardSpeaker(l)
		return "by " + cmp.Or(name, l.Hyp.Segment.Speaker, "another")
	}
	return l.Hyp.Text
}

func (m *cellMaker) insertionsAfter(w *model.Word, spaces int) {
	for _, l := range m.inserted[w] {
		m.cells = append(m.cells, cell{from: m.length, err: l, note: l.Hyp.Text, spaces: min(spaces, len(m.cells))})
	}
}
