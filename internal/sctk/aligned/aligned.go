// Package aligned holds a system's alignments as SCTK's programs pass them to
// each other, their SGML form and their sums.
package aligned

// Word is one side of a step.
type Word struct {
	// Text is as it is printed, with the parentheses of an optional word. It is
	// empty across from an optional word that was left out.
	Text string
	// Tags are the two that may follow the text, each after a semicolon.
	Tags       [2]string
	Start, End float64
	Confidence float64
	Speaker    string
}

// The kinds of step.
const (
	Correct      = 'C'
	Substitution = 'S'
	Deletion     = 'D'
	Insertion    = 'I'
)

// Step pairs two words. A deletion has no Hyp, and an insertion no Ref.
type Step struct {
	Ref, Hyp *Word
	Kind     byte
	// WrongSpeaker marks a substitution that is the right word.
	WrongSpeaker bool
}

// Detail says what is known of a path's words, besides their text.
type Detail struct{ RefTimes, HypTimes, RefConfidence, HypConfidence, HypSpeakers bool }

// Path is the alignment of an utterance or a segment.
type Path struct {
	// ID has its parentheses, and Labels its angle brackets.
	ID, Labels    string
	File, Channel string
	// Sequence is the path's place among those of all speakers.
	Sequence int
	// Start and End are the segment's, if Timed.
	Start, End                       float64
	Timed, Characters, CaseSensitive bool
	Detail
	Steps []Step
}

// Speaker is the paths of one speaker.
type Speaker struct {
	ID    string
	Paths []*Path
}

// Label is a subset of segments that an STM file declares, or a category of them.
type Label struct {
	ID, Title, Description string
	// Category is the index of the latest category before a label, or -1.
	Category int
}

// System is the alignments of one hypothesis.
type System struct {
	Title, RefFile, HypFile, Date string
	// Fragments and Optional record the flags -F and -D.
	Fragments, Optional bool
	Labels, Categories  []Label
	// Speakers are in order of first appearance.
	Speakers []*Speaker

	byID map[string]*Speaker
}

// Speaker returns the speaker with an id, whom it adds if they are new.
func (s *System) Speaker(id string) *Speaker {
	if s.byID == nil {
		s.byID = map[string]*Speaker{}
	}
	if s.byID[id] == nil {
		s.byID[id] = &Speaker{ID: id}
		s.Speakers = append(s.Speakers, s.byID[id])
	}
	return s.byID[id]
}

// Paths returns the paths of all speakers, one speaker after another.
func (s *System) Paths() (paths []*Path) {
	for _, speaker := range s.Speakers {
		paths = append(paths, speaker.Paths...)
	}
	return paths
}
