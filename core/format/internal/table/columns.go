package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/diag"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Side says which texts are wanted from a table.
type Side int

// The sides.
const (
	Reference Side = iota
	Systems
	// Both is the reference and then the systems, which must be other columns.
	Both
)

// Request says what is wanted. A column may be given by its name or its number.
type Request struct {
	Side          Side
	ID, Reference string
	Systems       []string
}

// Columns says where a table has what. An absent column is -1.
type Columns struct {
	ID, Speaker, Recording int
	Times                  timing.Fields
	// Texts holds the wanted texts. It is {-1} for a table of turns without words.
	Texts []int
}

// chooser holds the columns that may be texts, by their roles.
type chooser struct {
	*Table
	Columns
	notes  *diag.Notes
	byRole map[role][]int
}

// Choose finds the columns, and notes those that are left unread. An error is a *diag.Fault.
func (t *Table) Choose(req Request, notes *diag.Notes) (Columns, error) {
	c := &chooser{Table: t, notes: notes, byRole: map[role][]int{}}
	c.Speaker, c.Recording, c.Times = indexOf(t.Names, speakerNames...), indexOf(t.Names, recordingNames...), timing.FindFields(t.Names)
	if start := c.Times.Start.Index; start >= 0 && c.Times.End.Index < 0 && t.share(start, isClock) < 1 &&
		(c.Times.Duration.Index < 0 || strings.HasPrefix(timing.Fold(t.Names[start]), "time") && t.isOfClips()) {
		c.Times.Start.Index = -1 // such as the date on which a row was made, or the time that decoding it took
	}
	given, err := t.find(slices.Concat([]string{req.ID, req.Reference}, req.Systems))
	if err != nil {
		return c.Columns, err
	}
	c.ID = given[0]
	if c.ID < 0 {
		c.ID = t.findID(given[1:])
	}
	c.classify(given[1:])
	if err := c.chooseTexts(req.Side, given[1], given[2:]); err != nil {
		return c.Columns, err
	}
	c.noteUnread()
	return c.Columns, nil
}

// isOfClips reports a table that has a row for each file of audio or each utterance.
func (t *Table) isOfClips() bool {
	id := indexOf(t.Names, idNames...)
	return id >= 0 && t.isUnique(id)
}

func isClock(cell string) bool {
	_, ok := timing.Parse(cell, 0)
	return ok && strings.Contains(cell, ":")
}

// find returns the columns that the user has named, with -1 for an empty name.
func (t *Table) find(names []string) ([]int, error) {
	columns := make([]int, len(names))
	for i, name := range names {
		columns[i] = slices.Index(t.Names, name)
		if columns[i] < 0 {
			columns[i] = indexOf(t.Names, timing.Fold(name))
		}
		n, _ := strconv.Atoi(name)
		switch {
		case name == "":
			columns[i] = -1
		case columns[i] >= 0:
		case n >= 1 && n <= len(t.Names):
			columns[i] = n - 1
		default:
			return nil, t.fault("there is no column "+diag.Quote(name), "give one of these, or its number")
		}
	}
	return columns, nil
}

// fault makes an error that lists the columns.
func (t *Table) fault(cause, remedy string) error {
	if t.Line == 0 {
		return &diag.Fault{Cause: fmt.Sprintf("%s; the table has %d columns and no header that Crosstalk knows", cause, len(t.Names)),
			Remedy: remedy + ", counting from 1, or add a header such as id,reference,hypothesis"}
	}
	return &diag.Fault{Line: t.Line, Cause: cause + "; the columns are " + diag.QuoteAll(t.Names), Remedy: remedy}
}

// findID returns the column of ids: one with a usual name, else one of paths to
// audio, else the first if its name or its content suits.
func (t *Table) findID(taken []int) int {
	names := slices.Concat([]string{"id"}, idNames)
	if t.PathsFirst {
		names = slices.Concat(idNames, []string{"id"})
	}
	for _, name := range names {
		if i := indexOf(t.Names, name); i >= 0 && !slices.Contains(taken, i) && len(t.Rows) > 0 && t.Rows[0].Has(i) &&
			(name != "utterance" || !t.isWordy(i)) {
			return i
		}
	}
	if i := t.AudioColumn(); i >= 0 {
		return i
	}
	if len(t.Names) < 2 || slices.Contains(taken, 0) || t.isWordy(0) || roleOf(t.Names[0]) > notText {
		return -1
	}
	times := timing.FindFields(t.Names)
	if t.Line == 0 || times.Start.Index < 0 && indexOf(t.Names[:1], speakerNames...) < 0 && t.isUnique(0) && t.share(0, isDecimal) == 0 {
		return 0
	}
	return -1
}

func (t *Table) isUnique(column int) bool {
	seen := map[string]bool{}
	for _, r := range t.Rows {
		seen[r.Get(column)] = true
	}
	return len(seen) == len(t.Rows) && !seen[""]
}

func isDecimal(cell string) bool {
	_, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil && strings.ContainsAny(cell, ".,")
}

// classify sorts the columns that are still free by their roles. Of several in
// one role, the normalised copies are left out.
func (c *chooser) classify(taken []int) {
	for i, name := range c.Names {
		r := roleOf(name)
		if timing.Fold(name) == "utterance" {
			r = text
		}
		isNested := slices.ContainsFunc(c.sample(), func(row Row) bool { return i < len(row.Cells) && row.Cells[i] == Nested })
		if r != notText && !isNested && !slices.Contains(taken, i) && !slices.Contains(c.used(), i) && c.share(i, isDecimal) < 0.5 && !c.isCount(i) {
			c.byRole[r] = append(c.byRole[r], i)
		}
	}
	for r, columns := range c.byRole {
		if plain := slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return isVariant(c.Names[i]) }); len(plain) > 0 {
			c.byRole[r] = plain
		}
	}
	rank := func(i int) uint { return uint(slices.Index(textNames, timing.Fold(c.Names[i]))) } // -1 comes last
	sorting.Stable(c.byRole[text], func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
}

// isCount reports a column such as "ref_words" that holds whole numbers. One that
// is named just "text" or "hypothesis" may hold spoken digits.
func (t *Table) isCount(column int) bool {
	words := wordsOf(t.Names[column])
	return len(words) > 1 && hasAny(words, countWords) && t.share(column, func(cell string) bool { return strings.Trim(cell, "0123456789") == "" }) == 1
}

var countWords = strings.Fields("words word tokens chars characters len length count size errors n")

// used lists the columns that have been given a use so far.
func (c *chooser) used() []int {
	used := append([]int{c.ID, c.Speaker, c.Recording}, c.Texts...)
	if c.Times.Start.Index >= 0 {
		used = append(used, c.Times.Start.Index, c.Times.End.Index, c.Times.Duration.Index)
	}
	return used
}

func (c *chooser) noteUnread() {
	var unread []string
	for i, name := range c.Names {
		if !slices.Contains(c.used(), i) && c.share(i, func(string) bool { return true }) > 0 {
			unread = append(unread, cmp.Or(name, strconv.Itoa(i+1)))
		}
	}
	c.notes.SkipNamed("column", unread)
}

// AudioColumn returns the column of paths to audio, or -1.
func (t *Table) AudioColumn() int {
	for i := range t.Names {
		if t.share(i, IsAudioPath) > 0.5 {
			return i
		}
	}
	return indexOf(t.Names, "audiofilepath", "audiopath", "wavpath")
}

// Others lists the columns that hold something else than ids, paths, speakers, times and texts.
func (c Columns) Others(t *Table) (others []int) {
	used := []int{c.ID, c.Speaker, c.Recording, c.Texts[0], c.Times.Start.Index, c.Times.End.Index, c.Times.Duration.Index, t.AudioColumn()}
	for i, name := range t.Names {
		isText := roleOf(name) == system && t.share(i, isDecimal) < 0.5 && !t.isCount(i) || t.isWordy(i) && t.resembles(i, c.Texts[0])
		if !slices.Contains(used, i) && !isText && t.share(i, func(string) bool { return true }) > 0 {
			others = append(others, i)
		}
	}
	return others
}
