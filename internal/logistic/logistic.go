// Package logistic is logistic regression, in the form of a choice among alternatives
// (the conditional logit model), and a text table for its weights.
package logistic

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Sigmoid turns log odds into a probability.
func Sigmoid(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// Logit turns a probability into log odds.
func Logit(p float64) float64 { return math.Log(p / (1 - p)) }

// Dot returns the weighted sum of values.
func Dot(weights []float64, values []float32) (sum float64) {
	for i, w := range weights {
		sum += w * float64(values[i])
	}
	return sum
}

// Softmax turns scores into probabilities, in place.
func Softmax(scores []float64) {
	best, sum := slices.Max(scores), 0.0
	for i, s := range scores {
		scores[i] = math.Exp(s - best)
		sum += scores[i]
	}
	for i := range scores {
		scores[i] /= sum
	}
}

// ReadTable returns the columns of a table that has a name and some weights on each line, in
// the order of names. It passes over other lines, and gives zeros to a name that has no line.
func ReadTable(text string, names []string, columns int) [][]float64 {
	weights := make([][]float64, columns)
	for i := range weights {
		weights[i] = make([]float64, len(names))
	}
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		for i := 0; len(fields) > columns && i < columns && slices.Contains(names, fields[0]); i++ {
			weights[i][slices.Index(names, fields[0])], _ = strconv.ParseFloat(fields[i+1], 64) // a dot is zero
		}
	}
	return weights
}
