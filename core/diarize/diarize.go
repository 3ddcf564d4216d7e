// Package diarize scores who spoke when, and finds the speech in a recording.
// It follows Tranter, Yu, Evermann and Woodland, "Generating and evaluating
// segmentations for automatic speech recognition of conversational telephone
// speech", and gives the figures of NIST's md-eval. docs/diarization.md states
// the conventions.
package diarize

import (
	"errors"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Options are the conventions of a score. The zero value scores all time, with
// no collar.
type Options struct {
	// Collar is the time left out on each side of every reference boundary.
	Collar transcript.Time
	// UEM, if not empty, lists the only regions to score.
	UEM []transcript.Region
	// ReferenceExtent scores a channel that the UEM does not list from the start
	// of its first reference turn to the end of its last, as md-eval does.
	ReferenceExtent bool
	// Unscored lists time that is left out as a collar is: it still counts for
	// the mapping of speakers. Its names are spelt as in the reference.
	Unscored []transcript.Region
	// SkipOverlap leaves out the time in which reference turns overlap.
	SkipOverlap bool
	// SpeechOnly takes all speakers of a channel as one: the segmentation score.
	SpeechOnly bool
	// Smooth and Pad refine each speaker's turns on both sides; see Refine.
	Smooth, Pad transcript.Time
	// SameIDs pairs recordings only by equal ids, as md-eval does. Otherwise sides
	// that have none in common pair if each holds one, or by the stems of the ids.
	SameIDs bool
	// Details asks for each channel's mistakes and turns.
	Details bool
}

// Times are the totals of any number of channels.
type Times struct {
	// Evaluated is the length of the region, and Scored what collars and
	// skipped overlap leave of it. The others are parts of the scored time.
	Evaluated, Scored transcript.Time
	// Speech is the time in which the reference has anyone speak. MissedSpeech
	// and FalseSpeech are the times in which only one side has.
	Speech, MissedSpeech, FalseSpeech transcript.Time
	// Speaker is the reference's speaking time, counted for each who speaks.
	// Miss, FalseAlarm and Confusion are counted in the same way.
	Speaker, Miss, FalseAlarm, Confusion transcript.Time
}

// Add returns the sum of t and o.
func (t Times) Add(o Times) Times {
	return Times{
		t.Evaluated + o.Evaluated, t.Scored + o.Scored,
		t.Speech + o.Speech, t.MissedSpeech + o.MissedSpeech, t.FalseSpeech + o.FalseSpeech,
		t.Speaker + o.Speaker, t.Miss + o.Miss, t.FalseAlarm + o.FalseAlarm, t.Confusion + o.Confusion,
	}
}

// Share returns part as a fraction of the speaker time; ok is false without any.
func (t Times) Share(part transcript.Time) (share float64, ok bool) {
	if t.Speaker == 0 {
		return 0, false
	}
	return float64(part) / float64(t.Speaker), true
}

// Rate returns the diarization error rate; ok is false without a reference.
func (t Times) Rate() (rate float64, ok bool) { return t.Share(t.Miss + t.FalseAlarm + t.Confusion) }

// Kind is a kind of mistake.
type Kind uint8

// The kinds of mistake.
const (
	Miss Kind = iota
	FalseAlarm
	Confusion
)

// Mistake is a stretch in which one speaker is wrong. Ref means nothing for a
// false alarm, nor Hyp for a miss. Where several speakers are wrong at once,
// the score says only how many are confused; they are paired in order of name.
type Mistake struct {
	transcript.Span
	Kind     Kind
	Ref, Hyp string
}

// Speaker is a reference speaker who talks in the region.
type Speaker struct {
	Name string
	// Partner is the system's speaker who is mapped to them, and Shared the time
	// in which both talk. If Shared is zero, there is none.
	Partner string
	Shared  transcript.Time
	// JER is the speaker's Jaccard error, under the mapping that is best for it.
	JER float64
}

// Voice is a speaker's turns, in order and apart.
type Voice struct {
	Name  string
	Turns []transcript.Span
}

// Channel is the score of one channel of a recording.
type Channel struct {
	// Recording and Channel are spelt as in the reference.
	Recording, Channel string
	Times
	Speakers []Speaker
	// Mistakes, in order of start, and the two sides as they were scored are
	// there if Details were asked for.
	Mistakes []Mistake
	Ref, Hyp []Voice
	// Region and ScoredRegion, there with Details too, are the spans whose
	// lengths are Evaluated and Scored.
	Region, ScoredRegion []transcript.Span
}

// JER returns the Jaccard error rate of the channel.
func (c *Channel) JER() (rate float64, ok bool) { return (&Result{Channels: []Channel{*c}}).JER() }

// Result is one system's score.
type Result struct {
	// Name is the hypothesis's.
	Name string
	Times
	Channels []Channel
	// FromWords reports that a side's turns were made from the times of words.
	FromWords bool
	Warnings  []string
}

// JER returns the Jaccard error rate: the mean over all reference speakers,
// with no collar and with overlap. ok is false if there are none.
func (r *Result) JER() (rate float64, ok bool) {
	n := 0
	for i := range r.Channels {
		for _, s := range r.Channels[i].Speakers {
			rate, n = rate+s.JER, n+1
		}
	}
	return rate / float64(max(n, 1)), n > 0
}

// Score compares the turns of hyp with those of ref. A turn is a segment or,
// where the file states none, a run of words that touch.
func Score(ref, hyp *transcript.Transcript, opt Options) (*Result, error) {
	if min(opt.Collar, opt.Smooth, opt.Pad) < 0 {
		return nil, errors.New("the collar, smoothing and padding cannot be negative")
	}
	pairs, warnings, err := pairUp(ref, hyp, &opt)
	if err != nil {
		return nil, err
	}
	result := &Result{Name: hyp.Name, Warnings: warnings}
	var s sweep
	for _, p := range pairs {
		c := s.score(p, &opt)
		result.Times, result.Channels = result.Add(c.Times), append(result.Channels, c)
		result.FromWords = result.FromWords || p.ref.fromWords || p.hyp.fromWords
	}
	return result, nil
}
