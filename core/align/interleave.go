package align

// interleaved returns p with its hypothesis streams woven into one, in order of
// time. That problem is far easier, and each of its alignments is one of p's.
func (p Problem) interleaved() Problem {
	times, next := make([][]int64, len(p.Hyp)), make([]int, len(p.Hyp))
	for h, g := range p.Hyp {
		times[h] = arcTimes(g, p.HypTime)
	}
	var woven Graph
	for {
		first := -1
		for h := range p.Hyp {
			if next[h] < len(times[h]) && (first < 0 || times[h][next[h]] < times[first][next[first]]) {
				first = h
			}
		}
		if first < 0 {
			p.Hyp = []Graph{woven}
			return p
		}
		// Take arcs up to the next node that every path passes.
		arcs := p.Hyp[first].Arcs[next[first]:]
		shift, reach := int32(woven.Nodes()-1)-arcs[0].From, arcs[0].To
		for _, arc := range arcs {
			if arc.From == reach {
				break
			}
			woven.Arcs = append(woven.Arcs, Arc{arc.From + shift, arc.To + shift, arc.Word})
			reach = max(reach, arc.To)
			next[first]++
		}
	}
}
