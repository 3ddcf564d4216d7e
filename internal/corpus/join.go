package corpus

import (
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/internal/ids"
)

// joiner pairs the sides by id, as a hash join that follows the reference. Where a
// hypothesis has the reference's order, nothing waits in its spool.
type joiner struct {
	ids        *index
	reference  side
	hypotheses []*hypothesis
	// hashes holds those of the current batch.
	hashes []hash
}

// hypothesis is a side that holds the texts of one or more systems.
type hypothesis struct {
	side
	early spool
	// missing lists the reference's ids that it lacks, and extra its ids that the reference lacks.
	missing, extra ids.List
	// missingFolded holds the missing ids without their case.
	missingFolded *index
}

func newJoiner(readers []*reader) (*joiner, error) {
	j := &joiner{ids: newIndex(), reference: side{reader: readers[0]}}
	ref := readers[0].first.texts[0]
	for _, r := range readers[1:] {
		if hyp := r.first.texts[0]; ref.Source.Column != "" && ref.Source.Column == hyp.Source.Column && sameStart(readers[0], r) {
			return nil, readWhole(hyp.Name, "it may be the same table as %s", ref.Name)
		}
		j.hypotheses = append(j.hypotheses, &hypothesis{side: side{reader: r}, missingFolded: newIndex()})
	}
	return j, nil
}

func sameStart(a, b *reader) bool {
	return slices.EqualFunc(a.current.utterances, b.current.utterances, func(x, y format.Utterance) bool { return x.Texts[0] == y.Texts[0] })
}

// batchBytes is about how much of the reference a batch holds.
const batchBytes = 24 << 10

// run gives batches to yield, until that returns false.
func (j *joiner) run(yield func(*batch) bool) error {
	for _, h := range j.hypotheses {
		defer h.early.close()
	}
	for {
		utterances, err := j.reference.peek()
		if err != nil {
			return err
		}
		if len(utterances) == 0 {
			return j.finish()
		}
		n := 0
		for size := 0; n < len(utterances) && size < batchBytes; n++ {
			size += len(utterances[n].Texts[0].Words) + len(utterances[n].ID)
		}
		b, err := j.pair(utterances[:n])
		if err != nil || !yield(b) {
			return err
		}
		j.reference.skip(n)
	}
}

func (j *joiner) pair(utterances []format.Utterance) (*batch, error) {
	width := len(utterances[0].Texts)
	for _, h := range j.hypotheses {
		width += len(h.first.texts)
	}
	b := newBatch(utterances, width)
	j.hashes = j.hashes[:0]
	for i := range utterances {
		j.hashes = append(j.hashes, j.ids.hash(utterances[i].ID))
	}
	j.ids.prefetch(j.hashes)
	for i := range utterances {
		u := &utterances[i]
		number := j.ids.numberOf(j.hashes[i])
		err := j.reference.note(number, u)
		b.texts = append(b.texts, u.Texts...)
		for k := 0; k < len(j.hypotheses) && err == nil; k++ {
			b.texts, err = j.find(j.hypotheses[k], u.ID, number, b.texts)
		}
		if err != nil {
			return nil, err
		}
	}
	return b, nil
}

// find appends the texts that a hypothesis has for an id, which are empty if it has none.
func (j *joiner) find(h *hypothesis, id string, number int, texts []format.Text) ([]format.Text, error) {
	if h.early.has(number) {
		_, texts, err := h.early.take(number, texts)
		return texts, err
	}
	u, err := j.readUpTo(h, id, number)
	if u != nil {
		return append(texts, u.Texts...), nil
	}
	h.missing.Add(id)
	h.missingFolded.number(normalize.Fold(id))
	return append(texts, make([]format.Text, len(h.first.texts))...), err
}

// readUpTo spools a hypothesis until it finds an id. It returns nil at the end.
func (j *joiner) readUpTo(h *hypothesis, id string, number int) (*format.Utterance, error) {
	for {
		utterances, err := h.peek()
		if err != nil || len(utterances) == 0 {
			return nil, err
		}
		u, own := &utterances[0], number
		if u.ID != id {
			own = j.ids.number(u.ID)
		}
		if err := h.note(own, u); err != nil {
			return nil, err
		}
		h.skip(1)
		if own == number {
			return u, nil
		}
		if err := h.early.put(own, u); err != nil {
			return nil, err
		}
	}
}

// finish lists what is left of each hypothesis. It declines the sides that
// score.Score would pair in another way than by equal ids.
func (j *joiner) finish() error {
	ref := j.reference.first.texts[0].Name
	for _, h := range j.hypotheses {
		if _, err := j.readUpTo(h, "", -1); err != nil {
			return err
		}
		differsInCase, err := j.listExtra(h)
		switch name := h.first.texts[0].Name; {
		case err != nil:
			return err
		case h.missing.Count == j.reference.contents.utterances:
			return readWhole(name, "it has none of the ids of %s: it has %s, and the reference has %s", ref, h.extra, h.missing)
		case differsInCase != "":
			return readWhole(name, "its id %q has another case in %s", differsInCase, ref)
		case h.first.numbered && j.reference.first.numbered && h.missing.Count+h.extra.Count > 0:
			return readWhole(name, "it has no ids, and another number of lines than %s", ref)
		}
	}
	return nil
}

// listExtra empties a spool. It returns an id that is a missing one but for its case.
func (j *joiner) listExtra(h *hypothesis) (differsInCase string, err error) {
	var numbers []int32
	for n := 0; len(numbers) < h.early.waiting; n++ {
		if h.early.has(n) {
			numbers = append(numbers, int32(n))
		}
	}
	slices.SortFunc(numbers, func(a, b int32) int { return int(h.places.get(int(a))) - int(h.places.get(int(b))) })
	missing := h.missingFolded.size
	for _, n := range numbers {
		id, _, err := h.early.take(int(n), nil)
		if err != nil {
			return "", err
		}
		h.extra.Add(id)
		if missing > 0 && h.missingFolded.number(normalize.Fold(id)) < missing {
			differsInCase = id
		}
	}
	return differsInCase, nil
}
