// Package doc is the reference under edit: its changes, review marks and
// history. An edit is first made as a Change, which alters nothing, and then
// applied. Each Transcript that a Doc gives out never changes, so it
// may be scored or saved in the background.
package doc

import (
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Doc is a reference with its history.
type Doc struct {
	ref     *transcript.Transcript
	checked map[project.Mark]bool
	// earlier lists the changes made before the project was opened.
	earlier      []project.Change
	done, undone []*Change
	lastID       int32
	// shared is set in a draft. It is the reference that the draft started from. Any other
	// is the draft's own, and may be changed in place.
	shared *transcript.Transcript
}

// Change is one step of the history.
type Change struct {
	// Log describes the change in the list of changes.
	Log project.Change
	// Word and Segment say what to select once it is applied; either may be zero.
	Word, Segment int32

	// removed and added are in ascending order of index, which counts in the
	// segments before and after the change.
	removed, added []placed
	// toggled holds the review marks that the change sets or clears.
	toggled []project.Mark
	// further describes the other parts of a change that Batch made.
	further []project.Change
}

type placed struct {
	index   int
	segment transcript.Segment
}

// New takes over the reference and marks of p, and gives an ID to every word
// and segment in p that lacks one.
func New(p *project.Project) *Doc {
	d := &Doc{ref: p.Reference, checked: map[project.Mark]bool{}, earlier: p.Changes}
	for _, m := range p.Checked {
		d.checked[m] = true
		d.lastID = max(d.lastID, m.Ref, m.Hyp)
	}
	all := append([]*transcript.Transcript{p.Reference}, p.Hypotheses...)
	for _, t := range all {
		eachID(t, func(id *int32) { d.lastID = max(d.lastID, *id) })
	}
	for _, t := range all {
		d.Number(t)
	}
	return d
}

func eachID(t *transcript.Transcript, visit func(*int32)) {
	for i := range t.Segments {
		visit(&t.Segments[i].ID)
		for w := range t.Segments[i].Words() {
			visit(&w.ID)
		}
	}
}

// Number gives the words and segments of t that lack an ID one that is unique
// in the whole project.
func (d *Doc) Number(t *transcript.Transcript) {
	eachID(t, func(id *int32) {
		if *id == 0 {
			*id = d.newID()
		}
	})
}

func (d *Doc) newID() int32 {
	d.lastID++
	return d.lastID
}

// LastID returns the highest ID in use.
func (d *Doc) LastID() int32 { return d.lastID }

// Ref returns the reference in its present state.
func (d *Doc) Ref() *transcript.Transcript { return d.ref }

// Preview returns the reference as it would be after c.
func (d *Doc) Preview(c *Change) *transcript.Transcript { return exchange(d.ref, c.removed, c.added) }

// Apply makes c, which must have been made from the reference in its present state.
func (d *Doc) Apply(c *Change) {
	d.step(c, c.removed, c.added)
	d.done, d.undone = append(d.done, c), nil
}

// Undo takes back the last change and returns it, or nil if there is none.
func (d *Doc) Undo() *Change {
	c := move(&d.done, &d.undone)
	if c != nil {
		d.step(c, c.added, c.removed)
	}
	return c
}

// Redo makes the last undone change again and returns it, or nil.
func (d *Doc) Redo() *Change {
	c := move(&d.undone, &d.done)
	if c != nil {
		d.step(c, c.removed, c.added)
	}
	return c
}

func move(from, to *[]*Change) *Change {
	if len(*from) == 0 {
		return nil
	}
	c := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, c)
	return c
}

func (d *Doc) step(c *Change, out, in []placed) {
	if d.shared != nil && d.ref != d.shared && len(out) == 1 && len(in) == 1 && out[0].index == in[0].index {
		d.ref.Segments[in[0].index] = in[0].segment
	} else {
		d.ref = exchange(d.ref, out, in)
	}
	for _, m := range c.toggled {
		if d.checked[m] {
			delete(d.checked, m)
		} else {
			d.checked[m] = true
		}
	}
}

// exchange returns a copy of t with some segments taken out and others put in.
func exchange(t *transcript.Transcript, out, in []placed) *transcript.Transcript {
	if len(out)+len(in) == 0 {
		return t
	}
	next := *t
	next.Segments = make([]transcript.Segment, 0, len(t.Segments)-len(out)+len(in))
	for i := 0; i < len(t.Segments) || len(in) > 0; {
		switch {
		case len(in) > 0 && in[0].index == len(next.Segments):
			next.Segments, in = append(next.Segments, in[0].segment), in[1:]
		case len(out) > 0 && out[0].index == i:
			out = out[1:]
			i++
		default:
			next.Segments = append(next.Segments, t.Segments[i])
			i++
		}
	}
	return &next
}

// Last returns the change that Undo would take back, or nil. Two states of a
// Doc are the same if their last changes are.
func (d *Doc) Last() *Change {
	if len(d.done) == 0 {
		return nil
	}
	return d.done[len(d.done)-1]
}

// CanRedo reports whether Redo has anything to do.
func (d *Doc) CanRedo() bool { return len(d.undone) > 0 }

// Checked reports whether the error was reviewed and the reference kept.
func (d *Doc) Checked(m project.Mark) bool { return d.checked[m] }

// ToggleChecked sets or clears one or more review marks.
func (d *Doc) ToggleChecked(log project.Change, marks ...project.Mark) *Change {
	return &Change{Log: log, Word: max(marks[0].Ref, marks[0].Hyp), toggled: marks}
}

// AlsoToggle makes c, which has not been applied, set or clear one more review mark.
func (c *Change) AlsoToggle(m project.Mark) { c.toggled = append(c.toggled, m) }

// Marks returns the review marks in a fixed order.
func (d *Doc) Marks() []project.Mark {
	return sorting.Sorted(maps.Keys(d.checked), project.Mark.Compare)
}

// Log lists every change that has not been undone, oldest first.
func (d *Doc) Log() []project.Change {
	log := slices.Grow(slices.Clone(d.earlier), len(d.done))
	for _, c := range d.done {
		log = append(append(log, c.Log), c.further...)
	}
	return log
}
