package logistic

import (
	"math"
	"slices"
)

// Example is one choice.
type Example struct {
	// Options holds the values of each alternative. Nil stands for zeros.
	Options [][]float32
	Chosen  int
	Weight  float64
}

// Binary returns an example of yes or no.
func Binary(values []float32, yes bool, weight float64) Example {
	e := Example{Options: [][]float32{values, nil}, Weight: weight}
	if !yes {
		e.Chosen = 1
	}
	return e
}

// Fit returns the most probable weights under a Gaussian prior, which has a mean and a precision
// for each weight. It uses Newton's method, and halves a step that overshoots.
func Fit(examples []Example, mean, precision []float64) []float64 {
	const mostSteps, tolerance = 50, 1e-5
	weights, step := slices.Clone(mean), make([]float64, len(mean))
	least := math.Inf(1)
	for range mostSteps {
		d := derive(examples, weights, mean, precision)
		switch {
		case math.Abs(d.loss-least) <= tolerance*d.loss:
			return weights
		case d.loss < least:
			least, step = d.loss, solve(d.hessian, d.gradient)
			addScaled(weights, step, -1)
		default:
			addScaled(step, step, -0.5)
			addScaled(weights, step, 1)
		}
	}
	return weights
}

func addScaled(to, x []float64, factor float64) {
	for i := range to {
		to[i] += factor * x[i]
	}
}

// derivatives are those of the negative log posterior. Only the lower half of the Hessian is set.
type derivatives struct {
	loss     float64
	gradient []float64
	hessian  [][]float64
}

func derive(examples []Example, weights, mean, precision []float64) derivatives {
	n := len(weights)
	d := derivatives{gradient: make([]float64, n)}
	for i := range n {
		d.hessian = append(d.hessian, make([]float64, i+1))
		d.hessian[i][i], d.gradient[i] = precision[i], precision[i]*(weights[i]-mean[i])
		d.loss += d.gradient[i] * (weights[i] - mean[i]) / 2
	}
	var p []float64
	difference := make([]float64, n)
	// For each pair of options, the Hessian gains p(a) p(b) (a − b)(a − b)ᵀ.
	for _, e := range examples {
		p = p[:0]
		for _, values := range e.Options {
			p = append(p, Dot(weights[:min(n, len(values))], values))
		}
		Softmax(p)
		d.loss -= e.Weight * math.Log(max(p[e.Chosen], 1e-300))
		for a := range e.Options {
			for b := range a {
				subtract(difference, e.Options[a], e.Options[b])
				d.addOuter(difference, e.Weight*p[a]*p[b])
				if a == e.Chosen {
					addScaled(d.gradient, difference, -e.Weight*p[b])
				} else if b == e.Chosen {
					addScaled(d.gradient, difference, e.Weight*p[a])
				}
			}
		}
	}
	return d
}

func subtract(to []float64, a, b []float32) {
	clear(to)
	for i := range min(len(to), len(a)) {
		to[i] = float64(a[i])
	}
	for i := range min(len(to), len(b)) {
		to[i] -= float64(b[i])
	}
}

func (d *derivatives) addOuter(x []float64, factor float64) {
	for i, row := range d.hessian {
		if x[i] != 0 {
			addScaled(row, x, factor*x[i])
		}
	}
}

// solve returns the x of Ax = b by Cholesky's method. It takes the lower half of A, and overwrites both arguments.
func solve(a [][]float64, b []float64) []float64 {
	for i, row := range a {
		for j := range row {
			for k := range j {
				row[j] -= row[k] * a[j][k]
			}
			if j < i {
				row[j] /= a[j][j]
				b[i] -= row[j] * b[j]
			}
		}
		row[i] = math.Sqrt(max(row[i], 1e-12))
		b[i] /= row[i]
	}
	for i, row := range slices.Backward(a) {
		b[i] /= row[i]
		addScaled(b[:i], row, -b[i])
	}
	return b
}
