package score

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// count adds one step. As in SCTK, every step but an insertion counts as a
// reference word.
func (c *Counts) count(k Kind) {
	switch k {
	case Correct:
		c.Correct++
	case Substitution:
		c.Substitutions++
	case Deletion:
		c.Deletions++
	case SpeakerError:
		c.SpeakerErrors++
	case Insertion:
		c.Insertions++
		return
	}
	c.RefWords++
}

// tally derives the totals and the tables from the groups. inserted holds the
// speakers' shares of each group's insertions.
func (r *Result) tally(inserted [][]float64, silence transcript.Time) {
	r.Exact, r.inserted = true, inserted
	overlaps := []OverlapRow{{Duration: silence}}
	recordings := map[string]int{}
	speakers := speakerTable{index: map[string]int{}}
	for i := range r.Groups {
		g := &r.Groups[i]
		r.Counts, r.Exact, r.LowerBound = r.Add(g.Counts), r.Exact && g.Exact, r.LowerBound+g.LowerBound
		r.Provisional = r.Provisional || g.provisional

		for len(overlaps) <= g.Overlap {
			overlaps = append(overlaps, OverlapRow{Speakers: len(overlaps)})
		}
		row := &overlaps[g.Overlap]
		row.Groups, row.Duration, row.Counts = row.Groups+1, row.Duration+g.Duration(), row.Add(g.Counts)

		n, ok := recordings[g.Recording]
		if !ok {
			n, recordings[g.Recording] = len(r.ByRecording), len(r.ByRecording)
			r.ByRecording = append(r.ByRecording, RecordingRow{Recording: g.Recording})
		}
		r.ByRecording[n].Counts = r.ByRecording[n].Add(g.Counts)

		speakers.add(g, inserted[i])
	}
	// Costs are whole millionths; this removes the rounding error of adding them as floats.
	r.Cost, r.LowerBound = align.CostOf(r.Cost).Float(), align.CostOf(r.LowerBound).Float()
	r.ByOverlap = slices.DeleteFunc(overlaps, func(row OverlapRow) bool { return row.Groups == 0 && row.Duration == 0 })
	r.BySpeaker = speakers.rows
	sorting.Sort(r.BySpeaker, func(a, b SpeakerRow) int { return strings.Compare(a.Speaker, b.Speaker) })
}

type speakerTable struct {
	rows     []SpeakerRow
	index    map[string]int
	byStream []Counts
}

func (t *speakerTable) add(g *Group, inserted []float64) {
	if g.Overlap == 0 {
		if g.Insertions > 0 || g.Correct > 0 {
			t.row("").add(g.Counts, float64(g.Insertions))
		}
		return
	}
	t.byStream = append(t.byStream[:0], make([]Counts, g.Overlap)...)
	for i := range g.Steps {
		// An optional hypothesis word that is left out goes to the first speaker.
		t.byStream[max(g.Steps[i].RefStream, 0)].count(g.Steps[i].Kind)
	}
	for stream, name := range g.RefStreams {
		var share float64
		if inserted != nil {
			share = inserted[stream]
		}
		t.row(name).add(t.byStream[stream], share)
	}
}

func (t *speakerTable) row(speaker string) *SpeakerRow {
	n, ok := t.index[speaker]
	if !ok {
		n, t.index[speaker] = len(t.rows), len(t.rows)
		t.rows = append(t.rows, SpeakerRow{Speaker: speaker})
	}
	return &t.rows[n]
}

func (row *SpeakerRow) add(c Counts, insertions float64) {
	row.RefWords += c.RefWords
	row.Correct += c.Correct
	row.Substitutions += c.Substitutions
	row.Deletions += c.Deletions
	row.SpeakerErrors += c.SpeakerErrors
	row.Insertions += insertions
}

// Errors returns the speaker's wrong steps, with their share of insertions.
func (row SpeakerRow) Errors() float64 {
	return float64(row.Substitutions+row.Deletions+row.SpeakerErrors) + row.Insertions
}

// Rate returns errors per reference word; ok is false without a reference.
func (row SpeakerRow) Rate() (rate float64, ok bool) {
	if row.RefWords == 0 {
		return 0, false
	}
	return row.Errors() / float64(row.RefWords), true
}
