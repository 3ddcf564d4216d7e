// Package transcript is the model that every format is read into: segments of
// speech whose words form a directed acyclic graph. The segments of one
// speaker, in order of time, are that speaker's stream.
package transcript

// Transcript is a reference or a system's output, for any number of recordings.
type Transcript struct {
	// Name is the file's name, for messages and reports.
	Name string
	// Segments are in file order, which need not be the order of time.
	Segments []Segment
	// Source is the file that was read. With it, a writer of the same format
	// keeps comments and unchanged lines as they were.
	Source Source
	// Warnings tell of anything doubtful that the reader met.
	Warnings []string
	// Unread describes the text of the file that was not taken as speech, such
	// as a title, other columns or other tiers.
	Unread []string
}

// Source is a file as it was found.
type Source struct {
	Format string
	// Data must not be changed in place, since the texts of words may share its memory.
	Data []byte
	// Tier is the tier that was asked for, in a format that has tiers.
	Tier string
	// Column is the column that the words were read from, if the file is a table.
	Column string
}

// Region is a span of one channel of a recording, as a UEM file lists them.
type Region struct {
	Recording, Channel string
	Span
}

// Recordings returns the recording ids in order of first appearance.
func (t *Transcript) Recordings() []string {
	var ids []string
	seen := map[string]bool{}
	for i := range t.Segments {
		if id := t.Segments[i].Recording; !seen[id] {
			seen[id] = true
			ids = append(ids, id)
		}
	}
	return ids
}
