package htmlreport

import (
	"fmt"
	"math"
	"slices"
)

const (
	// mostColumns is the number of columns in the longest strip.
	mostColumns = 80
	// mostStrips is the number of recordings that can have a strip each.
	mostStrips = 40
)

// timeChart shows where the errors lie, in a strip of columns for each recording.
// All strips have the same scales.
type timeChart struct {
	Title, Caption string
	Strips         []strip
	// Columns is the number in the longest strip, and Ticks label that.
	Columns int
	Ticks   []tick
}

type strip struct {
	Name    string
	Columns []column
}

type column struct {
	// Speech is the height of the grey behind the Bar, in percent.
	Speech float32
	Bar    []part
	Tip    string
	// Group and Step are where the column begins in the listing; Group is -1 if
	// nothing lies in it.
	Group, Step int
}

type tick struct {
	At    float32
	Label string
}

// bin sums what lies in one column.
type bin struct {
	speech      float64
	errors      [4]float64
	group, step int
	used        bool
}

// histogram sums speech and errors along an axis, for each of several names.
type histogram struct {
	// start and width place the bins on the axis, and label names a point of it.
	start, width float64
	label        func(at float64) string
	// title heads the chart, and each says what a bin holds.
	title, each string
	names       []string
	bins        map[string][]bin
}

// overTime returns a histogram of the seconds from start to end.
func overTime(start, end float64) *histogram {
	width := roundWidth(end-start, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600)
	return &histogram{
		start: math.Floor(start/width) * width, width: width, label: clock,
		title: "By time", each: fmt.Sprintf("%.0f s", width), bins: map[string][]bin{},
	}
}

// inOrder returns a histogram of n things that have no common time.
func inOrder(n int, thing string) *histogram {
	label := func(at float64) string { return fmt.Sprintf("%.0f", at) }
	width := roundWidth(float64(n), 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
	if width > 1 {
		thing = label(width) + " " + thing + "s"
	}
	return &histogram{width: width, label: label, title: "By position", each: thing, bins: map[string][]bin{}}
}

// roundWidth returns the least of the widths, or a multiple of the last, that
// covers a length in few enough columns.
func roundWidth(length float64, widths ...float64) float64 {
	if i := slices.IndexFunc(widths, func(w float64) bool { return length <= w*mostColumns }); i >= 0 {
		return widths[i]
	}
	last := widths[len(widths)-1]
	return math.Ceil(length/mostColumns/last) * last
}

// clock gives seconds as minutes and seconds.
func clock(seconds float64) string {
	whole := int(max(0, seconds))
	return fmt.Sprintf("%d:%02d", whole/60, whole%60)
}

// at returns the bin of a point, which lies at a step of one of the listing's groups.
func (h *histogram) at(name string, point float64, group, step int) *bin {
	bins, known := h.bins[name]
	if !known {
		h.names = append(h.names, name)
	}
	i := min(max(0, int((point-h.start)/h.width)), mostColumns)
	if i >= len(bins) {
		bins = append(bins, make([]bin, i+1-len(bins))...)
		h.bins[name] = bins
	}
	if b := &bins[i]; !b.used {
		b.group, b.step, b.used = group, step, true
	}
	return &bins[i]
}

// chart draws the histogram. errors and speech name what it sums, and tip is a
// format for a column's amounts of the two.
func (h *histogram) chart(kinds []kind, errors, speech, tip string) (c timeChart) {
	var tallest, worst float64
	for _, bins := range h.bins {
		c.Columns = max(c.Columns, len(bins))
		for _, b := range bins {
			worst = max(worst, sum(b.errors[:]))
			tallest = max(tallest, b.speech, worst)
		}
	}
	if tallest == 0 {
		return c
	}
	zoom := 1.0
	if worst > 0 && tallest >= 4*worst {
		zoom = math.Floor(tallest / worst / 1.5)
		speech += fmt.Sprintf(". The errors are drawn %.0f times as tall", zoom)
	}
	c.Title, c.Caption = h.title, errors+" in each "+h.each+", against the grey of "+speech+"."
	edge := func(i int) string { return h.label(h.start + float64(i)*h.width) }
	for _, name := range h.names {
		s := strip{Name: name}
		for i, b := range h.bins[name] {
			if !b.used {
				b.group = -1
			}
			s.Columns = append(s.Columns, column{
				Speech: float32(math.Round(100 * b.speech / tallest)), Bar: parts(b.errors[:], tallest/zoom, kinds), Group: b.group, Step: b.step,
				Tip: edge(i) + " to " + edge(i+1) + ": " + fmt.Sprintf(tip, sum(b.errors[:]), b.speech),
			})
		}
		c.Strips = append(c.Strips, s)
	}
	every := 10
	if c.Columns <= 20 {
		every = 1 + c.Columns/10
	}
	for i := 0; i < c.Columns; i += every {
		c.Ticks = append(c.Ticks, tick{100 * float32(i) / float32(c.Columns), edge(i)})
	}
	return c
}
