package stats

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
)

// System is a recogniser's alignments with the reference, wherever they came
// from. CompareResults makes them from scores.
type System struct {
	Name      string
	Sentences []Sentence
	// Speakers may be nil. They are then summed from the sentences.
	Speakers []score.SpeakerRow
}

// Sentence is the alignment of an utterance or of a segment group.
type Sentence struct {
	// ID pairs the sentence with another system's.
	ID, Speaker string
	Steps       []Step
}

// Step is a step of an alignment.
type Step struct {
	Kind score.Kind
	// Word is the reference word, or empty if the step has none. Stream tells
	// apart the speakers of a sentence that has several.
	Word, Stream string
}

// counts returns the reference words and the errors among steps.
func counts(steps []Step) (words, errors int) {
	for _, s := range steps {
		if s.Kind != score.Insertion {
			words++
		}
		if s.Kind != score.Correct {
			errors++
		}
	}
	return words, errors
}

// speakerRates returns the error rate of each speaker who has reference words.
func (s *System) speakerRates() map[string]float64 {
	words, errors := map[string]int{}, map[string]float64{}
	for _, row := range s.Speakers {
		words[row.Speaker] += row.RefWords
		errors[row.Speaker] += row.Errors()
	}
	for i := 0; s.Speakers == nil && i < len(s.Sentences); i++ {
		w, e := counts(s.Sentences[i].Steps)
		words[s.Sentences[i].Speaker] += w
		errors[s.Sentences[i].Speaker] += float64(e)
	}
	rates := map[string]float64{}
	for speaker, n := range words {
		if n > 0 {
			rates[speaker] = errors[speaker] / float64(n)
		}
	}
	return rates
}

// SpeakerRates are two systems' error rates on one speaker.
type SpeakerRates struct {
	Speaker string
	A, B    float64
}

func pairSpeakers(a, b *System) (rows []SpeakerRates) {
	ratesA, ratesB := a.speakerRates(), b.speakerRates()
	for _, speaker := range slices.Sorted(maps.Keys(ratesA)) {
		if rate, ok := ratesB[speaker]; ok {
			rows = append(rows, SpeakerRates{speaker, ratesA[speaker], rate})
		}
	}
	return rows
}

// pairSentences returns b's sentences in the order of a's.
func pairSentences(a, b *System) ([]Sentence, error) {
	var order [2][]string
	var byID [2]map[string]Sentence
	for side, system := range []*System{a, b} {
		byID[side] = make(map[string]Sentence, len(system.Sentences))
		for _, s := range system.Sentences {
			if _, twice := byID[side][s.ID]; twice {
				return nil, fmt.Errorf("%s has the utterance %s twice; give each its own id", system.Name, s.ID)
			}
			order[side], byID[side][s.ID] = append(order[side], s.ID), s
		}
	}
	paired := make([]Sentence, len(order[0]))
	for i, id := range order[0] {
		paired[i] = byID[1][id]
	}
	return paired, sameIDs("utterance", a.Name, b.Name, order[0], order[1])
}

// MismatchError says that two systems were not scored on the same speech.
type MismatchError struct {
	// Unit is "utterance" or "recording". Lacks is the system without IDs.
	Unit, Has, Lacks string
	IDs              []string
}

func (e *MismatchError) Error() string {
	return fmt.Sprintf("the systems were scored on different %ss: %s lacks %d that %s has (%s); run both on the same %[1]ss",
		e.Unit, e.Lacks, len(e.IDs), e.Has, ids.FirstFew(e.IDs))
}

func sameIDs(unit, nameA, nameB string, a, b []string) error {
	lacking := func(has, lacks string, own, among []string) error {
		seen := make(map[string]bool, len(among))
		for _, id := range among {
			seen[id] = true
		}
		e := &MismatchError{Unit: unit, Has: has, Lacks: lacks}
		for _, id := range own {
			if !seen[id] {
				e.IDs, seen[id] = append(e.IDs, id), true
			}
		}
		if e.IDs == nil {
			return nil
		}
		return e
	}
	return cmp.Or(lacking(nameA, nameB, a, b), lacking(nameB, nameA, b, a))
}
