package sorting

import "sort"

// Sort is slices.SortFunc.
func Sort[E any](s []E, cmp func(a, b E) int) {
	if len(s) > 1 {
		sort.Slice(s, func(i, j int) bool { return cmp(s[i], s[j]) < 0 })
	}
}

// Stable is slices.SortStableFunc.
func Stable[E any](s []E, cmp func(a, b E) int) {
	if len(s) > 1 {
		sort.SliceStable(s, func(i, j int) bool { return cmp(s[i], s[j]) < 0 })
	}
}
