package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/audit"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/safecsv"
)

// Audit is the likely mistakes of a reference.
type Audit struct {
	*audit.Result
	Reference *transcript.Transcript
	// Threshold is the probability from which a finding counts as likely.
	Threshold float64
	// Corrected holds each system's score against the reference with the likely suggestions.
	Corrected []*score.Result
	// Top is the most findings that the text lists; zero means all.
	Top      int
	Warnings []string
	// Width is the column at which text wraps; zero means 100.
	Width int
}

// favoured is the caution that goes with the scores against the corrected reference.
const favoured = "These systems helped to correct the reference, so the corrected one favours them. " +
	"Do not compare them with other systems on it until a person has checked the findings."

// expected is the number of findings that are expected to be right.
func (a *Audit) expected() (sum float64) {
	for i := range a.Findings {
		sum += a.Findings[i].Probability
	}
	return sum
}

// surroundings returns a few words on either side of a finding.
func (a *Audit) surroundings(f *audit.Finding) (before, after string) {
	const reach = 4
	items := a.Reference.Segments[f.Segment].Items
	return format.FormatWords(items[max(0, f.Index-reach):f.Index]), format.FormatWords(items[f.EndIndex():min(len(items), f.EndIndex()+reach)])
}

// WriteText lists the likeliest findings, and then the totals. It leaves the warnings to the caller.
func (a *Audit) WriteText(out io.Writer) error {
	w, width := bufio.NewWriter(out), cmp.Or(a.Width, 100)
	listed := a.Findings[:min(len(a.Findings), cmp.Or(a.Top, len(a.Findings)))]
	for i := range listed {
		f := &listed[i]
		s := &a.Reference.Segments[f.Segment]
		place := cmp.Or(s.Utterance, s.Recording)
		if f.Timed {
			place += fmt.Sprintf(" at %.2f s", f.Start.Seconds())
		}
		suggestion := strings.Join(f.Suggestion, " ")
		if f.Listen {
			suggestion = "?"
		}
		before, after := a.surroundings(f)
		change := fmt.Sprintf("%s [%s -> %s] %s", before, cmp.Or(strings.Join(f.Ref, " "), "@"), cmp.Or(suggestion, "@"), after)
		writeLine(w, printable(fmt.Sprintf("%3.0f%%  %s: %s", min(100*f.Probability, 99), strings.TrimSpace(place), strings.TrimSpace(change))))
		writeLine(w, printable("      "+strings.Join(f.Reasons(), "; ")))
	}
	if rest := len(a.Findings) - len(listed); rest > 0 {
		writeLine(w, fmt.Sprintf("and %s more; --top 0, --csv and --json list them all", number(rest)))
	}
	if len(listed) > 0 {
		writeLine(w, "")
	}
	writeWrapped(w, fmt.Sprintf("Findings: %s, of which about %s should be right. Suggestions with a probability of %s or above: %s.",
		number(len(a.Findings)), number(math.Round(a.expected())), number(a.Threshold), number(len(a.Likely(a.Threshold)))), width)
	if len(a.Systems) > 0 {
		writeLine(w, "")
		t := newTable(a.Systems[0].Settings.RateName()+" against the reference", "Original", "Corrected")
		for i, system := range a.Systems {
			t.add(system.Name, percent(system.Rate()), percent(a.Corrected[i].Rate()))
		}
		t.write(w)
		writeLine(w, "")
		writeWrapped(w, favoured, width)
	}
	return w.Flush()
}

type jsonAudit struct {
	Schema      int                 `json:"schema"`
	Reference   string              `json:"reference"`
	Threshold   float64             `json:"threshold"`
	Expected    float64             `json:"expected_mistakes"`
	UsedLexicon bool                `json:"used_lexicon"`
	Warnings    []string            `json:"warnings"`
	Systems     []jsonAuditedSystem `json:"systems"`
	Note        string              `json:"note,omitempty"`
	Findings    []jsonFinding       `json:"findings"`
}

type jsonAuditedSystem struct {
	Name      string   `json:"name"`
	Original  *float64 `json:"wer"`
	Corrected *float64 `json:"corrected_wer"`
}

type jsonFinding struct {
	Utterance   string   `json:"utterance,omitempty"`
	Recording   string   `json:"recording,omitempty"`
	Speaker     string   `json:"speaker,omitempty"`
	Segment     int      `json:"segment"`
	Start       *float64 `json:"start"`
	End         *float64 `json:"end"`
	Index       int      `json:"index"`
	Offset      int      `json:"offset,omitempty"`
	Ref         []string `json:"ref"`
	Suggestion  []string `json:"suggestion"`
	Listen      bool     `json:"listen"`
	Probability float64  `json:"probability"`
	Reasons     []string `json:"reasons"`
}

// WriteJSON writes the audit as one object. docs/audit.md lists its fields.
func (a *Audit) WriteJSON(w io.Writer) error {
	out := jsonAudit{
		Schema: schema, Reference: a.Reference.Name, Threshold: a.Threshold, Expected: a.expected(), UsedLexicon: a.UsedLexicon,
		Warnings: eachOnce(a.Warnings), Systems: []jsonAuditedSystem{}, Findings: make([]jsonFinding, len(a.Findings)),
	}
	for i, system := range a.Systems {
		out.Systems, out.Note = append(out.Systems, jsonAuditedSystem{system.Name, orNull(system.Rate()), orNull(a.Corrected[i].Rate())}), favoured
	}
	for i := range a.Findings {
		f := &a.Findings[i]
		s := &a.Reference.Segments[f.Segment]
		out.Findings[i] = jsonFinding{
			Utterance: s.Utterance, Recording: s.Recording, Speaker: s.Speaker, Segment: f.Segment,
			Start: orNull(f.Start.Seconds(), f.Timed), End: orNull(f.End.Seconds(), f.Timed), Index: f.Index,
			Ref: append([]string{}, f.Ref...), Suggestion: append([]string{}, f.Suggestion...),
			Listen: f.Listen, Probability: f.Probability, Reasons: f.Reasons(),
		}
		if f.Offset > 0 {
			out.Findings[i].Offset = utf8.RuneCountInString(s.Items[f.Index].Text[:f.Offset])
		}
	}
	return encodeJSON(w, out)
}

// WorkList returns the findings as a CSV file, with an empty column for an annotator's decision.
func (a *Audit) WorkList() []byte {
	rows := [][]string{{"probability", "utterance", "recording", "speaker", "start", "end", "index", "before", "ref", "suggestion", "after", "listen", "reasons", "decision"}}
	for i := range a.Findings {
		f := &a.Findings[i]
		s := &a.Reference.Segments[f.Segment]
		var start, end string
		if f.Timed {
			start, end = f.Start.String(), f.End.String()
		}
		before, after := a.surroundings(f)
		rows = append(rows, []string{
			strconv.FormatFloat(f.Probability, 'f', 3, 64), s.Utterance, s.Recording, s.Speaker, start, end, strconv.Itoa(f.Index), before,
			strings.Join(f.Ref, " "), strings.Join(f.Suggestion, " "), after, strconv.FormatBool(f.Listen), strings.Join(f.Reasons(), "; "), "",
		})
	}
	return safecsv.Encode(rows)
}
