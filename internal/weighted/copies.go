package weighted

// discountCopies sets each voice's share of a vote. Voters who lose with the same words, as two
// versions of one system do, are not independent, and count as little more than one.
func (e *Election) discountCopies() {
	// priorLosses keeps a few shared errors from counting as a sign.
	const priorLosses = 30
	losses, shared := make([]float64, len(e.Voters)), map[[2]int]float64{}
	for i := range e.Clips {
		c := &e.Clips[i]
		for column, options := range c.Options {
			for k := 0; k < len(c.Voices) && len(options) > 1; k++ {
				word := c.word(column, k)
				if word == options[0].Word || word == NoWord {
					continue
				}
				losses[c.Voices[k].Voter]++
				for other := range c.Voices {
					if other != k && c.word(column, other) == word {
						shared[[2]int{c.Voices[k].Voter, c.Voices[other].Voter}]++
					}
				}
			}
		}
	}
	for i := range e.Clips {
		voices := e.Clips[i].Voices
		for k, v := range voices {
			copies := 1.0
			for _, other := range voices {
				copies += shared[[2]int{v.Voter, other.Voter}] / (losses[v.Voter] + priorLosses)
			}
			voices[k].share = 1 / copies
		}
	}
}
