package diarize

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Line predicts the word error rate that a segmentation will lead to from its
// score, as in section 6 of the paper.
type Line struct {
	Slope, Intercept float64
	// Correlation is Pearson's.
	Correlation float64
	// Residual is the standard error of the points about the line.
	Residual float64
	// Low and High are the range of the scores that the line was fitted to.
	Low, High float64
	Points    int
}

// Fit returns the least-squares line through segmentations' scores and the word
// error rates that they led to.
func Fit(scores, wers []float64) (Line, error) {
	n := len(scores)
	if n < 3 || len(wers) != n {
		return Line{}, fmt.Errorf("a line needs three or more segmentations with a word error rate each, and has %d", min(n, len(wers)))
	}
	l := Line{Low: slices.Min(scores), High: slices.Max(scores), Points: n}
	if l.Low == l.High || slices.Min(wers) == slices.Max(wers) {
		return Line{}, errors.New("the segmentations all have the same score or the same word error rate, so there is no correlation; add ones that differ")
	}
	var meanX, meanY, xx, xy, yy float64
	for i := range n {
		meanX, meanY = meanX+scores[i]/float64(n), meanY+wers[i]/float64(n)
	}
	for i := range n {
		x, y := scores[i]-meanX, wers[i]-meanY
		xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
	}
	l.Slope, l.Correlation = xy/xx, max(-1, min(xy/math.Sqrt(xx*yy), 1))
	l.Intercept, l.Residual = meanY-l.Slope*meanX, math.Sqrt(max(yy-l.Slope*xy, 0)/float64(n-2))
	return l, nil
}

// At returns the word error rate predicted for a score.
func (l Line) At(score float64) float64 { return l.Intercept + l.Slope*score }
