package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/stats"
)

// Comparison is the significance of the differences between systems.
type Comparison struct {
	// Scores holds the systems, which Pairs index.
	Scores  *Report
	Options stats.CompareOptions
	Pairs   []stats.Pair
}

// The tests in the order of stats.Pair.Tests. N and P are the paper's letters.
var (
	testLetters = [4]string{"N", "P", "S", "W"}
	testNames   = [4]string{"McNemar", "MAPSSWE", "sign", "Wilcoxon"}
)

// Names returns a short name for each system: that of its file without the
// folder and the extension, or with them if that is needed to tell them apart.
func (c *Comparison) Names() []string {
	base := func(name string) string { return path.Base(strings.ReplaceAll(name, `\`, "/")) }
	stem := func(name string) string { return cmp.Or(strings.TrimSuffix(base(name), path.Ext(base(name))), name) }
	names := make([]string, len(c.Scores.Systems))
	for _, shorten := range []func(string) string{stem, base, strings.Clone} {
		for i, system := range c.Scores.Systems {
			names[i] = printable(shorten(system.Name))
		}
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
			return names
		}
	}
	for i := range names {
		names[i] += fmt.Sprintf(" (%d)", i+1)
	}
	return names
}

// Cell returns a pair's box of the comparison matrix: for each test its letter
// and the better system, "same" or "too few".
func (c *Comparison) Cell(p *stats.Pair) (lines [4]string) {
	names := c.Names()
	for i, t := range p.Tests() {
		lines[i] = testLetters[i] + ": " + [...]string{
			stats.Same: "same", stats.ABetter: names[p.A], stats.BBetter: names[p.B], stats.TooLittleData: "too few",
		}[t.Verdict]
	}
	return lines
}

// Legend explains the letters of the matrix.
func (c *Comparison) Legend() string {
	unit := [...]string{
		stats.NamedSpeakers: "speakers", stats.Recordings: "recordings, for want of speakers",
		stats.IDPrefixes: "speakers, read from the start of each utterance id",
	}[stats.SpeakersOf(c.Scores.Systems[0])]
	return "N is McNemar's test on sentences, P matched pairs on segments (MAPSSWE), S the sign test and W Wilcoxon's on " + unit + "."
}

// Sentence says in plain words whether one of a pair is the better. It goes by
// the matched-pairs test, and tells which others show a difference or do not.
func (c *Comparison) Sentence(p *stats.Pair) string {
	names := c.Names()
	a, b, rateA, rateB := names[p.A], names[p.B], p.RateA, p.RateB
	lead := p.MatchedPairs
	if lead.Verdict == stats.BBetter {
		a, b, rateA, rateB = b, a, rateB, rateA
	}
	rates := fmt.Sprintf("%s against %s", percent(rateA, true), percent(rateB, true))
	chance := strings.Replace("p = "+probability(lead.Adjusted), "= <", "< ", 1)
	var text string
	switch lead.Verdict {
	case stats.TooLittleData:
		text = fmt.Sprintf("There is too little data to tell %s from %s (%s; segments with an error: %d)", a, b, rates, len(lead.Segments))
	case stats.Same:
		text = fmt.Sprintf("The difference between %s and %s could be chance (%s, %s)", a, b, rates, chance)
	default:
		text = fmt.Sprintf("%s is better than %s (%s, %s)", a, b, rates, chance)
	}
	dissent := map[stats.Verdict][]string{}
	for i, t := range p.Tests() {
		if t.Verdict != lead.Verdict && (t.Verdict != stats.Same || lead.Verdict != stats.TooLittleData) {
			dissent[t.Verdict] = append(dissent[t.Verdict], testNames[i])
		}
	}
	joint := ", though "
	for verdict, finding := range [...]string{stats.Same: "no difference", stats.ABetter: names[p.A] + " better", stats.BBetter: names[p.B] + " better"} {
		if tests := dissent[stats.Verdict(verdict)]; len(tests) == 1 {
			text, joint = text+joint+"the "+tests[0]+" test finds "+finding, " and "
		} else if n := len(tests) - 1; n > 0 {
			text, joint = text+joint+"the "+strings.Join(tests[:n], ", ")+" and "+tests[n]+" tests find "+finding, " and "
		}
	}
	return text + "."
}

func probability(p float64) string {
	if p < 0.001 {
		return "<0.001"
	}
	return fmt.Sprintf("%.3f", p)
}

// WriteText writes the report for a terminal: each pair's tests, the totals, the
// matrix, a sentence for each pair and the conventions. It leaves the warnings
// to the caller.
func (c *Comparison) WriteText(out io.Writer) error {
	w, width := bufio.NewWriter(out), cmp.Or(c.Scores.Width, 100)
	for system := range c.Scores.Systems {
		c.Scores.writeAnalysis(w, system)
	}
	for i := range c.Pairs {
		c.testTable(&c.Pairs[i]).write(w)
		writeLine(w, "")
	}
	c.Scores.totalTable().write(w)
	writeLine(w, "")
	c.writeMatrix(w, width)
	for i := range c.Pairs {
		writeWrapped(w, c.Sentence(&c.Pairs[i]), width)
	}
	writeLine(w, "")
	for _, note := range c.Notes() {
		writeWrapped(w, printable(note), width)
	}
	return w.Flush()
}

func (c *Comparison) testTable(p *stats.Pair) *table {
	names, opt := c.Names(), c.Options.WithDefaults()
	n, m, s := &p.McNemar, &p.MatchedPairs, &p.Sign
	details := [4]string{
		fmt.Sprintf("only A wrong %s, only B wrong %s of %s; χ² %.2f (p %s)",
			number(n.OnlyAWrong), number(n.OnlyBWrong), number(p.Sentences), n.ChiSquare, probability(n.ChiSquareP)),
		fmt.Sprintf("segments %s; mean %.3f, deviation %.3f; Z %.3f", number(len(m.Segments)), m.Mean, m.Deviation, m.Z),
		fmt.Sprintf("A better for %s, B for %s, neither for %s", number(s.ABetter), number(s.BBetter), number(s.Ties)),
		fmt.Sprintf("ranks for A %s, for B %s; Z %.2f", number(p.Wilcoxon.RanksA), number(p.Wilcoxon.RanksB), p.Wilcoxon.Z),
	}
	t := &table{labels: 2}
	add := func(name, detail, p, adjusted string) {
		if cells := []string{name, detail, p}; opt.Holm {
			t.add(append(cells, adjusted)...)
		} else {
			t.add(cells...)
		}
	}
	add("Test", "A is "+names[p.A]+", B is "+names[p.B], "p", "Holm")
	for i, test := range p.Tests() {
		add(testNames[i], details[i], probability(test.P), probability(test.Adjusted))
	}
	add("bootstrap", fmt.Sprintf("A - B is %.2f points; %s%% interval %.2f to %.2f",
		100*(p.RateA-p.RateB), number(100*(1-opt.Alpha)), 100*p.Bootstrap.Low, 100*p.Bootstrap.High), "", "")
	return t
}

// writeMatrix writes the paper's comparison matrix, in as many parts as the
// width calls for.
func (c *Comparison) writeMatrix(w *bufio.Writer, width int) {
	names, widest := c.Names(), len("too few")
	for _, name := range names {
		widest = max(widest, displayWidth(name))
	}
	fitting := max(1, (width-widest)/(widest+len("N: ")+len(gutter)))
	for first := 1; first < len(names); first += fitting {
		end := min(first+fitting, len(names))
		t := &table{labels: 1 + end - first}
		t.add(append([]string{"Better"}, names[first:end]...)...)
		for a := range end - 1 {
			var rows [5][]string // a blank one, and one for each test
			for i := range rows {
				rows[i] = make([]string, t.labels)
			}
			rows[1][0] = names[a]
			for i := range c.Pairs {
				if p := &c.Pairs[i]; p.A == a && first <= p.B && p.B < end {
					for test, line := range c.Cell(p) {
						rows[1+test][1+p.B-first] = line
					}
				}
			}
			t.rows = append(t.rows, rows[1-min(a, 1):]...)
		}
		t.write(w)
		writeLine(w, "")
	}
}

// Notes returns the conventions of the tests, and then those of the scores.
func (c *Comparison) Notes() []string {
	opt, sentence := c.Options.WithDefaults(), "a segment group"
	if c.Scores.Systems[0].Settings.ByID {
		sentence = "an utterance"
	}
	notes := []string{
		c.Legend() + fmt.Sprintf(` Each names the better system if p < %g; "same" means that no difference was shown.`, opt.Alpha),
		fmt.Sprintf("A sentence is %s; buffer words between segments: %d; the bootstrap draws sentences %s times with seed %d.",
			sentence, opt.Buffer, number(opt.Resamples), opt.Seed),
	}
	if n := len(c.Pairs); opt.Holm && n > 1 {
		notes = append(notes, fmt.Sprintf("The verdicts, but not the intervals, have Holm's correction for %d pairs.", n))
	} else if n > 1 {
		notes = append(notes, fmt.Sprintf("With %d pairs of systems, some may differ by chance; --holm corrects for that.", n))
	}
	if short := c.shortages(); len(short) > 0 {
		notes = append(notes, "There is too little data: "+strings.Join(short, "; ")+".")
	}
	return append(notes, c.Scores.Notes()...)
}

// shortages says what each test needs that lacks data for some pair.
func (c *Comparison) shortages() (short []string) {
	for i, need := range stats.Needs() {
		if slices.ContainsFunc(c.Pairs, func(p stats.Pair) bool {
			return i == len(testNames) && !p.Bootstrap.Enough || i < len(testNames) && p.Tests()[i].Verdict == stats.TooLittleData
		}) {
			short = append(short, need)
		}
	}
	return short
}
