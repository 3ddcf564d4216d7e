package format

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// segment turns the file's graph into the model's.
func (f *slfFile) segment(in *input) (transcript.Segment, error) {
	seg := transcript.Segment{Utterance: latticeID(cmp.Or(f.header["U"].text, in.name))}
	if err := f.check(in); err != nil {
		return seg, err
	}
	start, err := f.terminal(in, "start")
	if err != nil {
		return seg, err
	}
	end, err := f.terminal(in, "end")
	if err != nil {
		return seg, err
	}
	start, end = f.moveWordsToLinks(start, end)
	if err := f.prune(in, start, end); err != nil {
		return seg, err
	}
	if !f.posterior && f.scored {
		if err := f.computePosteriors(in); err != nil {
			return seg, err
		}
	}
	seg.Lattice = f.lattice()
	if times := seg.Lattice.Nodes; f.timed && times[0] < times[len(times)-1] {
		seg.Recording, seg.Channel = seg.Utterance, "1"
		seg.Span, seg.Timed = transcript.Span{Start: times[0], End: times[len(times)-1]}, true
	}
	return seg, nil
}

// latticeID takes folders and the usual extensions from a name.
func latticeID(name string) string {
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	known := []string{".gz", ".slf", ".lat", ".htk", ".hyp", ".mfc", ".mfcc", ".plp", ".wav", ".sph"}
	for slices.Contains(known, strings.ToLower(path.Ext(name))) {
		name = strings.TrimSuffix(name, path.Ext(name))
	}
	return name
}

// terminal returns the "start" or "end" node. If the header names none, it is a
// new node joined to the earliest nodes that nothing enters, or the latest
// that nothing leaves.
func (f *slfFile) terminal(in *input, which string) (int, error) {
	if field, ok := f.header[which]; ok {
		if count, i := len(f.nodes), f.node(field.text); i < count {
			return i, nil
		}
		in.line = field.line
		return 0, in.fail("the "+which+" node "+quote(field.text)+" is not defined", "correct the header")
	}
	sign, linked := transcript.Time(1), make([]bool, len(f.nodes))
	for _, link := range f.links {
		if which == "end" {
			sign, link.to = -1, link.from
		}
		linked[link.to] = true
	}
	var found []int
	for i, node := range f.nodes {
		switch {
		case linked[i]:
		case len(found) == 0 || sign*node.time < sign*f.nodes[found[0]].time:
			found = append(found[:0], i)
		case node.time == f.nodes[found[0]].time:
			found = append(found, i)
		}
	}
	switch len(found) {
	case 0:
		return 0, nil // Every node is on or behind a cycle, which sorting reports.
	case 1:
		return found[0], nil
	}
	return f.extend(which == "end", found...), nil
}

// extend adds a node after or before some others, at the same time.
func (f *slfFile) extend(after bool, nodes ...int) int {
	added, none := len(f.nodes), math.NaN()
	f.nodes = append(f.nodes, slfNode{time: f.nodes[nodes[0]].time})
	for _, n := range nodes {
		link := slfLink{from: added, to: n, scores: [3]float64{none, none, none}, posterior: 1 / float64(len(nodes))}
		if after {
			link.from, link.to = n, added
		}
		f.links = append(f.links, link)
	}
	return added
}

// moveWordsToLinks gives each link the word of the node at which that word
// ends or, for Sphinx, starts. It returns the new start and end.
func (f *slfFile) moveWordsToLinks(start, end int) (newStart, newEnd int) {
	// PocketSphinx, even without its comments, numbers the nodes backwards.
	starts := f.wordsStartAtNodes || f.header["end"].text == "0" && f.nodes[start].word == "!SENT_START"
	if starts && spokenWord(f.nodes[end].word) != "" {
		end = f.extend(true, end)
	}
	if !starts && spokenWord(f.nodes[start].word) != "" {
		start = f.extend(false, start)
	}
	for i := range f.links {
		link := &f.links[i]
		node := link.to
		if starts {
			node = link.from
		}
		link.word = spokenWord(cmp.Or(link.word, f.nodes[node].word))
	}
	return start, end
}

var slfNullWords = []string{"!null", "!sent_start", "!sent_end", "!enter", "!exit", "!sil", "sent-start", "sent-end",
	"<s>", "</s>", "<sil>", "<eps>", "<noise>", "<spoken_noise>", "-pau-", "sil", "sp"}

// spokenWord drops the number of a pronunciation, as in "the(2)", and gives ""
// for silence, noise and sentence marks.
func spokenWord(word string) string {
	if stem, number, ok := strings.Cut(word, "("); ok && stem != "" && len(number) > 1 && strings.TrimLeft(number, "0123456789") == ")" {
		word = stem
	}
	n := len(word)
	if n > 1 && (word[0] == '[' && word[n-1] == ']' || word[0] == '+' && word[n-1] == '+') ||
		slices.Contains(slfNullWords, strings.ToLower(word)) {
		return ""
	}
	return word
}

// sortLinks orders the links so that each comes after all that lead to it, and
// returns the nodes in such an order.
func (f *slfFile) sortLinks(in *input) ([]int, error) {
	entering, leaving := make([]int, len(f.nodes)), make([][]slfLink, len(f.nodes))
	for _, link := range f.links {
		entering[link.to]++
		leaving[link.from] = append(leaving[link.from], link)
	}
	var order []int
	for n, count := range entering {
		if count == 0 {
			order = append(order, n)
		}
	}
	sorted := make([]slfLink, 0, len(f.links))
	for i := 0; i < len(order); i++ {
		for _, link := range leaving[order[i]] {
			sorted = append(sorted, link)
			entering[link.to]--
			if entering[link.to] == 0 {
				order = append(order, link.to)
			}
		}
	}
	if len(order) < len(f.nodes) {
		in.line = f.lineOnCycle(entering)
		return nil, in.fail("this link is part of a cycle", "give a recogniser's lattice, not a grammar network")
	}
	f.links = sorted
	return order, nil
}

// lineOnCycle walks back among the nodes that sorting never reached until it
// must be going round.
func (f *slfFile) lineOnCycle(entering []int) int {
	back := make([]slfLink, len(f.nodes))
	var link slfLink
	for _, l := range f.links {
		if entering[l.from] > 0 {
			back[l.to], link = l, l
		}
	}
	for range f.nodes {
		link = back[link.from]
	}
	return link.line
}

// prune keeps what lies on a path from start to end, and numbers the nodes in
// order of time as far as the links allow.
func (f *slfFile) prune(in *input, start, end int) error {
	order, err := f.sortLinks(in)
	if err != nil {
		return err
	}
	reached, reaches := make([]bool, len(f.nodes)), make([]bool, len(f.nodes))
	reached[start], reaches[end] = true, true
	for i, link := range f.links {
		reached[link.to] = reached[link.to] || reached[link.from]
		back := f.links[len(f.links)-1-i]
		reaches[back.from] = reaches[back.from] || reaches[back.to]
	}
	if !reached[end] {
		in.line = f.header["end"].line
		return in.fail("no path leads from the lattice's start to its end", "correct start= and end=, or decode with less pruning")
	}
	f.links = slices.DeleteFunc(f.links, func(l slfLink) bool { return !reached[l.from] || !reaches[l.to] })
	for _, link := range f.links {
		if from, to := &f.nodes[link.from], &f.nodes[link.to]; to.time < from.time {
			in.line, to.time = link.line, from.time
			in.warn("a link runs back in time, so its end was moved to its start")
		}
	}
	order = slices.DeleteFunc(order, func(n int) bool { return !reached[n] || !reaches[n] })
	sorting.Stable(order, func(a, b int) int { return cmp.Compare(f.nodes[a].time, f.nodes[b].time) })
	number, nodes := make([]int, len(f.nodes)), make([]slfNode, len(order))
	for i, n := range order {
		number[n], nodes[i] = i, f.nodes[n]
	}
	for i, link := range f.links {
		f.links[i].from, f.links[i].to = number[link.from], number[link.to]
	}
	f.nodes = nodes
	sorting.Stable(f.links, func(a, b slfLink) int { return cmp.Compare(a.from, b.from) })
	return nil
}

func (f *slfFile) lattice() *transcript.Lattice {
	l := &transcript.Lattice{Nodes: make([]transcript.Time, len(f.nodes)), Arcs: make([]transcript.Arc, len(f.links))}
	for i, node := range f.nodes {
		l.Nodes[i] = node.time
	}
	timed := l.Nodes[0] < l.Nodes[len(l.Nodes)-1]
	for i, link := range f.links {
		w := transcript.Word{Text: link.word, Line: int32(link.line), Timed: timed,
			Span: transcript.Span{Start: l.Nodes[link.from], End: l.Nodes[link.to]}}
		if (f.posterior || f.scored) && link.posterior >= 0 {
			w.Confidence, w.HasConfidence = min(link.posterior, 1), true
		}
		l.Arcs[i] = transcript.Arc{From: link.from, To: link.to, Word: w}
	}
	return l
}
