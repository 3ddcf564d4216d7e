package sclite

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
)

// The layout of the report dtl, with its spelling.
const detailLayout = `DETAILED OVERALL REPORT FOR THE SYSTEM: %s

SENTENCE RECOGNITION PERFORMANCE

 sentences                                        %4d
 with errors                            %s

   with substitions                     %s
   with deletions                       %s
   with insertions                      %s


WORD RECOGNITION PERFORMANCE

Percent Total Error       =  %s

Percent Correct           =  %s

Percent Substitution      =  %s
Percent Deletions         =  %s
Percent Insertions        =  %s
Percent Word Accuracy     =  %s


Ref. words                =           (%4d)
Hyp. words                =           (%4d)
Aligned words             =           (%4d)

`

const substitutedNote = `* NOTE: The 'Substitution' words are those reference words
        for which the recognizer supplied an incorrect word.

`

const falseNote = `* NOTE: The 'Falsely Recognized' words are those hypothesis words
        which the recognizer incorrectly substituted for a reference word.
`

// writeDetail writes the report dtl: the totals, and each error by its count.
func (j *job) writeDetail(w io.Writer) {
	pairs, inserted, deleted, replaced, replacing := map[string]int{}, map[string]int{}, map[string]int{}, map[string]int{}, map[string]int{}
	var withSubstitutions, withDeletions, withInsertions int
	for _, p := range j.paths {
		t := aligned.Count(p)
		withSubstitutions += min(t.Substitutions, 1)
		withDeletions += min(t.Deletions, 1)
		withInsertions += min(t.Insertions, 1)
		for _, s := range p.Steps {
			switch s.Kind {
			case aligned.Insertion:
				inserted[s.Hyp.Text]++
			case aligned.Deletion:
				deleted[s.Ref.Text]++
			case aligned.Substitution:
				pairs[s.Ref.Text+" ==> "+s.Hyp.Text]++
				replaced[s.Ref.Text]++
				replacing[s.Hyp.Text]++
			}
		}
	}
	t := aligned.Count(j.paths...)
	share := func(n, whole int) string {
		return fmt.Sprintf("%s   (%4d)", percentage(aligned.Percent(n, whole), whole), n)
	}
	fmt.Fprintf(w, detailLayout, j.system.Title, t.Sentences, share(t.WrongSentences, t.Sentences),
		share(withSubstitutions, t.Sentences), share(withDeletions, t.Sentences), share(withInsertions, t.Sentences),
		share(t.Errors(), t.Words()), share(t.Correct, t.Words()),
		share(t.Substitutions, t.Words()), share(t.Deletions, t.Words()), share(t.Insertions, t.Words()),
		percentage(100-aligned.Percent(t.Errors(), t.Words()), t.Words()),
		t.Words(), t.Correct+t.Substitutions+t.Insertions, t.Words()+t.Insertions)
	writeRanking(w, "CONFUSION PAIRS", pairs, "")
	writeRanking(w, "INSERTIONS", inserted, "")
	writeRanking(w, "DELETIONS", deleted, "")
	writeRanking(w, "SUBSTITUTIONS", replaced, substitutedNote)
	writeRanking(w, "FALSELY RECOGNIZED", replacing, falseNote)
}

func percentage(value float64, whole int) string {
	if whole == 0 {
		return "UNDEF%"
	}
	return fmt.Sprintf("%5.1f%%", aligned.Round(value, 1))
}

func writeRanking(w io.Writer, title string, counts map[string]int, note string) {
	fmt.Fprintf(w, "%-33sTotal                 (%d)\n%33sWith >=  1 occurrences (%[2]d)\n\n", title, len(counts), "")
	total := 0
	commonest := func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }
	for i, text := range slices.SortedFunc(maps.Keys(counts), commonest) {
		fmt.Fprintf(w, "%4d: %4d  ->  %s\n", i+1, counts[text], text)
		total += counts[text]
	}
	fmt.Fprintf(w, "     -------\n%10d\n\n\n%s\n", total, note)
}
