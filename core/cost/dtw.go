package cost

import (
	"math"
	"slices"
)

// localDistance is a quarter of the squared Euclidean distance. For frames of
// norm r it is at most r², which is what the paper's denominator assumes.
func localDistance(x, y []float32) float64 {
	if len(x) == 13 { // MFCCs, for which this is twice as fast as the loop
		x, y := (*[13]float32)(x), (*[13]float32)(y)
		at := func(i int) float32 { return (x[i] - y[i]) * (x[i] - y[i]) }
		return float64((at(0)+at(1)+at(2)+at(3))+(at(4)+at(5)+at(6))+((at(7)+at(8)+at(9))+(at(10)+at(11)+at(12)))) / 4
	}
	var sum float32
	for i, v := range x {
		sum += (v - y[i]) * (v - y[i])
	}
	return float64(sum) / 4
}

// dtw returns the cost of the cheapest warping of x onto y under the basic
// symmetric constraints:
//
//	D[i][j] = d(x[i], y[j]) + min(D[i-1][j-1], D[i-1][j], D[i][j-1])
//
// If visit is not nil it gets each row of D, which is valid during the call.
func dtw(x, y [][]float32, visit func(row []float64)) float64 {
	row := slices.Repeat([]float64{math.Inf(1)}, len(y))
	for i, frame := range x {
		diagonal, left := math.Inf(1), math.Inf(1)
		if i == 0 {
			diagonal = 0
		}
		for j, above := range row {
			if diagonal < left {
				left = diagonal
			}
			if above < left {
				left = above
			}
			left += localDistance(frame, y[j])
			row[j], diagonal = left, above
		}
		if visit != nil {
			visit(row)
		}
	}
	return row[len(y)-1]
}

// normalised turns a DTW cost into the paper's c_t, clamped to 1.
func normalised(total float64, x, y [][]float32) float64 {
	if total == 0 {
		return 0
	}
	return min(1, total/(largestNorm(x)*largestNorm(y)*float64(max(len(x), len(y)))))
}

func largestNorm(frames [][]float32) float64 {
	var largest float32
	for _, frame := range frames {
		var squares float32
		for _, v := range frame {
			squares += v * v
		}
		largest = max(largest, squares)
	}
	return math.Sqrt(float64(largest))
}

// Warping is how the acoustic model compares two words.
type Warping struct {
	// Local[i][j] is the distance between frame i of the reference word and
	// frame j of the hypothesis word.
	Local [][]float64
	// Path holds the (i, j) of the cheapest warping, from (0, 0) on.
	Path [][2]int
	// Total is the sum along the path, and Distance that normalised: 0 to 1.
	Total, Distance float64
}

func warp(x, y [][]float32) *Warping {
	var sums [][]float64
	w := &Warping{Total: dtw(x, y, func(row []float64) { sums = append(sums, slices.Clone(row)) })}
	w.Distance = normalised(w.Total, x, y)
	for _, frame := range x {
		row := make([]float64, len(y))
		for j := range row {
			row[j] = localDistance(frame, y[j])
		}
		w.Local = append(w.Local, row)
	}
	for i, j := len(x)-1, len(y)-1; i >= 0; {
		w.Path = append(w.Path, [2]int{i, j})
		switch { // a tie goes to the diagonal
		case j == 0:
			i--
		case i == 0:
			j--
		case sums[i-1][j-1] <= min(sums[i-1][j], sums[i][j-1]):
			i, j = i-1, j-1
		case sums[i-1][j] <= sums[i][j-1]:
			i--
		default:
			j--
		}
	}
	slices.Reverse(w.Path)
	return w
}
