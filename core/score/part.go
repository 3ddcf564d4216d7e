package score

// Of returns the part of the result that is one recording's, with its own
// totals and tables. Silence between groups is not counted in its durations.
func (r *Result) Of(recording string) *Result {
	part := &Result{Name: r.Name, Oracle: r.Oracle, PlacedCuts: r.PlacedCuts, Settings: r.Settings}
	var inserted [][]float64
	for i := range r.Groups {
		if r.Groups[i].Recording == recording {
			part.Groups, inserted = append(part.Groups, r.Groups[i]), append(inserted, r.inserted[i])
		}
	}
	part.tally(inserted, 0)
	for _, pair := range r.Mapping {
		if pair.Recording == recording {
			part.Mapping = append(part.Mapping, pair)
		}
	}
	if r.Flexible != nil {
		part.Flexible = r.Flexible.Of(recording)
	}
	if r.Invariant != nil {
		part.Invariant = r.Invariant.Of(recording)
	}
	return part
}
