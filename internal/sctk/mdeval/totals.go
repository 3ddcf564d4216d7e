package mdeval

import (
	"cmp"
	"maps"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/diarize"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// nobody is the kind of speaker across from a miss or a false alarm.
const nobody = ""

// confusions holds a figure for each kind of reference speaker and of system speaker.
type confusions map[[2]string]float64

// totals are the figures of one section of the report.
type totals struct {
	diarize.Times
	evaluatedSpeech                             transcript.Time
	words, scoredWords, missedWords, wrongWords int
	speakers                                    int
	bySpeaker, byTime                           confusions
}

func newTotals() *totals { return &totals{bySpeaker: confusions{}, byTime: confusions{}} }

// holds reports whether spans, which are in order and apart, hold a time.
func holds(spans []transcript.Span, t transcript.Time) bool {
	i, _ := slices.BinarySearchFunc(spans, t+1, func(s transcript.Span, t transcript.Time) int { return cmp.Compare(s.End, t) })
	return i < len(spans) && spans[i].Holds(t)
}

// speaking returns the names of those who speak at a time.
func speaking(voices []diarize.Voice, t transcript.Time) (names []string) {
	for _, v := range voices {
		if holds(v.Turns, t) {
			names = append(names, v.Name)
		}
	}
	return names
}

// eachStretch visits the parts of a region in which the same people speak.
func eachStretch(c *diarize.Channel, region []transcript.Span, visit func(length transcript.Time, ref, hyp []string)) {
	var edges []transcript.Time
	for _, v := range slices.Concat(c.Ref, c.Hyp, []diarize.Voice{{Turns: region}}) {
		for _, turn := range v.Turns {
			edges = append(edges, turn.Start, turn.End)
		}
	}
	slices.Sort(edges)
	for i := 1; i < len(edges); i++ {
		if at := edges[i-1]; at < edges[i] && holds(region, at) {
			visit(edges[i]-at, speaking(c.Ref, at), speaking(c.Hyp, at))
		}
	}
}

func (t *totals) add(c *diarize.Channel, ref, hyp *rttm) {
	t.Times = t.Add(c.Times)
	partner, unpaired := map[string]string{}, map[string]bool{}
	eachStretch(c, c.Region, func(length transcript.Time, said, heard []string) {
		t.evaluatedSpeech += length * transcript.Time(min(len(said), 1))
		for _, name := range heard {
			unpaired[name] = true
		}
	})
	for _, s := range c.Speakers {
		kind := nobody
		if s.Shared > 0 {
			partner[s.Name], kind = s.Partner, hyp.kindOf(c.Recording, s.Partner)
			delete(unpaired, s.Partner)
		}
		t.speakers++
		t.bySpeaker[[2]string{ref.kindOf(c.Recording, s.Name), kind}]++
	}
	for name := range unpaired {
		t.bySpeaker[[2]string{nobody, hyp.kindOf(c.Recording, name)}]++
	}
	eachStretch(c, c.ScoredRegion, func(length transcript.Time, said, heard []string) {
		t.byTime.share(length.Seconds(), ref.countKinds(c.Recording, said), hyp.countKinds(c.Recording, heard))
	})
	if lines := ref.channels[placeOf(c.Recording, c.Channel)]; lines != nil {
		for _, word := range lines.words {
			t.addWord(c, word.Mid(), partner)
		}
	}
}

func (r *rttm) countKinds(recording string, speakers []string) map[string]int {
	kinds := map[string]int{}
	for _, name := range speakers {
		kinds[r.kindOf(recording, name)]++
	}
	return kinds
}

// share adds a stretch with so many speakers of each kind. Misses and false
// alarms are counted against the other side's commonest kind.
func (c confusions) share(seconds float64, ref, hyp map[string]int) {
	refs, hyps := slices.Max(slices.AppendSeq([]int{0}, maps.Values(ref))), slices.Max(slices.AppendSeq([]int{0}, maps.Values(hyp)))
	for kind, n := range ref {
		c[[2]string{kind, nobody}] += seconds * float64(max(n-hyps, 0))
		for other, m := range hyp {
			c[[2]string{kind, other}] += seconds * float64(min(n, m))
		}
	}
	for kind, m := range hyp {
		c[[2]string{nobody, kind}] += seconds * float64(max(m-refs, 0))
	}
}

// addWord counts a reference word by what is so at its midpoint.
func (t *totals) addWord(c *diarize.Channel, mid transcript.Time, partner map[string]string) {
	if holds(c.Region, mid) {
		t.words++
	}
	if !holds(c.ScoredRegion, mid) {
		return
	}
	t.scoredWords++
	said, heard := speaking(c.Ref, mid), speaking(c.Hyp, mid)
	if len(said) > 0 && len(heard) == 0 {
		t.missedWords++
	}
	if len(said) != len(heard) || slices.ContainsFunc(said, func(name string) bool { return !slices.Contains(heard, partner[name]) }) {
		t.wrongWords++
	}
}
