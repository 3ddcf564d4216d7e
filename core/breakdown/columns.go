package breakdown

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/stats"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Column is something that a reference says about its segments, such as an accent.
type Column struct {
	Name string
	// Minor marks a column that is seldom wanted, such as the ids.
	Minor  bool
	values func(*transcript.Segment) []string
}

// Values returns a segment's values. It has several only if the column is of labels.
// A segment without any, or nil, has the value "".
func (c *Column) Values(s *transcript.Segment) []string {
	if s != nil {
		if values := c.values(s); len(values) > 0 {
			return values
		}
	}
	return []string{""}
}

// Reference is what is known about the segments of a reference.
type Reference struct {
	name string
	// merged reports tables in several files, whose columns are not kept.
	merged bool
	// Columns holds those of its table or manifest, its STM labels and their categories,
	// and its speakers and recordings.
	Columns []*Column
	speaker *Column
}

// place finds a segment of the reference from its copy in a result.
type place struct {
	id, line  int32
	utterance string
}

func placeOf(s *transcript.Segment) place { return place{s.ID, s.Line, s.Utterance} }

// Describe lists the columns of a reference. beside is as in format.Options, and may be nil.
func Describe(ref *transcript.Transcript, beside func(name string) (io.ReadCloser, bool)) (*Reference, error) {
	table, err := format.Columns(ref, beside)
	if err != nil {
		return nil, err
	}
	r, index := &Reference{name: ref.Name, merged: table == nil && ref.Source.Column != ""}, make(map[place]int, len(ref.Segments))
	for i := range ref.Segments {
		index[placeOf(&ref.Segments[i])] = i
	}
	cell := func(s *transcript.Segment, of func(i int) string) string {
		if i, ok := index[placeOf(s)]; ok {
			return strings.TrimSpace(of(i))
		}
		return ""
	}
	for _, c := range table {
		cells := sync.OnceValue(func() []string { return inRanges(c.Cells) })
		r.add(c.Name, func(s *transcript.Segment) string { return cell(s, func(i int) string { return cells()[i] }) }).Minor = !c.Extra
	}
	has := func(test func(*transcript.Segment) bool) bool {
		return slices.ContainsFunc(ref.Segments, func(s transcript.Segment) bool { return test(&s) })
	}
	if has(func(s *transcript.Segment) bool { return len(s.Labels) > 0 }) {
		r.Columns = append(r.Columns, labelColumns(ref.Source.Data)...)
	}
	if has(func(s *transcript.Segment) bool { return s.Speaker != "" }) {
		r.speaker = r.add("speaker", func(s *transcript.Segment) string { // scoring may have made one stream of them
			return cmp.Or(s.Speaker, cell(s, func(i int) string { return ref.Segments[i].Speaker }))
		})
	} else if idsNameSpeakers(ref) {
		r.speaker = r.add("speaker", func(s *transcript.Segment) string { return stats.IDPrefix(s.Utterance) })
	}
	if has(func(s *transcript.Segment) bool { return s.Recording != "" }) {
		r.add("recording", func(s *transcript.Segment) string { return s.Recording })
	}
	return r, nil
}

// add makes a column with one value for each segment. It takes the place of a minor one of that name.
func (r *Reference) add(name string, value func(*transcript.Segment) string) *Column {
	c := &Column{Name: name, values: func(s *transcript.Segment) []string { return []string{value(s)} }}
	r.Columns = append(slices.DeleteFunc(r.Columns, func(o *Column) bool { return o.Minor && o.Name == name }), c)
	return c
}

// idsNameSpeakers reports ids such as 1688-142285-0000, whose first parts are many and repeat.
func idsNameSpeakers(ref *transcript.Transcript) bool {
	const leastSpeakers = 5
	prefixes := map[string]bool{}
	for i := range ref.Segments {
		prefixes[stats.IDPrefix(ref.Segments[i].Utterance)] = true
	}
	return len(prefixes) >= leastSpeakers && 2*len(prefixes) <= len(ref.Segments)
}

// Column returns the column of a name in any case.
func (r *Reference) Column(name string) (*Column, error) {
	var names []string
	for _, c := range r.Columns {
		if strings.EqualFold(c.Name, name) {
			return c, nil
		}
		names = append(names, strconv.Quote(c.Name))
	}
	if r.merged {
		return nil, fmt.Errorf("%s is several tables, and the column %q can be read only from one; put their rows in one file", r.name, name)
	}
	if names == nil {
		return nil, fmt.Errorf("%s has no column %q, nor any other; give a table, a manifest or an STM file with labels as the reference", r.name, name)
	}
	return nil, fmt.Errorf("%s has no column %q; choose from %s", r.name, name, strings.Join(names, ", "))
}

// declaration matches the comments in which an STM file names a category, and then its labels.
var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^;;\s*(CATEGORY|LABEL)\s+"([^"\n]*)"[ \t]*(?:"([^"\n]*)")?`)
})

// labelColumns returns a column of all labels, and one for each category that has a title.
func labelColumns(stm []byte) []*Column {
	columns := []*Column{{Name: "label", values: func(s *transcript.Segment) []string {
		return slices.Compact(slices.Sorted(slices.Values(s.Labels)))
	}}}
	members := map[string]bool{}
	for _, m := range declaration().FindAllSubmatch(stm, -1) {
		if string(m[1]) == "LABEL" {
			members[strings.ToLower(string(m[2]))] = true
			continue
		}
		own := map[string]bool{}
		members = own
		if len(m[3]) > 0 {
			columns = append(columns, &Column{Name: string(m[3]), values: func(s *transcript.Segment) []string {
				return slices.DeleteFunc(columns[0].values(s), func(label string) bool { return !own[strings.ToLower(label)] })
			}})
		}
	}
	return columns
}

// inRanges puts measurements, such as signal-to-noise ratios, into ranges that hold equally
// many of them. Whole numbers may be ids, so they stay, and so do a few distinct values.
func inRanges(cells []string) []string {
	const ranges, mostValues = 5, 12
	numbers, sorted, fractions := make([]float64, len(cells)), []float64(nil), false
	for i, cell := range cells {
		if strings.TrimSpace(cell) == "" {
			numbers[i] = math.NaN()
			continue
		}
		x, err := strconv.ParseFloat(strings.TrimSpace(cell), 64)
		if err != nil {
			return cells
		}
		numbers[i] = x
		if !math.IsNaN(x) {
			sorted, fractions = append(sorted, x), fractions || x != math.Trunc(x)
		}
	}
	slices.Sort(sorted)
	if !fractions || len(slices.Compact(slices.Clone(sorted))) <= mostValues {
		return cells
	}
	named := make([]string, len(cells))
	for start, n := 0, 1; start < len(sorted); n++ {
		low, high := sorted[start], sorted[max(start, len(sorted)*n/ranges-1)]
		name := fmt.Sprintf("%.6g to %.6g", low, high)
		for i, x := range numbers {
			if x >= low && x <= high {
				named[i], start = name, start+1
			}
		}
	}
	return named
}
