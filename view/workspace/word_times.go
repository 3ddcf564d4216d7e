package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/internal/wordtimes"
	"github.com/crosstalk-asr/crosstalk/view/model"
)

const (
	// wordTimesBatch is how much speech is aligned before the result is shown.
	wordTimesBatch = 45 * transcript.Second
	// voiceSample is how much of a speaker the aligner should hear, to adapt to their microphone.
	voiceSample = 8 * transcript.Second
)

// WordTimes finds, by forced alignment in the background, the times of the reference's
// words that have none. The times only place the words in the model. They become part of
// the reference when the user keeps them.
type WordTimes struct {
	ws  *Workspace
	job Derived[int, []forced.Result]
	// setup is what found and aligned are valid for.
	setup alignerSetup
	// found holds, by ID, the times of the words that fit the sound. After an edit
	// the other words of the segment keep theirs, until it is aligned again.
	found map[int32]transcript.Span
	// aligned holds, by ID, each segment as it was last aligned.
	aligned map[int32]segmentVersion
	// checked is a model in which nothing is left to align.
	checked *model.Timeline
	// failed reports that the aligner could not be loaded.
	failed bool
}

type alignerSetup struct {
	docs *Documents
	clip *audio.Clip
	// lexicon is the text of the user's lexicon.
	lexicon string
	english bool
}

// segmentVersion changes with every edit, since an edit copies the segment's words.
type segmentVersion struct {
	words   *transcript.Item
	span    transcript.Span
	channel string
}

func versionOf(s *transcript.Segment) segmentVersion {
	return segmentVersion{&s.Items[0], s.Span, s.Channel}
}

func (wt *WordTimes) currentSetup() alignerSetup {
	docs := wt.ws.Docs
	return alignerSetup{docs, docs.Clip(), docs.Settings.Lexicon.Text, docs.Settings.IsEnglish()}
}

// times returns the times that were found in the current audio.
func (wt *WordTimes) times() map[int32]transcript.Span {
	if wt.setup != wt.currentSetup() {
		return nil
	}
	return wt.found
}

// Want starts to align the next batch of segments, unless one is under way. Those
// nearest to the times in sight come first.
func (wt *WordTimes) Want(inSight ...transcript.Time) {
	if setup := wt.currentSetup(); setup != wt.setup {
		wt.job.Stop()
		wt.setup, wt.checked, wt.failed = setup, nil, false
		wt.found, wt.aligned = map[int32]transcript.Span{}, map[int32]segmentVersion{}
	}
	if wt.setup.clip == nil || !wt.setup.english || wt.failed || wt.job.pending() || wt.checked == wt.ws.Model {
		return
	}
	batch, samples := wt.nextBatch(inSight)
	if len(batch) == 0 {
		wt.checked = wt.ws.Model
		return
	}
	own, finder, sound := wt.ws.Docs.Settings.Lexicon, wt.ws.host.WordFinder(), wordtimes.Sound{Clip: wt.setup.clip}
	request := wordtimes.Request{Segments: slices.Concat(batch, samples), LexiconName: own.Name, LexiconText: own.Text}
	wt.job.Want(&wt.ws.Jobs, wt.job.of+1, func(ctx context.Context) ([]forced.Result, error) {
		return finder.Find(ctx, request, sound)
	}, func() { wt.arrived(batch) })
}

func hasExactTimes(s *model.Segment) bool { return s.Timed && !s.Approximate }

func (wt *WordTimes) isWaiting(s *model.Segment) bool {
	if s.Ignore || len(s.Items) == 0 || wt.aligned[s.ID] == versionOf(s.Segment) {
		return false
	}
	return wordtimes.LacksTimes(s.Segment)
}

// nextBatch returns the segments to align, and others that only let the aligner
// hear enough of their speakers.
func (wt *WordTimes) nextBatch(inSight []transcript.Time) (batch, samples []transcript.Segment) {
	text := wt.ws.Model.Text
	if slices.ContainsFunc(text, func(s *model.Segment) bool { return !hasExactTimes(s) && wt.isWaiting(s) }) {
		return wt.looseSegments(), nil
	}
	if !slices.ContainsFunc(text, wt.isWaiting) {
		return nil, nil
	}
	distance := func(s *model.Segment) transcript.Time {
		least := 1000 * transcript.Hour
		for _, t := range inSight {
			least = min(least, model.Distance(s.At, t))
		}
		return least
	}
	nearest := sorting.SortedStable(slices.Values(text), func(a, b *model.Segment) int { return cmp.Compare(distance(a), distance(b)) })
	var total transcript.Time
	var others []*model.Segment
	heard := map[*model.Lane]transcript.Time{}
	for _, s := range nearest {
		if total < wordTimesBatch && wt.isWaiting(s) {
			batch, total = append(batch, *s.Segment), total+s.At.Duration()
			heard[s.Lane] += s.At.Duration()
		} else if hasExactTimes(s) && len(s.Items) > 0 {
			others = append(others, s)
		}
	}
	for _, s := range others {
		if length, wanted := heard[s.Lane]; wanted && length < voiceSample {
			samples = append(samples, *s.Segment)
			heard[s.Lane] += s.At.Duration()
		}
	}
	return batch, samples
}

// looseSegments returns the segments without exact times, in the order of the file.
// They can be aligned only together.
func (wt *WordTimes) looseSegments() (loose []transcript.Segment) {
	for _, s := range wt.ws.Docs.Ref().Segments {
		if shown := wt.ws.Model.Segment(s.ID); shown != nil && !hasExactTimes(shown) && len(s.Items) > 0 {
			loose = append(loose, s)
		}
	}
	return loose
}

func (wt *WordTimes) arrived(batch []transcript.Segment) {
	if wt.setup != wt.currentSetup() {
		return
	}
	if wt.job.Err != nil {
		wt.failed = true
		wt.ws.Status.Say("The times of words stay estimated: %v.", wt.job.Err)
		return
	}
	// Text without times may not be that of this audio at all. A few words then fit by chance.
	found, guessed := wordtimes.Alignment{Results: wt.job.Value}.Count()
	trusted := batch[0].Timed || found > guessed
	for i := range batch {
		s, words := &batch[i], wt.job.Value[i].Words
		wt.aligned[s.ID] = versionOf(s)
		for n, w := range slices.Collect(s.Words())[:len(words)] {
			delete(wt.found, w.ID)
			if trusted && words[n].Status == forced.Found {
				wt.found[w.ID] = words[n].Span
			}
		}
	}
	wt.ws.rebuild()
}

// Keep writes the found times into the reference, as one change.
func (wt *WordTimes) Keep() {
	if wt.job.pending() {
		wt.ws.Status.Say("The times of words are still being found. Try again in a moment.")
		return
	}
	applied := wt.ws.Edits.Apply(wt.ws.Doc().SetWordTimes(wt.times()))
	if applied {
		wt.ws.Status.Say("The found times are now part of the reference. Export it as CTM or RTTM to keep them in a file.")
	}
}
