package htmlreport

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/report"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// turnKinds are in the order of diarize.Kind, and have the colours of their
// counterparts among words.
var turnKinds = []kind{{"D", "Miss"}, {"I", "False alarm"}, {"S", "Speaker error"}}

var turnTables = captions{
	{"overlap", "By overlap", "The error by the number of reference speakers talking at the time. The rows add up to the total."},
	{"speakers", "By speaker", "Each reference speaker's Jaccard error."},
	{"recordings", "By recording", ""},
	{"confusions", "Longest confusions", "Who was taken for whom."},
}

// WriteDiarization writes the page of diarization error rates. The systems must
// have been scored with Options.Details.
func WriteDiarization(w io.Writer, d *report.Diarization) error {
	if !d.Options.Details {
		return errors.New("the page shows each mistake; score with Options.Details")
	}
	p := &page{Title: "Diarization errors", Reference: d.Reference, Kinds: turnKinds, Notes: d.Notes(), Warnings: d.AllWarnings()}
	tables := d.Tables()
	totals := find(tables, "totals", report.AllSystems)
	rate, unit := slices.Index(totals.Headings, "DER"), " DER"
	if d.Options.SpeechOnly {
		p.Title, p.Kinds = "Speech detection errors", turnKinds[:2]
		rate, unit = slices.Index(totals.Headings, "Score"), " missed or false"
	}
	p.Totals = newTable(totals, p.Kinds)
	p.Totals.CSV = download(tables, totals)
	var data [][]turnGroup
	for i, result := range d.Systems {
		groups := turnGroups(result)
		data = append(data, groups)
		p.Systems = append(p.Systems, system{
			Name: totals.Rows[i][0], Rate: totals.Rows[i][rate] + unit,
			Tables: turnTables.tables(tables, i, p.Kinds), Time: turnTimes(result, groups),
		})
	}
	p.Listing = listing{
		Title: "Turns", Script: "turns.js", Data: data, Hint: "A recording or a speaker",
		Help: "A minute to a line. Each row has a reference speaker's turns above those of the hypothesis speaker mapped to them. " +
			"Grey is right, or not scored.",
	}
	return p.write(w)
}

// turnTimes charts the errors by time or, where the channels are too many, by channel.
func turnTimes(result *diarize.Result, groups []turnGroup) timeChart {
	h, timed := inOrder(len(groups), "recording"), len(groups) <= mostStrips
	if timed {
		start, end := math.MaxFloat64, 0.0
		for i := range result.Channels {
			eachSpan(&result.Channels[i], func(s transcript.Span, _ int) {
				start, end = min(start, s.Start.Seconds()), max(end, s.End.Seconds())
			})
		}
		h = overTime(min(start, end), end)
	}
	for i := range result.Channels {
		eachSpan(&result.Channels[i], func(s transcript.Span, what int) {
			for from, end := s.Start.Seconds(), s.End.Seconds(); from < end; {
				name, point, to := "", float64(i), end
				if timed {
					name, point, to = groups[i].Name, from, min(end, (math.Floor(from/h.width)+1)*h.width)
				}
				if b := h.at(name, point, i, int(from)); what == speech {
					b.speech += to - from
				} else {
					b.errors[what] += to - from
				}
				from = to
			}
		})
	}
	return h.chart(turnKinds, "Seconds of error", "all reference speech", "%.1f s of error, %.1f s of speech")
}

// speech stands in the place of a kind of mistake for a reference turn.
const speech = -1

func eachSpan(c *diarize.Channel, visit func(s transcript.Span, what int)) {
	for _, voice := range c.Ref {
		for _, turn := range voice.Turns {
			visit(turn, speech)
		}
	}
	for _, m := range c.Mistakes {
		visit(m.Span, int(m.Kind))
	}
}
