package sclite

import (
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
)

// pairByPause pairs two ctm files. It cuts each channel into pieces of some
// fifty words, where both sides pause.
func (j *job) pairByPause(ref, hyp *transcript.Transcript) error {
	tracks, heard, err := j.pairTracks(ref, hyp)
	if err != nil {
		return err
	}
	detail := aligned.Detail{RefTimes: true, HypTimes: true}
	var cuts cutter
	for _, t := range tracks {
		cuts.refLengths = appendLengths(cuts.refLengths, t.items())
		detail.RefConfidence = detail.RefConfidence || hasConfidence(t.items())
		detail.HypConfidence = detail.HypConfidence || hasConfidence(heard[t.place])
	}
	for i, t := range tracks {
		if i == 0 || t.file != tracks[i-1].file {
			j.tell(&j.progress, "    Performing %s alignments for file '%s'.\n", map[bool]string{false: "Word", true: "Time-mediated"}[j.byTime], t.file)
		}
		speaker := j.system.Speaker(t.file + "-" + t.channel)
		for a, b := t.items(), heard[t.place]; len(a)+len(b) > 0; {
			m, n := cuts.next(a, b, reach)
			id := fmt.Sprintf("(%s-%04d)", speaker.ID, len(speaker.Paths))
			j.add(speaker, aligned.Path{ID: id, File: t.file, Channel: t.channel, Detail: detail}, a[:m], b[:n])
			a, b, cuts.hypLines = a[m:], b[n:], cuts.hypLines+linesOf(b[:n])
		}
	}
	return nil
}
