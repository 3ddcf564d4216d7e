package pane

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/ui"
	"github.com/crosstalk-asr/crosstalk/view/wording"
	"github.com/crosstalk-asr/crosstalk/view/workspace"
)

// regionOrder is a way to sort the overlapped regions: those of the largest size come first.
type regionOrder struct {
	name string
	size func(score.OverlapRegion) int64
}

var regionOrders = []*regionOrder{
	{"in order of time", func(r score.OverlapRegion) int64 { return -int64(r.Start) }},
	{"longest first", func(r score.OverlapRegion) int64 { return int64(r.Duration()) }},
	{"most speakers first", func(r score.OverlapRegion) int64 { return int64(len(r.Speakers)) }},
	{"most words first", func(r score.OverlapRegion) int64 { return int64(r.RefWords) }},
	{"most errors first", func(r score.OverlapRegion) int64 { return int64(r.Errors()) }},
}

// regionTable lists the stretches in which words overlap. A click plays one.
func regionTable(c *ui.Context, order *regionOrder) *Table {
	o := recordingResult(c).WordOverlap()
	regions := o.Regions
	sorting.Stable(regions, func(a, b score.OverlapRegion) int { return cmp.Compare(order.size(b), order.size(a)) })
	heading := fmt.Sprintf("%s in overlap, %s outside", wording.Percent(o.Overlapped), wording.Percent(o.Rest))
	if len(regions) == 0 {
		heading = "No words overlap in this recording."
	} else if o.Estimated {
		heading += " (estimated)"
	}
	return &Table{
		Contents: Contents{Heading: heading, Count: len(regions), Progress: -1,
			Columns: []Column{{Title: "Start", Width: 50}, {Title: "Speakers"}, {"Length", 48, true}, {"Words", 44, true}, {"Errors", 44, true}}},
		Row: func(i int) Row {
			r := &regions[i]
			return Row{Cells: []string{wording.Clock(r.Start, 0), fmt.Sprint(len(r.Speakers), ": ", strings.Join(r.Speakers, ", ")),
				fmt.Sprintf("%.1f s", r.Duration().Seconds()), strconv.Itoa(r.RefWords), strconv.Itoa(r.Errors())}}
		},
		Open: func(ws *workspace.Workspace, i int) {
			ws.GoTo(regions[i].Start)
			ws.Reveal(regions[i].Span)
			ws.Player.PlayAround(regions[i].Span)
		},
	}
}
