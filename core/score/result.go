package score

import (
	"strconv"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Kind says what a step of an alignment did.
type Kind uint8

// The kinds of step. An optional word that is left out is Correct, with no
// word on the other side.
const (
	Correct Kind = iota
	Substitution
	Deletion
	Insertion
	// SpeakerError is the right word from the wrong speaker, under SAWER.
	SpeakerError
)

var kindNames = [...]string{"correct", "substitution", "deletion", "insertion", "speaker error"}

// String returns the kind's name, such as "substitution".
func (k Kind) String() string {
	if int(k) < len(kindNames) {
		return kindNames[k]
	}
	return "Kind(" + strconv.Itoa(int(k)) + ")"
}

// Step consumes a reference word, a hypothesis word or one of each. The words
// point into the transcripts that were scored; a missing one is nil.
type Step struct {
	Ref, Hyp *transcript.Word
	Cost     float64
	// RefStream and HypStream index the group's streams, or are -1.
	RefStream, HypStream int16
	Kind                 Kind
}

// Counts are the totals of any number of steps.
type Counts struct {
	RefWords, Correct, Substitutions, Deletions, Insertions int
	Cost                                                    float64
	SpeakerErrors                                           int
}

// Add returns the sum of c and o.
func (c Counts) Add(o Counts) Counts {
	return Counts{
		RefWords:      c.RefWords + o.RefWords,
		Correct:       c.Correct + o.Correct,
		Substitutions: c.Substitutions + o.Substitutions,
		Deletions:     c.Deletions + o.Deletions,
		Insertions:    c.Insertions + o.Insertions,
		Cost:          c.Cost + o.Cost,
		SpeakerErrors: c.SpeakerErrors + o.SpeakerErrors,
	}
}

// Errors returns the number of wrong steps.
func (c Counts) Errors() int { return c.Substitutions + c.Deletions + c.Insertions + c.SpeakerErrors }

// Rate returns errors per reference word; ok is false without a reference.
func (c Counts) Rate() (rate float64, ok bool) {
	if c.RefWords == 0 {
		return 0, false
	}
	return float64(c.Errors()) / float64(c.RefWords), true
}

// Group is a reference segment group, or an utterance, with its alignment.
type Group struct {
	// Recording and Channel are spelt as in the reference.
	Recording, Channel string
	// Utterance is set, and Span is not, when the sides were paired by id.
	Utterance string
	transcript.Span
	// RefStreams and HypStreams name the speakers.
	RefStreams, HypStreams []string
	// Overlap is the number of reference speakers in the group.
	Overlap int
	// Steps keep the order of every stream, and otherwise that of time.
	Steps []Step
	Counts
	// Exact reports that no alignment is cheaper. LowerBound is the proven
	// least cost.
	Exact      bool
	LowerBound float64

	plan        *plan
	opt         *Options
	provisional bool
}

// OverlapRow sums the groups with the same number of reference speakers. The
// Duration of the row for none includes all silence between groups.
type OverlapRow struct {
	Speakers, Groups int
	Duration         transcript.Time
	Counts
}

// SpeakerRow sums the steps of a reference speaker. Insertions is fractional
// because an insertion during overlap is shared among those who speak. Words
// inserted while nobody speaks are in a row whose Speaker is empty.
type SpeakerRow struct {
	Speaker                                     string
	RefWords, Correct, Substitutions, Deletions int
	Insertions                                  float64
	SpeakerErrors                               int
}

// RecordingRow sums the groups of a recording.
type RecordingRow struct {
	Recording string
	Counts
}

// Result is one system's alignment with the reference and all that follows
// from it.
type Result struct {
	// Name is the hypothesis's.
	Name string
	Counts
	Exact      bool
	LowerBound float64
	// Provisional reports that Options.SkipProof left out a part of the search,
	// which may lower the cost a little.
	Provisional bool
	// Oracle reports that the hypothesis is a lattice, so that the counts are
	// those of its best path.
	Oracle bool
	// PlacedCuts reports that hypothesis words had no times of their own, and
	// that a first pass chose among groups for them. Exact and LowerBound hold
	// for that choice.
	PlacedCuts bool
	// Settings are the conventions that made the result.
	Settings Settings
	// Groups holds the scored groups, by recording and then by time.
	Groups      []Group
	ByOverlap   []OverlapRow
	BySpeaker   []SpeakerRow
	ByRecording []RecordingRow
	// Mapping is that of the speakers, under SAWER, CPWER and TCPWER.
	Mapping []SpeakerPair
	// Flexible is the result under WER, if this one is under SAWER.
	Flexible *Result
	// Invariant is the result under DICPWER or DITCPWER, if this one is under CPWER or
	// TCPWER with Options.Recognition. It has the errors that remain if every hypothesis
	// segment has the right speaker.
	Invariant *Result
	Warnings  []string

	// inserted holds the speakers' shares of each group's insertions.
	inserted [][]float64
}

// Settings are the conventions of a result.
type Settings struct {
	Metric Metric
	// Collar is zero under a metric that has none.
	Collar transcript.Time
	// Cost names the cost model.
	Cost                   string
	Ties                   Ties
	CaseSensitive, Literal bool
	JoinCompounds          bool
	MaxOverlap             int
	// UEM reports that only listed regions were scored.
	UEM bool
	// ByID reports that utterances were paired by id and not by time.
	ByID bool
	TextSettings
}
