package workspace

import (
	"context"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/costdata"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/clips"
	"github.com/crosstalk-asr/crosstalk/view/doc"
	"github.com/crosstalk-asr/crosstalk/view/review"
)

// Order is the order of the review list.
type Order uint8

// The orders. All but ByTime list spots of the whole reference.
const (
	ByTime Order = iota
	ByMistakes
	ByDispute
)

// Ranking finds and ranks the spots of the whole reference, in the background. It audits the
// reference once, and then follows the edits. An audit after each edit would take the corrected
// text for a careful one, and doubt the mistakes that are left.
type Ranking struct {
	ws *Workspace
	// chosen is nil until the user has chosen an order.
	chosen *Order
	// disputed reports that the reference had alternations when it was opened.
	disputed, listen bool
	search           Derived[searchKey, *review.Ranker]
	rank             Derived[rankKey, ranked]
	// searched is the reference that the last search was started on, and searches counts the requests for a new one.
	searched *transcript.Transcript
	searches int
	// heard counts the segments that have been aligned with their sound, of toHear.
	heard, toHear int
	common        *costdata.Memo[struct{}, map[string]bool]

	rows []*review.Spot
	// last is the spot that was visited last. The rows up to it keep their order.
	last *review.Spot
	// stepWanted reports that the user has asked for the next spot before there was any.
	stepWanted bool
	offer      Offer
	// offered is the change that the offer would repeat.
	offered *doc.Change
}

type searchKey struct {
	docs             *Documents
	setups, searches int
	order            Order
	listen           bool
}

type rankKey struct {
	ranker  *review.Ranker
	last    *doc.Change
	filter  review.Filter
	listing clips.Listing
}

type ranked struct {
	review.Ranking
	// byWord holds the spots by the IDs of their words.
	byWord map[int32]*review.Spot
}

// RankedList is what the review list shows in any order but ByTime. Its methods only read.
type RankedList struct {
	Order Order
	// Disputed reports that ByDispute is on offer, and Listening that the sound counts as evidence.
	Disputed, Listening bool
	// Ready is false until the spots have been found and filtered. Searching reports that one is under way, and
	// Heard what share of the sound it has heard.
	Ready, Searching bool
	Heard            float64
	Err              error
	review.Ranking
	review.Progress
	byWord map[int32]*review.Spot
}

func (rk *Ranking) reset() {
	rk.search.Stop()
	rk.rank.Stop()
	*rk = Ranking{ws: rk.ws, common: new(costdata.Memo[struct{}, map[string]bool]), disputed: review.HasAlternations(rk.ws.Docs.Ref())}
}

// order is ByDispute by default if alternations are all that there is to review.
func (rk *Ranking) order() Order {
	switch {
	case rk.chosen != nil:
		return *rk.chosen
	case rk.disputed && len(rk.ws.Docs.Systems) == 0:
		return ByDispute
	}
	return ByTime
}

// State returns the list.
func (rk *Ranking) State() RankedList {
	l := RankedList{Order: rk.order(), Disputed: rk.disputed, Listening: rk.isListening(), Searching: rk.search.pending(), Err: rk.search.Err}
	l.Heard, l.Progress = float64(rk.heard)/float64(max(rk.toHear, 1)), review.Progress{Ref: rk.ws.Docs.Ref(), Marked: rk.ws.Docs.Marked}
	isRanked := rk.rank.of.ranker == rk.search.Value && rk.rank.of.filter == rk.ws.Review.list.Filter
	if l.Order != ByTime && rk.search.of.order == l.Order && isRanked && rk.search.Value != nil {
		l.Ready, l.Ranking, l.byWord = true, rk.rank.Value.Ranking, rk.rank.Value.byWord
		l.Spots = rk.rows
	}
	return l
}

// At returns the spot that the user went to, or else the one that has the selected word, or nil.
func (l RankedList) At(sel Selection) *review.Spot {
	if sel.spot != nil && l.Ready {
		return sel.spot
	}
	return l.byWord[sel.word]
}

// Deciding returns the spot that a decision is about, or nil. An error that the user has picked
// in the text is decided as in the order of time, so that a part of a finding can be taken.
func (l RankedList) Deciding(sel Selection) *review.Spot {
	if s := l.At(sel); s == sel.spot || s != nil && (s.Finding == nil || sel.Word() == nil || !sel.Word().Wrong()) {
		return s
	}
	return nil
}

// SetOrder sorts the review list, and starts again from its top.
func (rk *Ranking) SetOrder(order Order) {
	if order != ByTime && rk.ws.Docs.Ref() != rk.searched {
		rk.searches++
	}
	rk.chosen, rk.last, rk.stepWanted = &order, nil, false
	filter := rk.ws.Review.list.Filter
	if order != ByTime {
		filter.Only = nil // the other orders list findings, and a subset holds only steps
	}
	rk.ws.Review.SetFilter(filter)
	rk.ws.Select.Clear()
	rk.Want()
}

func (rk *Ranking) isListening() bool { return rk.listen || len(rk.ws.Docs.Systems) == 0 }

// ToggleListening says whether the audit aligns every word with the sound, which takes a while.
func (rk *Ranking) ToggleListening() {
	rk.listen = !rk.listen
	rk.SetOrder(ByMistakes)
}

// Want starts the search for spots, or their ranking, if it is out of date.
func (rk *Ranking) Want() {
	ws, order := rk.ws, rk.order()
	if order == ByTime {
		rk.search.Stop()
		rk.rank.Stop()
		return
	}
	if key := (searchKey{ws.Docs, ws.Docs.setups, rk.searches, order, rk.isListening()}); key != rk.search.wanted {
		rk.searched, rk.heard = ws.Docs.Ref(), 0
		rk.search.Want(&ws.Jobs, key, rk.newSearch(order), func() {
			rk.last = nil
			rk.Want()
			ws.Review.invalidate()
		})
	}
	ranker, filter, table := rk.search.Value, ws.Review.list.Filter, ws.Clips.State()
	key := rankKey{ranker, ws.Doc().Last(), filter, table.Listing}
	if ranker == nil || rk.search.of.order != order || key == rk.rank.wanted {
		return
	}
	progress, isListed := progressOf(ws.Doc()), table.lister()
	rk.rank.Want(&ws.Jobs, key, func(ctx context.Context) (r ranked, err error) {
		inTable := isListed()
		r.Ranking, err = ranker.Rank(ctx, progress, func(s *review.Spot) bool { return filter.Passes(s) && inTable(s.Segment) })
		r.byWord = make(map[int32]*review.Spot, len(r.Spots))
		for _, s := range r.Spots {
			for w := range s.Segment.Items[s.From:s.To].Words() {
				r.byWord[w.ID] = s
			}
		}
		return r, err
	}, rk.ranked)
}

// progressOf returns a copy that any goroutine may read.
func progressOf(d *doc.Doc) review.Progress {
	marked := map[project.Mark]bool{}
	for _, m := range d.Marks() {
		marked[m] = true
	}
	return review.Progress{Ref: d.Ref(), Marked: func(m project.Mark) bool { return marked[m] }}
}

// lister returns a function that any goroutine may call. That returns a test of whether a
// segment's clip is in the table, and is marked neither as good nor as excluded.
func (s ClipState) lister() func() func(*transcript.Segment) bool {
	if !s.On() {
		return func() func(*transcript.Segment) bool { return func(*transcript.Segment) bool { return true } }
	}
	table := *s.Table
	return func() func(*transcript.Segment) bool {
		listed := make([]bool, len(table.Clips))
		for _, clip := range s.Order {
			listed[clip] = table.States[clip] < clips.Good
		}
		return func(segment *transcript.Segment) bool {
			clip, ok := table.At(segment.Recording, segment.Utterance, segment.Mid())
			return ok && listed[clip]
		}
	}
}

// ranked takes a new ranking. The rows that the user has passed stay where they are.
func (rk *Ranking) ranked() {
	passed := map[*review.Spot]bool{}
	seen := rk.rows[:slices.Index(rk.rows, rk.last)+1]
	for _, s := range seen {
		passed[s] = false
	}
	rest := slices.DeleteFunc(slices.Clone(rk.rank.Value.Spots), func(s *review.Spot) bool {
		_, was := passed[s]
		if was {
			passed[s] = true
		}
		return was
	})
	rk.rows = append(slices.DeleteFunc(slices.Clone(seen), func(s *review.Spot) bool { return !passed[s] }), rest...)
	rk.ws.notify(ListChanged{})
	if rk.stepWanted && rk.State().Ready {
		rk.stepWanted = false
		rk.step(1)
	}
}
