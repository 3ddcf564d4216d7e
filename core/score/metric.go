package score

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/align"
	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// Metric says which words may be paired; docs/metrics.md defines each.
type Metric string

// The metrics. All but the first two are MeetEval's.
const (
	// WER lets any hypothesis word match any speaker of its segment group.
	WER Metric = "wer"
	// SAWER is WER in which the right word from the wrong speaker is an error.
	SAWER Metric = "sawer"
	// CPWER aligns all the words of each speaker with those of one other.
	CPWER Metric = "cpwer"
	// TCPWER is CPWER in which only words near in time are paired.
	TCPWER Metric = "tcpwer"
	// TCORCWER is TCPWER in which each reference segment chooses its own stream.
	TCORCWER Metric = "tcorcwer"
	// ORCWER is TCORCWER without a collar.
	ORCWER Metric = "orcwer"
	// DICPWER is the diarization-invariant CPWER, in which each hypothesis segment
	// chooses its own reference speaker.
	DICPWER Metric = "dicpwer"
	// DITCPWER is DICPWER in which only words near in time are paired.
	DITCPWER Metric = "ditcpwer"
)

// DefaultCollar is the collar that MeetEval recommends.
const DefaultCollar = 5 * transcript.Second

// Metrics lists the metrics, the default first.
func Metrics() []Metric {
	return []Metric{WER, SAWER, CPWER, TCPWER, TCORCWER, ORCWER, DICPWER, DITCPWER}
}

// ParseMetric returns the metric of a name in any case. An empty name is WER.
func ParseMetric(name string) (Metric, error) {
	if m := cmp.Or(Metric(strings.ToLower(name)), WER); slices.Contains(Metrics(), m) {
		return m, nil
	}
	return "", fmt.Errorf("there is no metric %q; choose from wer, sawer, cpwer, tcpwer, tcorcwer, orcwer, dicpwer, ditcpwer", name)
}

// UnitCosts reports whether the metric has unit costs whatever the cost model.
// Such a metric aligns whole recordings, not segment groups.
func (m Metric) UnitCosts() bool {
	return m == CPWER || m == TCPWER || m.assignsReference() || m.assignsHypothesis()
}

// HasCollar reports whether the metric pairs only words that are near in time.
func (m Metric) HasCollar() bool { return m == TCPWER || m == TCORCWER || m == DITCPWER }

// These report which side's segments choose their streams.
func (m Metric) assignsReference() bool  { return m == ORCWER || m == TCORCWER }
func (m Metric) assignsHypothesis() bool { return m == DICPWER || m == DITCPWER }

// RateName returns the usual name of the error rate, such as WER or tcpCER.
func (s Settings) RateName() string {
	return map[Metric]string{
		SAWER: "SA-", CPWER: "cp", TCPWER: "tcp", TCORCWER: "tcORC-", ORCWER: "ORC-", DICPWER: "DI-cp", DITCPWER: "DI-tcp",
	}[s.Metric] + s.TextSettings.RateName()
}

// SpeakerPair is a reference speaker and the hypothesis speaker mapped to them.
type SpeakerPair struct {
	Recording, Ref, Hyp string
	// Missed marks a reference speaker who has no partner, and Extra a
	// hypothesis speaker. An empty name alone is that of a file without speakers.
	Missed, Extra bool
}

// pairsOf lists a mapping, given each reference speaker's partner or -1.
func pairsOf(recording string, ref, hyp []string, partner []int) (pairs []SpeakerPair) {
	for r, h := range partner {
		pair := SpeakerPair{Recording: recording, Ref: ref[r], Missed: h < 0}
		if h >= 0 {
			pair.Hyp = hyp[h]
		}
		pairs = append(pairs, pair)
	}
	for h, name := range hyp {
		if !slices.Contains(partner, h) {
			pairs = append(pairs, SpeakerPair{Recording: recording, Hyp: name, Extra: true})
		}
	}
	return pairs
}

// applyDefaults fills in the defaults, and what the metric implies.
func (opt *Options) applyDefaults() (err error) {
	opt.Metric, err = ParseMetric(string(opt.Metric))
	if err != nil {
		return err
	}
	opt.Ties, err = ParseTies(string(opt.Ties))
	if err != nil {
		return err
	}
	opt.SkipProof = opt.SkipProof || opt.Hasty
	if opt.Metric.UnitCosts() {
		opt.Cost = cost.Levenshtein()
	} else if opt.Cost == nil {
		opt.Cost = cost.NIST()
	}
	if !opt.Metric.HasCollar() {
		opt.Collar = 0
	}
	if opt.Collar < 0 {
		return fmt.Errorf("the collar is %s s; it cannot be negative", opt.Collar)
	}
	return nil
}

// checkTimes refuses a side without times if the metric needs them.
func (l *layout) checkTimes() error {
	if l.opt.Metric != SAWER && !l.opt.Metric.HasCollar() {
		return nil
	}
	for _, t := range []*transcript.Transcript{l.ref, l.hyp} {
		i := slices.IndexFunc(t.Segments, func(s transcript.Segment) bool { return !s.Timed })
		if i < 0 {
			continue
		}
		lack := "no times"
		if t.Segments[i].Approximate {
			lack = "no exact start and end times"
		}
		return fmt.Errorf("%s has %s, which %s needs; give a format that has them, or use wer or cpwer", t.Name, lack, l.opt.Metric)
	}
	return nil
}

// problem returns the search problem of the streams that have been built.
func (w *worker) problem(ctx context.Context, p *plan) align.Problem {
	problem := w.modelProblem(ctx, p)
	switch {
	case w.opt.Metric == SAWER:
		problem.Costs = (speakerCosts{problem.Costs, w, w.partners(p)})
		if problem.Classes != nil {
			problem.Classes.Rough = true
		}
	case w.opt.Metric.HasCollar():
		problem.Spans = w.spansWithCollar()
	}
	return problem
}

// spansWithCollar gives a reference word its own time, and a hypothesis word the
// collar on each side of its midpoint, or of its segment if that has only a time stamp.
func (w *worker) spansWithCollar() *align.Spans {
	s := &w.spans
	s.Ref, s.Hyp = s.Ref[:0], s.Hyp[:0]
	for i := range w.ref.words {
		when := w.ref.words[i].when
		s.Ref = append(s.Ref, align.Span{Start: int64(when.Start), End: int64(when.End)})
	}
	for i := range w.hyp.words {
		when := w.hyp.words[i].when
		if !w.hyp.words[i].approximate {
			when = instant(when.Mid())
		}
		s.Hyp = append(s.Hyp, align.Span{Start: int64(when.Start - w.opt.Collar), End: int64(when.End + w.opt.Collar)})
	}
	return s
}
