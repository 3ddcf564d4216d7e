package graph

import (
	"cmp"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// Candidate is a word of a recogniser's lattice, standing for all the arcs
// that have its spelling at about its time.
type Candidate struct {
	// Word is that of the arc on the aligned path, or else of the likeliest.
	Word *transcript.Word
	// Posterior is the sum over the arcs.
	Posterior float64
	Taken     bool
}

// Candidates merges the arcs of a lattice, of which a real one has dozens for
// each word that it considers. The aligned path comes first, then the likeliest.
func Candidates(l *transcript.Lattice, taken func(*transcript.Word) bool) []Candidate {
	var arcs []Candidate
	for i := range l.Arcs {
		if w := &l.Arcs[i].Word; w.Text != "" {
			arcs = append(arcs, Candidate{w, w.Confidence, taken(w)})
		}
	}
	sorting.Stable(arcs, byRank)
	var merged []Candidate
	byText := map[string][]int{}
	for _, arc := range arcs {
		same := byText[arc.Word.Text]
		i := slices.IndexFunc(same, func(i int) bool { return merged[i].Word.Holds(arc.Word.Mid()) })
		if i >= 0 && !arc.Taken {
			merged[same[i]].Posterior += arc.Posterior
			continue
		}
		byText[arc.Word.Text] = append(same, len(merged))
		merged = append(merged, arc)
	}
	sorting.Stable(merged, byRank)
	return merged
}

func byRank(a, b Candidate) int {
	switch {
	case a.Taken == b.Taken:
		return cmp.Compare(b.Posterior, a.Posterior)
	case a.Taken:
		return -1
	}
	return 1
}

// Arc is a candidate with a row. Row 0 carries the nodes, and the rest lie by
// turns beneath and above it.
type Arc struct {
	Candidate
	// From and To are the x of its nodes, and Label's Y is relative to row 0.
	From, To float32
	Label    scene.Rect
}

// ArcRowHeight is the distance between the rows of a lattice.
const ArcRowHeight = 24

// Pack gives rows to as many as limit candidates besides the aligned path, in
// order of rank, leaving out those for which there is no room. x maps time to
// place, and width measures a label.
func Pack(candidates []Candidate, rows, limit int, x func(transcript.Time) float32, width func(*transcript.Word) float32) []Arc {
	var arcs []Arc
	used := make([][][2]float32, rows)
	for _, c := range candidates {
		if !c.Taken && limit == 0 {
			break
		}
		from, to, w := x(c.Word.Start), x(c.Word.End), width(c.Word)
		left := (from + to - w) / 2
		room := [2]float32{min(from, left-1), max(to, left+w+1)}
		row := freeRow(used, room, c.Taken)
		if row < 0 {
			continue
		}
		used[row] = append(used[row], room)
		y := float32((row+1)/2) * ArcRowHeight
		if row%2 == 0 {
			y = -y
		}
		arcs = append(arcs, Arc{c, from, to, scene.Rect{X: left, Y: y - 9, W: w, H: 18}})
		if !c.Taken {
			limit--
		}
	}
	return arcs
}

// freeRow returns the first row with room. Row 0 is for the aligned path only.
func freeRow(used [][][2]float32, room [2]float32, taken bool) int {
	for row := range used {
		clash := func(o [2]float32) bool { return o[0] < room[1]-0.5 && room[0] < o[1]-0.5 }
		if (row > 0 || taken) && !slices.ContainsFunc(used[row], clash) {
			return row
		}
	}
	return -1
}
