package workspace

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Search finds words and phrases on both sides of the current recording, or of a set of clips.
type Search struct {
	ws    *Workspace
	query string
	// found holds the first word of each match, in order of time.
	found []*model.Word
	stale bool
}

func (sr *Search) clear() { *sr = Search{ws: sr.ws} }

func (sr *Search) invalidate() { sr.stale = true }

// Matches returns the first word of each match, in order of time.
func (sr *Search) Matches() []*model.Word {
	if !sr.stale {
		return sr.found
	}
	sr.found, sr.stale = nil, false
	terms := strings.Fields(normalize.Fold(sr.query))
	for _, lane := range sr.ws.Model.Lanes {
		for i := 0; len(terms) > 0 && i+len(terms) <= len(lane.Words); i++ {
			if startsWith(lane.Words[i:], terms) {
				sr.found = append(sr.found, lane.Words[i])
			}
		}
	}
	sorting.Stable(sr.found, func(a, b *model.Word) int { return cmp.Compare(a.At.Start, b.At.Start) })
	return sr.found
}

// startsWith matches terms word for word. The last term may be only the start of a
// word.
func startsWith(words []*model.Word, terms []string) bool {
	for i, term := range terms {
		text := normalize.Fold(words[i].Text)
		if text != term && (i < len(terms)-1 || !strings.HasPrefix(text, term)) {
			return false
		}
	}
	return true
}

// Prompt asks what to find.
func (sr *Search) Prompt() {
	p := sr.ws.Prompts.Start("Find", sr.query, "Type a word, the start of a word, or a phrase.")
	p.hint = func(text string) string {
		sr.query, sr.stale = text, true
		if sr.ws.Docs.clips.shown {
			return "Found " + wording.Count(len(sr.Matches()), "time") + " in this clip. Enter searches all listed clips."
		}
		return "Found " + wording.Count(len(sr.Matches()), "time") + " in this recording."
	}
	p.Accept = func(text string) error {
		p.hint(text)
		if text != "" && len(sr.Matches()) == 0 && sr.ws.Docs.clips.shown {
			entered := sr.enterClip(1)
			if !entered {
				return errors.New("that text was not found in the listed clips")
			}
			return nil
		}
		if text != "" && len(sr.Matches()) == 0 {
			return errors.New("that text was not found in this recording")
		}
		sr.Step(1)
		return nil
	}
}

// Step goes to the next or previous match, and wraps around at the ends.
func (sr *Search) Step(by int) {
	found := sr.Matches()
	i := StepFrom(len(found), slices.Index(found, sr.ws.Selection.Word()), by, func(i int) bool { return found[i].At.Start >= sr.ws.Selection.Cursor })
	if i < 0 {
		entered := sr.enterClip(by)
		found = sr.Matches()
		if entered || len(found) == 0 {
			return
		}
	}
	if i < 0 && by < 0 {
		i = len(found) - 1
	}
	i = max(i, 0)
	sr.ws.Select.GoToWord(found[i])
	sr.ws.Status.Say("%s: %d of %d. F3 finds the next.", wording.Quote(sr.query), i+1, len(found))
}

// enterClip goes to the first match in the next listed clip that has one, or to the last in
// the previous one.
func (sr *Search) enterClip(by int) bool {
	s, terms := sr.ws.Clips.State(), strings.Fields(normalize.Fold(sr.query))
	if !s.On() || len(terms) == 0 {
		return false
	}
	return sr.ws.Clips.seek(by, true, func(clip int) bool { return s.Says(clip, terms) }, func() bool {
		found := sr.Matches()
		if len(found) == 0 {
			return false
		}
		match := found[0]
		if by < 0 {
			match = found[len(found)-1]
		}
		sr.ws.Select.GoToWord(match)
		sr.ws.Status.Say("%s: in clip %s. F3 finds the next.", wording.Quote(sr.query), s.Clips[sr.ws.Clips.State().Current].ID)
		return true
	})
}
