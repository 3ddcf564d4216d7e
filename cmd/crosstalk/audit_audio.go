package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordtimes"
)

// listener aligns texts with their sound for an audit. It passes over a recording
// without sound, and tells of it afterwards.
type listener struct {
	aligner *forced.Aligner
	files   *audioFiles
	ref     *transcript.Transcript
	// passes is how often the audit aligns each segment at most.
	passes, done int
	progress     func(done, total int)

	// clip is the sound of the recording that was heard last.
	clip      *audio.Clip
	recording string
	// heard reports that some segment was aligned. faults holds the first one of each recording.
	heard        bool
	faults       []error
	failed, seen map[string]bool
}

func (l *listener) align(ctx context.Context, segments []transcript.Segment) (results []forced.Result, err error) {
	if l.failed == nil {
		l.failed, l.seen, l.files.recordings = map[string]bool{}, map[string]bool{}, recordingsOf(l.ref)
	}
	id := cmp.Or(wordtimes.RecordingOf(&segments[0]), fileStem(l.ref.Name))
	if l.clip == nil || id != l.recording {
		l.recording = id
		l.clip, err = l.files.clipOrPart(ctx, id)
	}
	if err != nil {
		l.note(err)
		return nil, ctx.Err()
	}
	results, err = l.aligner.Align(ctx, segments, wordtimes.Sound{Clip: l.clip}, func(done, _ int) {
		if l.progress != nil {
			l.progress(l.done+done, l.passes*len(l.ref.Segments))
		}
	})
	isFirst := !l.seen[id] // later requests have other texts than the reference's
	l.seen[id], l.done = true, l.done+len(segments)
	for _, r := range results {
		l.heard = l.heard || r.Err == nil
		if r.Err != nil && isFirst {
			l.note(fmt.Errorf("%s: %w", id, r.Err))
		}
	}
	return results, err
}

func recordingsOf(t *transcript.Transcript) (names []string) {
	for i := range t.Segments {
		names = append(names, wordtimes.RecordingOf(&t.Segments[i]))
	}
	return slices.Compact(names)
}

func (l *listener) note(err error) {
	if !l.failed[l.recording] {
		l.failed[l.recording], l.faults = true, append(l.faults, err)
	}
}

// check returns a warning if some sound could not be used. It returns an error instead if
// none could, and the files are at fault or there is no other evidence.
func (l *listener) check(hasSystems bool) (warnings []string, err error) {
	switch {
	case len(l.faults) == 0:
		return nil, nil
	case !l.heard && (!hasSystems || l.done == 0):
		return nil, l.faults[0]
	}
	return []string{fmt.Sprintf("the sound of %d of the recordings or utterances was not used, or not all of it; the first: %v", len(l.faults), l.faults[0])}, nil
}
