package mdeval

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

const heading = `command line (run on %s) Version: 22  %s %s

Time-based metadata alignment

Metadata evaluation parameters:
    time-optimized metadata mapping
        max gap between matching metadata events = 1 sec
        max extent to match for SU's = 0.5 sec

Speaker Diarization evaluation parameters:
    The max time to extend no-score zones for NON-LEX exclusions is 0.5 sec
    The no-score collar at SPEAKER boundaries is %s sec

Exclusion zones for evaluation and scoring are:
                             -----MetaData-----        -----SpkrData-----
     exclusion set name:     DEFAULT    DEFAULT        DEFAULT    DEFAULT
     token type/subtype      no-eval   no-score        no-eval   no-score
` + "             (UEM)              X                         X\n" +
	"         LEXEME/un-lex                    X                          \n" + `        NON-LEX/breath                                              X
        NON-LEX/cough                                               X
        NON-LEX/laugh                                               X
        NON-LEX/lipsmack                                            X
        NON-LEX/other                                               X
        NON-LEX/sneeze                                              X
        NOSCORE/<na>            X         X               X         X
` + " NO_RT_METADATA/<na>            X                                    \n" +
	"             SU/unannotated               X                          \n"

const rule = "---------------------------------------------\n"

// percent follows md-eval, in which nothing is all of nothing.
func percent(part, whole float64) float64 {
	if whole == 0 {
		return 100
	}
	return 100 * part / whole
}

func (t *totals) write(w io.Writer, name string) {
	time := func(label string, part, whole transcript.Time, of string) {
		share := percent(part.Seconds(), whole.Seconds())
		if whole == 0 {
			share = 0
		}
		fmt.Fprintf(w, "%s = %9.2f secs (%5.1f percent of %s)\n", label, part.Seconds(), share, of)
	}
	words := func(label string, part, whole int, of string) {
		fmt.Fprintf(w, "%s = %6d         (%5.1f percent of %s)\n", label, part, percent(float64(part), float64(whole)), of)
	}
	fmt.Fprintf(w, "\n*** Performance analysis for Speaker Diarization for %s ***\n\n    EVAL TIME = %9.2f secs\n", name, t.Evaluated.Seconds())
	time("  EVAL SPEECH", t.evaluatedSpeech, t.Evaluated, "evaluated time")
	time("  SCORED TIME", t.Scored, t.Evaluated, "evaluated time")
	time("SCORED SPEECH", t.Speech, t.Scored, "scored time")
	fmt.Fprintf(w, "   EVAL WORDS = %6d        \n", t.words)
	words(" SCORED WORDS", t.scoredWords, t.words, "evaluated words")
	fmt.Fprint(w, rule)
	time("MISSED SPEECH", t.MissedSpeech, t.Scored, "scored time")
	time("FALARM SPEECH", t.FalseSpeech, t.Scored, "scored time")
	words(" MISSED WORDS", t.missedWords, t.scoredWords, "scored words")
	fmt.Fprint(w, rule)
	time("SCORED SPEAKER TIME", t.Speaker, t.Speech, "scored speech")
	time("MISSED SPEAKER TIME", t.Miss, t.Speaker, "scored speaker time")
	time("FALARM SPEAKER TIME", t.FalseAlarm, t.Speaker, "scored speaker time")
	time(" SPEAKER ERROR TIME", t.Confusion, t.Speaker, "scored speaker time")
	words("SPEAKER ERROR WORDS", t.wrongWords, t.scoredWords, "scored speaker words")
	figure := "n/a"
	if rate, ok := t.Rate(); ok {
		figure = fmt.Sprintf("%.2f", 100*rate)
	}
	fmt.Fprintf(w, rule+" OVERALL SPEAKER DIARIZATION ERROR = %s percent of scored speaker time  `(%s)\n"+rule, figure, name)
	t.bySpeaker.write(w, "speaker", "(count)", "%11.0f", float64(t.speakers))
	t.byTime.write(w, "time", "(seconds)", "%11.2f", t.Speaker.Seconds())
}

// kinds lists the kinds of speaker on one side.
func (c confusions) kinds(side int) []string {
	kinds := map[string]bool{}
	for pair := range c {
		kinds[pair[side]] = true
	}
	delete(kinds, nobody)
	return slices.Sorted(maps.Keys(kinds))
}

func (c confusions) write(w io.Writer, weight, unit, format string, total float64) {
	columns := c.kinds(1)
	fmt.Fprintf(w, " Speaker type confusion matrix -- %s weighted\n  REF\\SYS %-13s", weight, unit)
	for _, kind := range append(columns, "  MISS") {
		fmt.Fprintf(w, "%-20s", kind)
	}
	row := func(label, kind string, columns []string) {
		fmt.Fprintf(w, "\n%-16s", label)
		for _, other := range columns {
			x := c[[2]string{kind, other}]
			fmt.Fprintf(w, format+" /%6.1f%%", x, 100*x/max(total, 1e-9))
		}
	}
	for _, kind := range c.kinds(0) {
		row(kind, kind, append(columns, nobody))
	}
	row("  FALSE ALARM", nobody, columns)
	fmt.Fprint(w, "\n"+rule)
}

// writeMapping lists the time that each two speakers share, and who is mapped to whom.
func writeMapping(w io.Writer, channels []diarize.Channel) {
	out := csv.NewWriter(w)
	rows := [][]string{strings.Fields("File Channel RefSpeaker SysSpeaker isMapped timeOverlap")}
	for i := range channels {
		c, shared := &channels[i], map[[2]string]transcript.Time{}
		eachStretch(c, c.Region, func(length transcript.Time, said, heard []string) {
			for _, a := range said {
				for _, b := range heard {
					shared[[2]string{a, b}] += length
				}
			}
		})
		for _, s := range c.Speakers {
			for _, v := range c.Hyp {
				if time := shared[[2]string{s.Name, v.Name}]; time > 0 {
					mapped := map[bool]string{true: "mapped", false: "notmapped"}[v.Name == s.Partner]
					rows = append(rows, []string{c.Recording, c.Channel, s.Name, v.Name, mapped, fmt.Sprintf("%.4f", time.Seconds())})
				}
			}
		}
	}
	_ = out.WriteAll(rows) // the report's writer keeps any error
}
