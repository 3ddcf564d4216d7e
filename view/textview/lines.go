package textview

import (
	"slices"

	"github.com/rivo/uniseg"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// line is one row of a paragraph.
type line struct {
	segment *model.Segment
	// cells are in reading order, whichever way they run on the screen.
	cells []cell
	// start is when its first word is spoken.
	start transcript.Time
	// first marks the first line of its paragraph.
	first       bool
	rightToLeft bool
	// left is where a line without cells starts.
	left float32
	// label and clock are the speaker and the time to show for it, if any.
	label, clock string
	// y is its top within the block. textY is the top of its words, below any heading.
	y, textY, height float32
}

func (l *line) hasNotes() bool {
	return slices.ContainsFunc(l.cells, func(cl cell) bool { return cl.note != "" })
}

// cellOf returns the cell that shows a word, or nil.
func (l *line) cellOf(w *model.Word) *cell {
	for i := range l.cells {
		if l.cells[i].shows(w) {
			return &l.cells[i]
		}
	}
	return nil
}

// nearest returns the wanted cell that is closest to x, or nil.
func (l *line) nearest(x float32, wanted func(*cell) bool) (best *cell) {
	var least float32
	for i := range l.cells {
		cl := &l.cells[i]
		if away := max(cl.x-x, x-cl.x-cl.width); wanted(cl) && (best == nil || away < least) {
			best, least = cl, away
		}
	}
	return best
}

// bracketRoom is the width that a bracket of simultaneous speech takes.
const bracketRoom = 7

// room returns the width that the cell takes, with its brackets.
func (cl *cell) room() float32 {
	w := cl.width
	if cl.opens {
		w += bracketRoom
	}
	if cl.closes {
		w += bracketRoom
	}
	return w
}

// measure gives the cells their widths. It divides those that are too long for a line,
// such as a sentence of a script without spaces.
func (st *style) measure(ruler *scene.Ruler, cells []cell) []cell {
	measured := make([]cell, 0, len(cells))
	for _, cl := range cells {
		cl.textWidth = ruler.Width(cl.text, st.font)
		var noteWidth float32
		if cl.note != "" {
			cl.note = ruler.Shorten(cl.note, st.noteFont, st.width/2)
			noteWidth = ruler.Width(cl.note, st.noteFont)
		}
		if cl.textWidth <= st.width/4 {
			cl.width = max(cl.textWidth, noteWidth)
			measured = append(measured, cl)
			continue
		}
		for _, piece := range st.breakUp(ruler, cl.text) {
			cl.text, cl.textWidth = piece, ruler.Width(piece, st.font)
			cl.width = max(cl.textWidth, noteWidth)
			measured = append(measured, cl)
			cl.from, cl.spaces, cl.note, noteWidth = cl.to(), 0, "", 0
		}
	}
	return measured
}

// breakUp cuts text where Unicode allows a line break. A piece that is still wider than
// a line is cut into its characters.
func (st *style) breakUp(ruler *scene.Ruler, text string) (pieces []string) {
	for state := -1; text != ""; {
		var piece string
		piece, text, _, state = uniseg.FirstLineSegmentInString(text, state)
		if ruler.Width(piece, st.font) <= st.width-2*bracketRoom {
			pieces = append(pieces, piece)
			continue
		}
		pieces = append(pieces, graphemes(piece)...)
	}
	return pieces
}

// graphemes cuts a text into what a reader sees as characters. uniseg.NewGraphemes
// would bring the tables of words and sentences into the browser's download.
func graphemes(text string) (all []string) {
	for state := -1; text != ""; {
		var character string
		character, text, _, state = uniseg.FirstGraphemeClusterInString(text, state)
		all = append(all, character)
	}
	return all
}

// wrap fills lines with the cells of a paragraph. A paragraph has at least one line.
func (st *style) wrap(s *model.Segment, cells []cell) []*line {
	rightToLeft := setDirections(cells)
	var lines []*line
	for start := s.At.Start; len(lines) == 0 || len(cells) > 0; {
		n, used := 0, float32(0)
		for ; n < len(cells); n++ {
			if n > 0 || len(lines) == 0 {
				used += st.space * float32(cells[n].spaces)
			}
			used += cells[n].room()
			if n > 0 && used > st.width {
				break
			}
		}
		if i := slices.IndexFunc(cells[:n], func(cl cell) bool { return cl.word != nil }); i >= 0 && len(lines) > 0 {
			start = max(start, cells[i].word.At.Start)
		}
		l := &line{segment: s, cells: cells[:n], start: start, first: len(lines) == 0, rightToLeft: rightToLeft}
		st.place(l)
		lines, cells = append(lines, l), cells[n:]
	}
	return lines
}

// place gives each cell of a line its x.
func (st *style) place(l *line) {
	var used float32
	for i := range l.cells {
		cl := &l.cells[i]
		if i > 0 || l.first {
			used += st.space * float32(cl.spaces)
		}
		cl.x = used
		if cl.opens {
			cl.x += bracketRoom
		}
		used += cl.room()
	}
	reverseRuns(l.cells, l.rightToLeft)
	l.left = st.left
	if l.rightToLeft {
		l.left += st.width
	}
	for i := range l.cells {
		cl := &l.cells[i]
		if l.rightToLeft {
			cl.x = st.width - cl.x - cl.width
		}
		cl.x += st.left
	}
}
