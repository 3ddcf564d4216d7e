package format

import (
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
)

// startLines prepares to read a format without columns, and returns the utterances of the head.
func (s *Scanner) startLines(head *input, c *codec, side table.Side) ([]Utterance, error) {
	switch {
	case side == table.Both:
		return nil, s.decline("it is no table")
	case c == &trn:
		s.parse = scanTRN
	case c == &kaldi && head.hasKaldiCompanions():
		return nil, s.decline("it has utt2spk or segments beside it")
	case c == &kaldi:
		s.parse = scanKaldi
	case c == &byLine:
		s.parse, s.numbered = scanByLine, true
	default:
		return nil, s.decline("it is " + c.title())
	}
	return s.parse(head)
}

func (in *input) hasKaldiCompanions() bool {
	if in.opt.Beside == nil || !strings.EqualFold(baseName(in.name), kaldiText) {
		return false
	}
	for _, name := range []string{"utt2spk", "segments"} {
		if r, ok := in.opt.Beside(name); ok {
			r.Close()
			return true
		}
	}
	return false
}

// utteranceList collects the utterances of a block in two allocations.
type utteranceList struct {
	in    *input
	list  []Utterance
	texts []Text
}

func newUtteranceList(in *input, rows, columns int) utteranceList {
	return utteranceList{in, make([]Utterance, 0, rows), make([]Text, 0, rows*columns)}
}

// add appends the utterance of the current line.
func (l *utteranceList) add(id, speaker string, texts ...Text) {
	at := len(l.texts)
	l.texts = append(l.texts, texts...)
	l.list = append(l.list, Utterance{id, speaker, l.in.before + l.in.line, l.texts[at:len(l.texts):len(l.texts)]})
}

func scanTRN(in *input) ([]Utterance, error) {
	all := newUtteranceList(in, in.mostRows(), 1)
	for line := range in.lines() {
		words, id, ok := cutUtterance(line)
		if !ok {
			return nil, in.lacksID()
		}
		text, err := in.markedText(words)
		if err != nil {
			return nil, err
		}
		all.add(id, "", text)
	}
	return all.list, nil
}

func scanKaldi(in *input) ([]Utterance, error) {
	all := newUtteranceList(in, in.mostRows(), 1)
	for line := range in.lines() {
		text, _ := newText(line)
		id, words, _ := strings.Cut(text.Words, " ")
		all.add(id, "", Text{Words: words, Count: text.Count - 1})
	}
	return all.list, nil
}

func scanByLine(in *input) ([]Utterance, error) {
	all := newUtteranceList(in, in.mostRows(), 1)
	in.line = 0
	for line := range splitLines(in.text) {
		in.line++
		text, _ := newText(line)
		all.add("", "", text)
	}
	return all.list, nil
}
