// Package sorting sorts as package slices does, with less code in the browser. Go
// compiles slices.SortFunc anew for each type of element, which would add 0.13 MB
// to the page's download. Code that the editor uses therefore sorts through this package.
package sorting

import (
	"iter"
	"slices"
)

// Sorted is slices.SortedFunc.
func Sorted[E any](seq iter.Seq[E], cmp func(a, b E) int) []E {
	s := slices.Collect(seq)
	Sort(s, cmp)
	return s
}

// SortedStable is slices.SortedStableFunc.
func SortedStable[E any](seq iter.Seq[E], cmp func(a, b E) int) []E {
	s := slices.Collect(seq)
	Stable(s, cmp)
	return s
}
