package audit

import (
	"fmt"

	"github.com/crosstalk-asr/crosstalk/internal/evidence"
)

// Reasons says in plain words what speaks for the finding. It gives one reason at least.
func (f *Finding) Reasons() []string {
	if f.candidate.Kind == evidence.SoundAlone {
		return soundReasons(f.candidate)
	}
	c, v := f.candidate, &f.candidate.Values
	var reasons []string
	add := func(holds bool, format string, args ...any) {
		if holds {
			reasons = append(reasons, fmt.Sprintf(format, args...))
		}
	}
	add(c.Voters > 1, "%s", support(c))
	add(c.HasConfidence && c.Confidence >= 0.8, "the recogniser is %.0f%% sure", 100*c.Confidence)
	add(v[evidence.FitsBetter] > 0.7, "the suggestion fits the audio better")
	add(c.Unknown != "", "“%s” is not in the lexicon", c.Unknown)
	add(v[evidence.SameLetters] > 0, "only spaces or punctuation differ")
	add(v[evidence.SameLetters] == 0 && v[evidence.SameSound] > 0, "the two sound the same")
	add(v[evidence.SameLetters] == 0 && v[evidence.SoundsUnlike] > 0 && v[evidence.SoundsUnlike] < 0.25, "the two sound alike")
	add(v[evidence.Adds] > 0 && len(c.Heard) > 2, "%d words in a row are missing", len(c.Heard))
	add(c.Unknown == "" && v[evidence.Unconfirmed] > 0 && v[evidence.NewUnconfirmed] == 0 && len(c.Heard) > 0, "the reference's word is confirmed nowhere else")
	add(v[evidence.NewFluent] > 1 && v[evidence.Fluent] <= 0, "the suggested phrase occurs elsewhere")
	add(c.Repeats > 1, "the same difference occurs in %d other places", c.Repeats)
	add(v[evidence.ClipMistakes] > 0.7, "other words nearby are likely wrong too")
	add(reasons == nil, "%s", support(c))
	add(v[evidence.FitsBetter] < -0.7, "but the reference fits the audio better")
	return reasons
}

// support says which systems have the suggestion.
func support(c *evidence.Candidate) string {
	text := fmt.Sprintf("%d of %d systems agree", c.InFavour, c.Voters)
	switch {
	case c.Voters <= 1 && len(c.Ref) == 0:
		return "the system has more words here"
	case c.Voters <= 1 && len(c.Heard) == 0:
		return "the system has nothing here"
	case c.Voters <= 1:
		return "the system has other words here"
	case c.InFavour <= 1:
		text = fmt.Sprintf("1 of %d systems has this", c.Voters)
	case c.InFavour == 2 && c.Voters == 2:
		text = "both systems agree"
	case c.InFavour == c.Voters:
		text = fmt.Sprintf("all %d systems agree", c.Voters)
	}
	switch {
	case c.InFavour < c.Voters && c.Values[evidence.BestGain] >= 1:
		text += " (the one with the best record does)"
	case c.InFavour > 1 && c.Independent < 1.2:
		text += " (but they are much alike)"
	}
	return text
}

func soundReasons(c *evidence.Candidate) (reasons []string) {
	v := &c.Values
	add := func(holds bool, reason string) {
		if holds {
			reasons = append(reasons, reason)
		}
	}
	add(c.Uncovered > 0, fmt.Sprintf("no word covers %.1f s of speech", c.Uncovered.Seconds()))
	add(v[evidence.Skipped] > 0, "the word is not found in the audio")
	add(v[evidence.Misfit] > 1, "the word fits the audio poorly")
	add(v[evidence.BesideSpeech] > 0, "there is speech beside it that no word covers")
	add(v[evidence.Squeezed] > 0.5, "the audio leaves it very little time")
	add(v[evidence.Stretched] > 0.5, "it lasts so long that a word may be missing")
	add(reasons == nil, "the words here fit the audio worse than usual")
	add(v[evidence.Disputed] > 0.5, "the systems have something else here too")
	return reasons
}
