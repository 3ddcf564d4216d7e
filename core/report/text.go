package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
)

// WriteText writes the report for a terminal: each system's details and
// tables, and last the totals with the conventions that made them. It leaves
// the warnings to the caller.
func (r *Report) WriteText(out io.Writer) error {
	w, width := bufio.NewWriter(out), cmp.Or(r.Width, 100)
	for system, result := range r.Systems {
		section := func(title string, t *table) { r.writeSection(w, result, title, t) }
		if r.Align {
			section("Alignments", nil)
			for i := range result.Groups {
				writeAlignment(w, &result.Groups[i], width)
			}
		}
		if r.Groups {
			section("By group", groupTable(result))
		}
		if r.Models <= 1 { // or else the models stand side by side below
			writeBreakdowns(result, r.analysis(system), section)
		}
		r.writeAnalysis(w, system)
	}
	r.writeAgreement(w)
	r.totalTable().write(w)
	writeLine(w, "")
	for _, note := range r.Notes() {
		writeWrapped(w, printable(note), width)
	}
	return w.Flush()
}

func (r *Report) writeSection(w *bufio.Writer, result *score.Result, title string, t *table) {
	if len(r.Systems) > 1 {
		title += ": " + printable(r.label(result))
	}
	writeLine(w, title)
	if t != nil {
		t.write(w)
	}
	writeLine(w, "")
}

func writeBreakdowns(result *score.Result, a Analysis, section func(title string, t *table)) {
	if len(result.Mapping) > 0 {
		section("Speaker mapping", mappingTable(result))
	}
	if !a.isBy("recording") && slices.ContainsFunc(result.ByRecording, func(row score.RecordingRow) bool { return row.Recording != "" }) {
		section("By recording", recordingTable(result))
	}
	if !a.isBy("speaker") && slices.ContainsFunc(result.BySpeaker, func(row score.SpeakerRow) bool { return row.Speaker != "" }) {
		section("By speaker", speakerTable(result))
	}
	if !result.Settings.ByID && len(result.Groups) > 0 {
		section("By number of speakers in a group", overlapTable(result))
	}
	if o := result.WordOverlap(); len(o.Regions) > 0 {
		section("By whether a word is spoken during another speaker's word", wordOverlapTable(result, o))
	}
}

func countHeadings(results ...*score.Result) []string {
	return withSpeakerErrors([]string{"Words", "Correct", "Sub", "Del", "Ins", "Errors", rateName(results...)}, "Spk", results...)
}

func rateName(results ...*score.Result) string {
	if len(results) == 0 {
		return "WER"
	}
	if slices.ContainsFunc(results, func(r *score.Result) bool { return !r.Oracle }) {
		return results[0].Settings.RateName()
	}
	return "Oracle " + results[0].Settings.RateName()
}

func countCells(result *score.Result, c score.Counts) []string {
	return withSpeakerErrors([]string{
		number(c.RefWords), number(c.Correct), number(c.Substitutions), number(c.Deletions),
		number(c.Insertions), number(c.Errors()), percent(c.Rate()),
	}, number(c.SpeakerErrors), result)
}

func (r *Report) totalTable() *table {
	t := newTable(slices.Concat([]string{"Total"}, countHeadings(r.Systems...), []string{"Cost", ""})...)
	for _, result := range r.Systems {
		t.add(slices.Concat([]string{r.label(result)}, countCells(result, result.Counts), []string{number(result.Cost), exactness(result.Exact, result.LowerBound)})...)
	}
	if slices.ContainsFunc(r.Analyses, func(a Analysis) bool { return a.Interval != nil }) {
		at := len(t.rows[0]) - 2
		t.rows[0] = slices.Insert(t.rows[0], at, intervalHeadings[:2]...)
		for i := range r.Systems {
			t.rows[i+1] = slices.Insert(t.rows[i+1], at, intervalCells(r.analysis(i).Interval)[:2]...)
		}
	}
	if attributed(r.Systems...) {
		at := len(t.rows[0]) - 2
		t.rows[0] = slices.Insert(t.rows[0], at, rateName(r.Systems[0].Flexible))
		for i, result := range r.Systems {
			t.rows[i+1] = slices.Insert(t.rows[i+1], at, percent(result.Flexible.Rate()))
		}
	}
	return t
}

func exactness(exact bool, lowerBound float64) string {
	if exact {
		return "exact"
	}
	return "not exact, at least " + number(lowerBound)
}

func overlapTable(result *score.Result) *table {
	t := newTable(append([]string{"Speakers", "Groups", "Seconds", "Cum. time"}, countHeadings(result)...)...)
	shares := cumulativeShares(result.ByOverlap)
	for i, row := range result.ByOverlap {
		share := "-"
		if shares != nil {
			share = tenths(100*shares[i]) + "%"
		}
		t.add(append([]string{number(row.Speakers), number(row.Groups), tenths(row.Duration.Seconds()), share}, countCells(result, row.Counts)...)...)
	}
	return t
}

func speakerTable(result *score.Result) *table {
	t := newTable(append([]string{"Speaker"}, countHeadings(result)...)...)
	shared := tenths
	if !slices.ContainsFunc(result.BySpeaker, func(row score.SpeakerRow) bool { return row.Insertions != math.Trunc(row.Insertions) }) {
		shared = number[float64]
	}
	for _, row := range result.BySpeaker {
		t.add(withSpeakerErrors([]string{
			cmp.Or(row.Speaker, "(nobody)"), number(row.RefWords), number(row.Correct), number(row.Substitutions),
			number(row.Deletions), shared(row.Insertions), shared(row.Errors()), percent(row.Rate()),
		}, number(row.SpeakerErrors), result)...)
	}
	return t
}

func recordingTable(result *score.Result) *table {
	t := newTable(append([]string{"Recording"}, countHeadings(result)...)...)
	for _, row := range result.ByRecording {
		t.add(append([]string{row.Recording}, countCells(result, row.Counts)...)...)
	}
	return t
}

func groupTable(result *score.Result) *table {
	place := []string{"Recording", "Channel", "Start", "End", "Speakers"}
	t := &table{labels: 2}
	if result.Settings.ByID {
		place, t.labels = []string{"Utterance"}, 1
	}
	t.add(slices.Concat(place, countHeadings(result), []string{"Cost", ""})...)
	for i := range result.Groups {
		g := &result.Groups[i]
		place = []string{g.Recording, g.Channel, g.Start.String(), g.End.String(), number(g.Overlap)}
		if result.Settings.ByID {
			place = []string{g.Utterance}
		}
		t.add(slices.Concat(place, countCells(result, g.Counts), []string{number(g.Cost), exactness(g.Exact, g.LowerBound)})...)
	}
	return t
}

// Notes returns the sentences under the totals: the conventions, and what
// qualifies the figures.
func (r *Report) Notes() []string {
	var notes []string
	for _, result := range r.Systems {
		settings := result.Settings
		if r.Models > 1 {
			settings.Cost = "each row's own"
		}
		if line := "Reference " + r.Reference + "; " + conventions(settings) + "."; !slices.Contains(notes, line) {
			notes = append(notes, line)
		}
	}
	for system, result := range r.Systems {
		notes = append(notes, r.analysis(system).notes(r.label(result), result)...)
		if result.Recognition() != nil {
			notes = append(notes, attribution(r.label(result), result))
		}
		if result.Oracle {
			notes = append(notes, result.Name+" is a lattice, so this is its oracle error rate: the error rate of its path that is nearest to the reference.")
		}
		if result.PlacedCuts {
			notes = append(notes, result.Name+" has no word times, so a first pass cut it into segment groups by its words. The result is exact for those cuts.")
		}
		if !result.Exact {
			notes = append(notes, inexactness(r.label(result), result))
		}
	}
	return append(eachOnce(notes), inputNotes(r.Inputs)...)
}

func conventions(s score.Settings) string {
	choose := func(flag bool, yes, no string) string {
		if flag {
			return yes
		}
		return no
	}
	parts := []string{
		pairing(s),
		s.Cost + " costs",
		choose(s.CaseSensitive, "case kept", "case folded"),
		choose(s.Literal, "optional words and fragments as plain text", "optional words and fragments honoured"),
	}
	parts = append(parts, textConventions(s.TextSettings)...)
	if s.JoinCompounds {
		parts = append(parts, "compounds joined")
	}
	if s.Ties == score.NearestTies {
		parts = append(parts, "ties go to the nearest word")
	}
	if s.UEM {
		parts = append(parts, "only the regions of the UEM")
	}
	if s.MaxOverlap > 0 {
		parts = append(parts, fmt.Sprintf("only groups with an overlap of at most %d", s.MaxOverlap))
	}
	return strings.Join(parts, "; ")
}

func textConventions(s score.TextSettings) (parts []string) {
	if s.Language != "" {
		parts = append(parts, "language "+s.Language)
	}
	if s.Normalize != "none" && s.Normalize != "" {
		parts = append(parts, s.Normalize+" normalisation")
	}
	if s.GLM != "" {
		parts = append(parts, "rules of "+s.GLM)
	}
	if unit := map[string]string{"char": "characters", "mixed": "characters in CJK and Thai"}[s.Unit]; s.CountSpaces {
		parts = append(parts, "characters and the spaces between words counted as words")
	} else if unit != "" {
		parts = append(parts, unit+" counted as words")
	}
	return parts
}

func writeWrapped(w *bufio.Writer, text string, width int) {
	var line string
	for word := range strings.FieldsSeq(text) {
		if strings.TrimSpace(line) != "" && displayWidth(line)+displayWidth(word) > width {
			writeLine(w, line)
			line = gutter
		}
		line += word + " "
	}
	writeLine(w, line)
}
