package sclite

import (
	"fmt"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/aligned"
	"github.com/crosstalk-asr/crosstalk/internal/sctk/words"
)

// pairBySegment deals the words of a ctm file to the segments of an stm file.
// Each segment takes those whose midpoints lie before its end, so a word
// between two goes to the later, and the last segment takes all that are left.
func (j *job) pairBySegment(ref, hyp *transcript.Transcript) error {
	tracks, heard, err := j.pairTracks(ref, hyp)
	if err != nil {
		return err
	}
	words.MarkIgnored(ref)
	labels := words.Labels(ref, &j.system)
	detail := aligned.Detail{HypTimes: true}
	for _, items := range heard {
		detail.HypConfidence = detail.HypConfidence || hasConfidence(items)
	}
	for _, t := range tracks {
		j.tell(&j.progress, "    Performing alignments for file '%s'.\n", t.file)
		j.deal(t, heard[t.place], labels, detail)
		j.tell(&j.progress, "\n")
	}
	return nil
}

func (j *job) deal(t *track, heard transcript.Sequence, labels map[int32]string, detail aligned.Detail) {
	rest := heard
	if j.cutHyp {
		rest = within(heard, t.segments)
	}
	var ignoredSegments, ignoredWords int
	note := ""
	for i, seg := range t.segments {
		n := 0
		for n < len(rest) && (i == len(t.segments)-1 || middleBefore(rest, n, seg.End)) {
			n++
		}
		if seg.Ignore {
			ignoredSegments, ignoredWords = ignoredSegments+1, ignoredWords+n
			note = fmt.Sprintf(" (%d Ignored Segments, %d Ignored Hyp Words.)", ignoredSegments, ignoredWords)
		}
		j.tell(&j.progress, "\r        %d of %d Segments For Channel %s. %s    ", i+1, len(t.segments), t.channel, note)
		if left := seg.Ignore || j.cutRef && beyond(seg, heard); !left {
			speaker := j.system.Speaker(j.Lower(seg.Speaker))
			j.add(speaker, aligned.Path{
				ID: fmt.Sprintf("(%s-%03d)", speaker.ID, len(speaker.Paths)), Labels: j.Lower(labels[seg.Line]),
				File: t.file, Channel: t.channel, Timed: true, Start: single(seg.Start), End: single(seg.End), Detail: detail,
			}, seg.Items, rest[:n])
		}
		rest = rest[n:]
	}
}

// single gives a segment's time as sclite keeps it.
func single(t transcript.Time) float64 { return float64(float32(t.Seconds())) }

// middleBefore reports whether the midpoint of a word, or of every word of an
// alternation, lies before a segment's end. The sums are not exact, so that a
// midpoint on the end falls where it does in sclite.
func middleBefore(items transcript.Sequence, i int, end transcript.Time) bool {
	for w := range items[i : i+1].Words() {
		if w.Start.Seconds()+w.Duration().Seconds()/2 >= single(end) {
			return false
		}
	}
	return true
}

// beyond reports whether a segment lies wholly before or after all the words.
func beyond(seg *transcript.Segment, heard transcript.Sequence) bool {
	if len(heard) == 0 {
		return false
	}
	first, _ := timeOf(heard, 0)
	last, length := timeOf(heard, len(heard)-1)
	return single(seg.End) <= first || single(seg.Start) >= last+length
}

// within drops the words that lie wholly before or after all the segments.
func within(heard transcript.Sequence, segments []*transcript.Segment) transcript.Sequence {
	for len(heard) > 0 {
		first, length := timeOf(heard, 0)
		last, _ := timeOf(heard, len(heard)-1)
		switch {
		case first+length < single(segments[0].Start):
			heard = heard[1:]
		case last > single(segments[len(segments)-1].End):
			heard = heard[:len(heard)-1]
		default:
			return heard
		}
	}
	return nil
}
