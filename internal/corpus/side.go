package corpus

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/internal/merge"
)

// ErrSameID is in the error for a table in which an id comes twice. If the ids are
// the names of audio files, format.Options.WholePaths may tell them apart.
var ErrSameID = errors.New("an id comes twice")

// side is a reader, with the place of each id that it has given so far.
type side struct {
	*reader
	// places holds, by the number of an id, its line in all the files together.
	places pages[uint32]
	// starts holds the lines before each file, and last is the latest place.
	starts []int
	last   int
}

// note records the place of the current block's utterance, and refuses an id that comes twice.
func (s *side) note(number int, u *format.Utterance) error {
	for len(s.starts) <= s.current.file {
		s.starts = append(s.starts, s.last)
	}
	name := s.source.Paths[s.current.file]
	s.last = s.starts[s.current.file] + u.Line
	if number >= mostIDs || int64(s.last) > math.MaxUint32 {
		return &format.Error{File: name, Line: u.Line, Cause: "there are more than the limit of 2 billion utterances", Remedy: "score them in parts, and add the counts"}
	}
	place := s.places.at(number)
	if *place == 0 {
		*place = uint32(s.last)
		return nil
	}
	file, _ := slices.BinarySearch(s.starts, int(*place))
	other, line := s.source.Paths[file-1], int(*place)-s.starts[file-1]
	switch {
	case s.first.texts[0].Source.Column != "": // the whole table may show that the ids are in another column
		return readWhole(name, "%w: %q is on its line %d, and on line %d of %s", ErrSameID, u.ID, u.Line, line, other)
	case other != name:
		return merge.Twice(name, u.Line, u.ID, other)
	}
	return &format.Error{File: name, Line: u.Line, Cause: fmt.Sprintf("the id %q is on line %d too", u.ID, line), Remedy: "give each utterance an id of its own"}
}
