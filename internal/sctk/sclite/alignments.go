package sclite

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/box"
)

const dumpHeading = "\n\n\t\tDUMP OF SYSTEM ALIGNMENT STRUCTURE\n\nSystem name:   %s\n"

// writeAlignments writes the report pralign.
func (j *job) writeAlignments(w io.Writer) {
	fmt.Fprintf(w, dumpHeading+"\n", j.system.Title)
	j.writeSpeakers(w)
	for i, speaker := range j.system.Speakers {
		fmt.Fprintf(w, "Speaker sentences%4d:  %s   #utts: %d\n", i, speaker.ID, len(speaker.Paths))
		for _, p := range speaker.Paths {
			j.writePath(w, p, j.width, false)
		}
	}
	fmt.Fprintln(w)
}

func (j *job) writeSpeakers(w io.Writer) {
	fmt.Fprintln(w, "Speakers: ")
	for i, speaker := range j.system.Speakers {
		fmt.Fprintf(w, "%5d:  %s\n", i, speaker.ID)
	}
	fmt.Fprintln(w)
}

// writeFullAlignments writes the report prf, which has times and confidences
// and keeps the order of the input.
func (j *job) writeFullAlignments(w io.Writer) {
	s := &j.system
	fmt.Fprintf(w, "NIST_TEXT_ALIGNMENT\nVERSION 0.1\n"+dumpHeading, s.Title)
	fmt.Fprintf(w, "Ref file:      %s\nHyp file:      %s\nCreation date: \"%s\"\n", s.RefFile, s.HypFile, s.Date)
	if s.Fragments {
		fmt.Fprintln(w, "Fragment Correct Flag Set")
	}
	if s.Optional {
		fmt.Fprintln(w, "Optionally Deletable Flag Set")
	}
	fmt.Fprintf(w, "\nSpeaker Count: %d\n", len(s.Speakers))
	j.writeSpeakers(w)
	if len(s.Labels)+len(s.Categories) > 0 {
		fmt.Fprintln(w, "Utterance Label definitions:")
	}
	for i, l := range slices.Concat(s.Categories, s.Labels) {
		kind := map[bool]string{true: "Category", false: "Label"}[i < len(s.Categories)]
		fmt.Fprintf(w, "    %s: id: \"%s\" title: \"%s\" description: \"%s\"\n", kind, l.ID, l.Title, l.Description)
	}
	fmt.Fprintln(w)
	headings := make([]string, len(j.paths))
	for i, speaker := range s.Speakers {
		for n, p := range speaker.Paths {
			headings[p.Sequence-j.earlier] = fmt.Sprintf("Speaker sentences%4d:  %s   utt# %d of %d", i, speaker.ID, n, len(speaker.Paths))
		}
	}
	for i, p := range j.paths {
		fmt.Fprintln(w, headings[i])
		j.writePath(w, p, j.width, true)
	}
	fmt.Fprintln(w)
}

func (j *job) writePath(w io.Writer, p *aligned.Path, width int, full bool) {
	line := func(there bool, name, text string) {
		if there {
			fmt.Fprintf(w, "%s: %s\n", name, text)
		}
	}
	t := aligned.Count(p)
	attributes := map[bool]string{true: "Character_align "}[full && p.Characters] + map[bool]string{true: "Case_sensitve "}[p.CaseSensitive]
	line(true, "id", p.ID)
	line(p.Labels != "", "Labels", p.Labels)
	line(p.File != "", "File", p.File)
	line(p.Channel != "", "Channel", p.Channel)
	line(true, "Scores", fmt.Sprintf("(#C #S #D #I) %d %d %d %d", t.Correct, t.Substitutions, t.Deletions, t.Insertions))
	line(attributes != "", "Attributes", attributes)
	line(full && p.Timed, "Ref times", fmt.Sprintf("t1= %.2f t2= %.2f", p.Start, p.End))
	if len(p.Steps) == 0 {
		fmt.Fprintln(w)
	}
	rows := j.rows(p, full)
	for steps, prefix := p.Steps, ""; len(steps) > 0; prefix = ">> " {
		n := fitting(steps, width-len(prefix), len(rows) > 3)
		for _, r := range rows {
			text := append([]byte(prefix), box.Pad(r.name, len("Eval: "), box.Left)...)
			for _, s := range steps[:n] {
				text = append(append(text, box.Pad(r.cell(s), columnWidth(s, len(rows) > 3), box.Left)...), ' ')
			}
			fmt.Fprintf(w, "%s\n", text)
		}
		fmt.Fprintln(w)
		steps = steps[n:]
	}
}

// row is a line of an alignment, with a cell for each step.
type row struct {
	name string
	cell func(aligned.Step) string
}

func (j *job) rows(p *aligned.Path, full bool) (rows []row) {
	side := func(name, letter, confidence string, times, confidences bool, of func(aligned.Step) *aligned.Word) {
		rows = append(rows, row{name, func(s aligned.Step) string {
			switch w := of(s); {
			case w == nil:
				return strings.Repeat("*", columnWidth(s, false))
			case s.Kind == aligned.Correct:
				return w.Text
			default:
				return j.Upper(w.Text)
			}
		}})
		figure := func(there bool, name, format string, value func(*aligned.Word) float64) {
			if full && there {
				rows = append(rows, row{name, func(s aligned.Step) string {
					if w := of(s); w != nil {
						return fmt.Sprintf(format, value(w))
					}
					return ""
				}})
			}
		}
		figure(times, letter+"_T1:", "%.2f", func(w *aligned.Word) float64 { return w.Start })
		figure(times, letter+"_T2:", "%.2f", func(w *aligned.Word) float64 { return w.End })
		figure(confidences, confidence, "%.4f", func(w *aligned.Word) float64 { return w.Confidence })
	}
	side("REF:", "R", "RCNF:", p.RefTimes, p.RefConfidence, func(s aligned.Step) *aligned.Word { return s.Ref })
	side("HYP:", "H", "CONF:", p.HypTimes, p.HypConfidence, func(s aligned.Step) *aligned.Word { return s.Hyp })
	return append(rows, row{"Eval:", func(s aligned.Step) string { return strings.Trim(string(s.Kind), "C") }})
}

// columnWidth is that of the longer word, or enough for a figure.
func columnWidth(s aligned.Step, figures bool) int {
	width := max(len(cmp.Or(s.Ref, s.Hyp).Text), len(cmp.Or(s.Hyp, s.Ref).Text))
	if figures {
		return max(width, len("1234.56"))
	}
	return width
}

// fitting returns how many steps go on the next line. The last never stands alone.
func fitting(steps []aligned.Step, width int, figures bool) int {
	const margin = len("Eval: ") + 1
	n, used := 1, columnWidth(steps[0], figures)+1
	for ; n < len(steps); n++ {
		if n < len(steps)-1 && used+columnWidth(steps[n], figures) >= width-margin {
			break
		}
		used += columnWidth(steps[n], figures) + 1
	}
	return n
}
