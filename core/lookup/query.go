package lookup

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/internal/phonology"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Guess is a phone that may have been said, with its probability.
type Guess struct {
	Phone string
	P     float64
}

// Slot holds the guesses for one stretch of speech, in any order.
type Slot []Guess

// Query is what a phone classifier heard of one word.
type Query struct {
	ID    string
	Slots []Slot
	// Truth is the word that was said, or empty if that is not known.
	Truth string
}

// eachLine calls read with the id and the other fields of each line. It puts
// the file and line before any error.
func eachLine(r io.Reader, name string, read func(id string, rest []string) error) error {
	data, err := io.ReadAll(r)
	if err != nil {
		return fmt.Errorf("%s: cannot be read: %w", name, err)
	}
	number, seen := 0, map[string]int{}
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		number++
		fields := strings.Fields(line)
		switch {
		case len(fields) == 0 || strings.HasPrefix(line, ";;"):
			continue
		case !utf8.ValidString(line) || strings.ContainsRune(line, 0):
			err = errors.New("the line is not UTF-8 text; convert the file to that")
		case seen[fields[0]] > 0:
			err = fmt.Errorf("%s is also on line %d; give each line its own id", fields[0], seen[fields[0]])
		default:
			seen[fields[0]], err = number, read(fields[0], fields[1:])
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	if len(seen) == 0 {
		return fmt.Errorf("%s: the file is empty; check that it is the right one", name)
	}
	return nil
}

// ReadQueries reads lines such as "id [ s 0.9 z 0.1 ] [ iy 1 ]", the layout of
// Kaldi's posteriors. name is for messages.
func ReadQueries(r io.Reader, name string) ([]Query, error) {
	var queries []Query
	err := eachLine(r, name, func(id string, fields []string) error {
		slots, err := parseSlots(fields)
		if err != nil {
			return fmt.Errorf("%w; write a line as: id [ s 0.9 z 0.1 ] [ iy 1 ]", err)
		}
		queries = append(queries, Query{ID: id, Slots: slots})
		return nil
	})
	return queries, err
}

func parseSlots(fields []string) (slots []Slot, err error) {
	for len(fields) > 0 || slots == nil {
		end := slices.Index(fields, "]")
		if end < 3 || end%2 == 0 || fields[0] != "[" {
			return nil, fmt.Errorf("slot %d is not pairs of a phone and a probability between [ and ]", len(slots)+1)
		}
		var slot Slot
		for pair := range slices.Chunk(fields[1:end], 2) {
			p, err := strconv.ParseFloat(pair[1], 64)
			if err != nil || math.IsNaN(p) || p < 0 || p > 1.001 {
				return nil, fmt.Errorf("%q in slot %d is not a probability from 0 to 1", pair[1], len(slots)+1)
			}
			slot = append(slot, Guess{pair[0], p})
		}
		if slot.top() == 0 {
			return nil, fmt.Errorf("slot %d has no probability above 0", len(slots)+1)
		}
		slots, fields = append(slots, slot), fields[end+1:]
	}
	return slots, nil
}

// top returns the highest probability.
func (s Slot) top() (p float64) {
	for _, g := range s {
		p = max(p, g.P)
	}
	return p
}

// ReadTruth reads lines of an id and the word that was said. name is for messages.
func ReadTruth(r io.Reader, name string) (map[string]string, error) {
	truth := map[string]string{}
	err := eachLine(r, name, func(id string, fields []string) error {
		if len(fields) != 1 {
			return errors.New("write an id and one word on each line")
		}
		truth[id] = fields[0]
		return nil
	})
	return truth, err
}

// Like returns slots with which to find what sounds like a pronunciation in
// ARPAbet. Each lists its phone and the nearest others, e times less likely
// for each phonological feature that differs.
func Like(pronunciation string) []Slot {
	const neighbours = 8
	var slots []Slot
	inventory := phonology.Inventory()
	for _, phone := range phonology.Parse(pronunciation) {
		slot := Slot{{phone.Name, 1}}
		for _, other := range inventory {
			if other != phone {
				slot = append(slot, Guess{other.Name, math.Exp(-float64(phone.Distance(&other)))})
			}
		}
		sorting.Stable(slot, func(a, b Guess) int { return cmp.Compare(b.P, a.P) })
		slots = append(slots, slot[:1+neighbours])
	}
	return slots
}
