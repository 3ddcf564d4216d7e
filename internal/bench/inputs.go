//go:build linux

package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maker derives inputs from the test data. It keeps the first error. It holds
// little at a time, since Linux counts a parent's memory towards its child's.
type maker struct {
	data, folder string
	err          error
}

// derive writes the inputs that are made from the test data.
func (m *maker) derive() {
	for _, kind := range []string{"ref.stm", "hyp.stm", "hyp.ctm"} {
		m.write("ami."+kind, func(w io.Writer) { fmt.Fprint(w, m.read("ami/*."+kind)) })
	}
	for _, kind := range []string{"ref.stm", "hyp.ctm"} {
		m.write("ten."+kind, func(w io.Writer) {
			text := m.read("libricss/" + kind)
			for n := range byte(10) {
				for line := range strings.Lines(text) {
					fmt.Fprintf(w, "%c%s", 'a'+n, line)
				}
			}
		})
	}
	said := m.utterances("librispeech/ref.trn")
	m.long(said, m.utterances("librispeech/baseline.trn"))
	m.hostile(said, m.utterances("earnings21/ref.trn"))
}

// read joins the files that match a pattern.
func (m *maker) read(pattern string) (text string) {
	paths, _ := filepath.Glob(filepath.Join(m.data, pattern))
	if paths == nil {
		m.err = cmp.Or(m.err, fmt.Errorf("%s has no %s; set CROSSTALK_DATA to the folder of the test data", m.data, pattern))
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		text, m.err = text+string(data), cmp.Or(m.err, err)
	}
	return text
}

func (m *maker) write(name string, fill func(io.Writer)) {
	f, err := os.Create(filepath.Join(m.folder, name))
	if err == nil {
		w := bufio.NewWriter(f)
		fill(w)
		err = cmp.Or(w.Flush(), f.Sync(), f.Close())
	}
	m.err = cmp.Or(m.err, err)
}

// utterances returns the words of each line of a TRN file, in order of id.
func (m *maker) utterances(name string) (lines [][]string) {
	for line := range strings.Lines(m.read(name)) {
		lines = append(lines, strings.Fields(line))
	}
	slices.SortFunc(lines, func(a, b []string) int { return strings.Compare(a[len(a)-1], b[len(b)-1]) })
	for i, line := range lines {
		lines[i] = line[:len(line)-1]
	}
	return lines
}

// repeat writes a reference and a hypothesis in TRN many times over, with new ids.
func (m *maker) repeat(files []string, copies int) {
	for i, name := range []string{"many.ref.trn", "many.hyp.trn"} {
		text, err := os.ReadFile(files[i])
		m.err = cmp.Or(m.err, err)
		m.write(name, func(w io.Writer) {
			for n := range copies {
				fmt.Fprint(w, strings.ReplaceAll(string(text), ")\n", fmt.Sprintf("-%d)\n", n)))
			}
		})
	}
}

// long joins utterances, going round again, until there are 100,000 words.
func (m *maker) long(ref, hyp [][]string) {
	for name, side := range map[string][][]string{"long.ref.trn": ref, "optional.ref.trn": ref, "long.hyp.trn": hyp} {
		m.write(name, func(w io.Writer) {
			if name == "optional.ref.trn" {
				fmt.Fprint(w, "(uh) ")
			}
			for n, words := 0, 0; m.err == nil && words < 100_000; n = (n + 1) % len(ref) {
				fmt.Fprint(w, strings.Join(side[n], " ")+" ")
				words += len(ref[n])
			}
			fmt.Fprint(w, "(long-1)\n")
		})
	}
}

// hostile has 20 speakers read one text at once, and the hypothesis another.
func (m *maker) hostile(ref, hyp [][]string) {
	const speakers, words = 20, 5000
	if m.err != nil {
		return
	}
	m.write("hostile.ref.stm", func(w io.Writer) {
		for n, part := range slices.Collect(slices.Chunk(slices.Concat(ref...)[:words], words/speakers)) {
			fmt.Fprintf(w, "hostile 1 s%d 0 %d %s\n", n, words, strings.Join(part, " "))
		}
	})
	m.write("hostile.hyp.ctm", func(w io.Writer) {
		for n, word := range slices.Concat(hyp...)[:words] {
			fmt.Fprintf(w, "hostile 1 %d 0.5 %s\n", n, word)
		}
	})
}
