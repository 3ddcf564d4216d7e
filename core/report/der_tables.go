package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Tables returns the totals, and then each system's breakdowns. Those by
// overlap and the confusions need Options.Details.
func (d *Diarization) Tables() []Table {
	var shares [][]float64
	for _, system := range d.Systems {
		shares = append(shares, timeShares(system.Times, system.Speaker))
	}
	tables := []Table{d.totalTable("System").named("totals", AllSystems, shares)}
	for i, system := range d.Systems {
		shares = nil
		for _, c := range system.Channels {
			shares = append(shares, timeShares(c.Times, c.Speaker))
		}
		tables = append(tables, d.channelTable(system).named("recordings", i, shares))
		if d.Options.SpeechOnly {
			continue
		}
		tables = append(tables, voiceTable(system, i))
		if d.Options.Details {
			tables = append(tables, depthTable(system, i), confusedTable(system, i))
		}
	}
	return tables
}

func timeShares(t diarize.Times, whole transcript.Time) []float64 {
	return over(whole.Seconds(), t.Miss.Seconds(), t.FalseAlarm.Seconds(), t.Confusion.Seconds())
}

// voiceTable has a row for each reference speaker of each channel. JER has no
// parts, so its share follows the three kinds.
func voiceTable(result *diarize.Result, system int) Table {
	t := &table{labels: 4}
	t.add("Recording", "Channel", "Speaker", "Mapped to", "Together (s)", "JER")
	var shares [][]float64
	for _, c := range result.Channels {
		for _, s := range c.Speakers {
			t.add(c.Recording, c.Channel, speakerName(s.Name, false), speakerName(s.Partner, s.Shared == 0), tenths(s.Shared.Seconds()), percent(s.JER, true))
			shares = append(shares, []float64{0, 0, 0, s.JER})
		}
	}
	return t.named("speakers", system, shares)
}

// depthTable divides the error by the number of reference speakers who talk
// at the time, so that its rows add up to the totals.
func depthTable(result *diarize.Result, system int) Table {
	var depths []diarize.Times
	for i := range result.Channels {
		eachStretch(&result.Channels[i], func(talking int, wrong diarize.Times) {
			for len(depths) <= talking {
				depths = append(depths, diarize.Times{})
			}
			depths[talking] = depths[talking].Add(wrong)
		})
	}
	t := newTable("Speakers", "Miss (s)", "False alarm (s)", "Speaker error (s)", "Part of DER")
	var shares [][]float64
	for talking, wrong := range depths {
		t.add(number(talking), tenths(wrong.Miss.Seconds()), tenths(wrong.FalseAlarm.Seconds()), tenths(wrong.Confusion.Seconds()),
			percent(result.Share(wrong.Miss+wrong.FalseAlarm+wrong.Confusion)))
		shares = append(shares, timeShares(wrong, result.Speaker))
	}
	return t.named("overlap", system, shares)
}

// eachStretch visits the stretches in which no turn or mistake begins or ends.
func eachStretch(c *diarize.Channel, visit func(talking int, wrong diarize.Times)) {
	const turn = 3 // counted after the kinds of mistake
	type edge struct {
		at           transcript.Time
		what, change int
	}
	var edges []edge
	for _, m := range c.Mistakes {
		edges = append(edges, edge{m.Start, int(m.Kind), 1}, edge{m.End, int(m.Kind), -1})
	}
	for _, voice := range c.Ref {
		for _, span := range voice.Turns {
			edges = append(edges, edge{span.Start, turn, 1}, edge{span.End, turn, -1})
		}
	}
	sorting.Sort(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	var open [turn + 1]transcript.Time
	for i, e := range edges {
		if i > 0 && e.at > edges[i-1].at {
			length := e.at - edges[i-1].at
			visit(int(open[turn]), diarize.Times{
				Miss: length * open[diarize.Miss], FalseAlarm: length * open[diarize.FalseAlarm], Confusion: length * open[diarize.Confusion],
			})
		}
		open[e.what] += transcript.Time(e.change)
	}
}

// confusedTable lists who was taken for whom, the longest first.
func confusedTable(result *diarize.Result, system int) Table {
	lengths := map[[4]string]transcript.Time{}
	for _, c := range result.Channels {
		for _, m := range c.Mistakes {
			if m.Kind == diarize.Confusion {
				lengths[[4]string{c.Recording, c.Channel, speakerName(m.Ref, false), speakerName(m.Hyp, false)}] += m.Duration()
			}
		}
	}
	t := &table{labels: 4}
	t.add("Recording", "Channel", "Reference", "Hypothesis", "Seconds")
	for _, who := range sorting.Sorted(maps.Keys(lengths), func(a, b [4]string) int {
		return cmp.Or(cmp.Compare(lengths[b], lengths[a]), slices.Compare(a[:], b[:]))
	}) {
		t.add(append(who[:], tenths(lengths[who].Seconds()))...)
	}
	return t.named("confusions", system, nil)
}
