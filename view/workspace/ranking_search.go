package workspace

import (
	"context"
	"slices"
	"time"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/audit"
	"github.com/crosstalk-asr/crosstalk/core/forced"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/wordform"
	"github.com/crosstalk-asr/crosstalk/internal/wordtimes"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// newSearch returns the work of finding the spots of the reference as it is now.
func (rk *Ranking) newSearch(order Order) func(context.Context) (*review.Ranker, error) {
	progress, find := progressOf(rk.ws.Doc()), review.Disputes
	ranker := &review.Ranker{Systems: len(rk.ws.Docs.Systems), Earlier: rk.rank.Value.Decisions, KeptBefore: map[*review.Spot]bool{}}
	if order == ByMistakes {
		find = rk.newAudit()
	}
	return func(ctx context.Context) (_ *review.Ranker, err error) {
		ranker.Spots, err = find(ctx, progress.Ref)
		if err != nil {
			return nil, err
		}
		for _, s := range ranker.Spots {
			if progress.IsKept(s) {
				ranker.KeptBefore[s] = true
			}
		}
		return ranker, nil
	}
}

func (rk *Ranking) newAudit() func(context.Context, *transcript.Transcript) ([]*review.Spot, error) {
	ws := rk.ws
	settings, data, common := ws.Docs.Settings, ws.Costs.Data(), rk.common
	systems := slices.DeleteFunc(ws.Docs.Hypotheses(), hasOnlyTurns)
	var opt audit.Options
	scoring, err := ws.Scorer.Options()
	if rk.isListening() && settings.IsEnglish() {
		opt.Align = rk.newAligner(min(2, 1+len(systems)))
	}
	return func(ctx context.Context, ref *transcript.Transcript) ([]*review.Spot, error) {
		if err != nil {
			return nil, err
		}
		// Without the word lists, as in a page that is offline, the audit is only a little worse.
		opt.Scoring = scoring
		opt.Lexicons, _ = data.Lexicons.Get(ctx, data.Asset, settings.Lexicon.Name, settings.Lexicon.Text)
		if settings.IsEnglish() {
			opt.Common, _ = common.Get(struct{}{}, func() (map[string]bool, error) { return wordform.CommonWords(data.Asset) })
		} else {
			opt.Lexicons = opt.Lexicons[:max(0, len(opt.Lexicons)-1)]
		}
		result, err := audit.Run(ctx, ref, systems, opt)
		if err != nil {
			return nil, err
		}
		return review.Findings(ctx, ref, result)
	}
}

// newAligner returns forced alignment with whatever sound is open. The audit hears each segment
// a number of times.
func (rk *Ranking) newAligner(passes int) func(context.Context, []transcript.Segment) ([]forced.Result, error) {
	ws, host := rk.ws, rk.ws.host
	own, finder, soundOf := ws.Docs.Settings.Lexicon, host.WordFinder(), ws.soundSource()
	rk.toHear = passes * len(ws.Docs.Ref().Segments)
	heard, told := 0, time.Now()
	return func(ctx context.Context, segments []transcript.Segment) ([]forced.Result, error) {
		heard += len(segments)
		if n := heard; time.Since(told) > 500*time.Millisecond {
			told = time.Now()
			host.Post(func() {
				rk.heard = n
				ws.notify(ListChanged{})
				host.Changed()
			})
		}
		clip, _ := soundOf(ctx, wordtimes.RecordingOf(&segments[0])) // the table of clips shows what is wrong with a file
		if clip == nil {
			return nil, ctx.Err()
		}
		return finder.Find(ctx, wordtimes.Request{Segments: segments, LexiconName: own.Name, LexiconText: own.Text}, wordtimes.Sound{Clip: clip})
	}
}

// soundSource returns a function that any goroutine may call for the sound of a recording or a clip, or nil.
func (ws *Workspace) soundSource() func(ctx context.Context, name string) (*audio.Clip, error) {
	if r := ws.Clips.sounds.reader; r != nil {
		// A reader of its own does not push the current clip out of memory.
		return (&clipReader{host: r.host, clipSource: r.clipSource, opened: r.opened}).recording
	}
	sounds, alone := slices.Clone(ws.Docs.sounds), ws.Docs.clips.set == nil || len(ws.Docs.clips.set.Clips) == 1
	return func(_ context.Context, name string) (*audio.Clip, error) {
		for _, s := range sounds {
			if s.recording == name || alone {
				return s.clip, nil
			}
		}
		return nil, nil
	}
}
