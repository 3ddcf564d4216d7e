//go:build !js

package sorting

import "slices"

// Sort is slices.SortFunc.
func Sort[E any](s []E, cmp func(a, b E) int) { slices.SortFunc(s, cmp) }

// Stable is slices.SortStableFunc.
func Stable[E any](s []E, cmp func(a, b E) int) { slices.SortStableFunc(s, cmp) }
