package diarize

const (
	// mostFrames bounds the frames that train a mixture, and so the time it takes.
	mostFrames = 6000
	// deltaReach is the number of frames on each side that show how features move.
	deltaReach = 3
)

// appendFrame appends what a mixture sees of frame t: its features, and how they
// change over the frames around it.
func appendFrame(x []float32, features [][]float32, t int) []float32 {
	x = append(x, features[t]...)
	before, after := features[max(t-deltaReach, 0)], features[min(t+deltaReach, len(features)-1)]
	for d := range features[t] {
		x = append(x, after[d]-before[d])
	}
	return x
}

// class is the frames of speech, or of anything else, in any number of channels.
type class struct {
	runs   []run
	frames int
}

type run struct {
	features   [][]float32
	first, end int
}

// add takes in the frames of a channel whose mark is the one wanted.
func (c *class) add(features [][]float32, marks []bool, wanted bool) {
	for t, mark := range marks {
		if mark != wanted {
			continue
		}
		if t == 0 || marks[t-1] != wanted {
			c.runs = append(c.runs, run{features, t, t})
		}
		c.runs[len(c.runs)-1].end++
		c.frames++
	}
}

// sample returns up to mostFrames of the frames, evenly spaced.
func (c *class) sample() [][]float32 {
	some, runs, passed := make([][]float32, min(c.frames, mostFrames)), c.runs, 0
	for i := range some {
		n := int(int64(i) * int64(c.frames) / int64(len(some)))
		for ; n-passed >= runs[0].end-runs[0].first; runs = runs[1:] {
			passed += runs[0].end - runs[0].first
		}
		t := runs[0].first + n - passed
		some[i] = appendFrame(make([]float32, 0, 2*len(runs[0].features[t])), runs[0].features, t)
	}
	return some
}
