package ui

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/review"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// Describe returns one line about a word: its alignment, cost, time and confidence.
func (c *Context) Describe(w *model.Word) string {
	parts := []string{wording.Quote(w.String()), "not in the alignment"}
	if l := cmp.Or(w.Lead, w).Link; l != nil {
		parts = []string{wording.Quote(wording.LinkText(l)), c.StyleOf(l.Kind).Name, c.costText(l)}
		parts = append(parts, c.attribution(l)...)
		if l.Kind != score.Correct && l.Kind != score.SpeakerError && review.Apart(l) {
			parts = append(parts, "far apart in time, so t inserts the word")
		}
	}
	if !c.Model.Untimed {
		times := wording.Clock(w.At.Start, 2) + "–" + wording.Clock(w.At.End, 2)
		if w.Estimated {
			times += " (estimated)"
		}
		parts = append(parts, times)
	}
	for _, side := range []*model.Word{w, w.Partner()} {
		if side != nil && side.HasConfidence {
			parts = append(parts, fmt.Sprintf("confidence %.2f", side.Confidence))
		}
	}
	return strings.Join(parts, " · ")
}

// costText returns a link's cost, with its parts if they are known and few.
func (c *Context) costText(l *model.Link) string {
	text := "cost " + wording.Cost(l.Group.Steps[l.Step].Cost)
	if x := c.Explanation; x.Of(l) && len(x.Parts) > 1 {
		var terms []string
		for _, part := range x.Parts {
			if part.Cost != 0 {
				terms = append(terms, strings.ToLower(part.Name)+" "+wording.Cost(part.Cost))
			}
		}
		if len(terms) > 0 && len(terms) <= 3 {
			text += " (" + strings.Join(terms, ", ") + ")"
		}
	}
	if was := c.Docs.FormerLink(l); was != "" {
		text += " · " + was
	}
	return text
}

// attribution says which speakers a link's words belong to, if the metric depends on
// that.
func (c *Context) attribution(l *model.Link) []string {
	switch metric := c.Docs.Metric(); {
	case l.Kind == score.SpeakerError:
		heard, mapped := c.Docs.HeardSpeaker(l)
		if !mapped {
			heard = cmp.Or(l.Hyp.Segment.Speaker, "someone") + ", who is mapped to nobody"
		}
		return []string{"said by " + l.Ref.Segment.Speaker + ", given to " + heard}
	case l.Ref != nil && l.Hyp != nil && l.Hyp.Segment.Speaker != "" && (metric == score.TCORCWER || metric == score.ORCWER):
		return []string{"its segment was assigned to " + l.Hyp.Segment.Speaker}
	case l.Ref != nil && l.Hyp != nil && l.Ref.Segment.Speaker != "" && (metric == score.DITCPWER || metric == score.DICPWER):
		return []string{"the hypothesis's segment was assigned to " + l.Ref.Segment.Speaker}
	}
	return nil
}
