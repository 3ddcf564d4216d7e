package workspace

import (
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/merge"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// loadedText is a transcript whose role is not yet known.
type loadedText struct {
	File
	*transcript.Transcript
	// systems is what it says as a hypothesis. A table may hold several.
	systems []*transcript.Transcript
	// holdsBothSides reports a table in which the systems stand beside a reference.
	holdsBothSides bool
	// clips is set only for the text that may become the reference.
	clips clipSource
}

// withoutCompanions leaves out the files that only add to another among them.
func withoutCompanions(files []File) []File {
	hasLattice := slices.ContainsFunc(files, func(f File) bool { return strings.EqualFold(filepath.Ext(f.Name), ".lat") })
	hasWords := func(f File) bool { return isLhotse(f, "supervisions") || isLhotse(f, "cuts") }
	hasLhotse := slices.ContainsFunc(files, hasWords)
	rest := slices.DeleteFunc(slices.Clone(files), func(f File) bool {
		return format.IsCompanion(f.Name) || hasLattice && wording.BaseName(f.Name) == "words.txt" ||
			hasLhotse && isLhotse(f, "recordings") && !hasWords(f)
	})
	if len(rest) == 0 {
		return files // whose reader says what to open instead
	}
	return rest
}

// isLhotse reports whether a file is named as lhotse names one kind of manifest.
func isLhotse(f File, kind string) bool {
	name := wording.BaseName(f.Name)
	return strings.Contains(name, kind) && strings.Contains(name, ".json")
}

// besideOf returns the function that opens the files beside f.
func (l *loaded) besideOf(f File) func(string) (io.ReadCloser, bool) {
	return func(name string) (io.ReadCloser, bool) {
		other, found := File{}, false
		if f.sibling != nil {
			other, found = f.sibling(name)
		} else if i := slices.IndexFunc(l.offered, func(o File) bool {
			return wording.BaseName(o.Name) == name && filepath.Dir(o.Path) == filepath.Dir(f.Path)
		}); i >= 0 {
			other, found = l.offered[i], true
		} else if f.Path != "" {
			other, found = l.host.Find(filepath.Join(filepath.Dir(f.Path), name))
		}
		if !found || other.Folder != nil {
			return nil, false
		}
		r, err := other.Open()
		return r, err == nil
	}
}

func (l *loaded) readText(f File, r io.Reader) error {
	opt := f.reading
	opt.Beside = l.besideOf(f)
	text, err := readSides(f, r, opt)
	l.texts = append(l.texts, text)
	return err
}

// readSides reads a file for either role.
func readSides(f File, r io.Reader, opt format.Options) (loadedText, error) {
	var seen bytes.Buffer
	all, err := format.ReadAll(io.TeeReader(r, &seen), f.Name, opt)
	switch {
	case len(all) > 1:
		return loadedText{File: f, Transcript: all[0], systems: all[1:], holdsBothSides: true}, nil
	case err == nil && all[0].Source.Column == "":
		return loadedText{File: f, Transcript: all[0], systems: all}, nil
	}
	systems, failed := format.ReadSystems(io.MultiReader(&seen, r), f.Name, opt)
	switch {
	case err == nil:
		return loadedText{File: f, Transcript: all[0], systems: systems}, failed
	case len(systems) > 1: // a table of systems, without a reference
		f.Role = AsHypothesis
		return loadedText{File: f, Transcript: systems[0], systems: systems}, nil
	}
	return loadedText{}, err
}

// joinSpeakers makes one transcript of the files that are the speakers of one recording.
func (l *loaded) joinSpeakers() error {
	if !slices.ContainsFunc(l.texts, func(t loadedText) bool { return t.Role != Guess }) { // a drop has no order
		sorting.Stable(l.texts, func(a, b loadedText) int { return cmp.Compare(a.Source.Format, b.Source.Format) })
	}
	var files []*transcript.Transcript
	for _, t := range l.texts {
		files = append(files, t.Transcript)
	}
	joined, first, err := merge.Speakers(files)
	for i, t := range joined {
		l.texts[i] = l.texts[first[i]]
		if t != l.texts[i].Transcript {
			l.texts[i].Transcript, l.texts[i].systems = t, []*transcript.Transcript{t}
		}
	}
	l.texts = l.texts[:len(joined)]
	return err
}

// referenceIndex returns which text is the reference, or -1 if none is.
// mustHave makes it choose even among files that look like hypotheses.
func (l *loaded) referenceIndex(mustHave bool) int {
	best, top := -1, 0
	for i, t := range l.texts {
		if t.Role == AsReference || t.Role == InOrder {
			return i
		}
		likeness := t.referenceLikeness()
		if t.Role == Guess && (likeness >= 0 || mustHave) && (best < 0 || likeness > top) {
			best, top = i, likeness
		}
	}
	return best
}

// referenceLikeness is above zero if the file's name or format speaks for a
// reference, and below if for a hypothesis.
func (t loadedText) referenceLikeness() int {
	likeness := formatLikeness[t.Source.Format]
	parts := strings.FieldsFunc(strings.ToLower(wording.BaseName(t.File.Name)), func(r rune) bool { return !unicode.IsLetter(r) })
	for _, part := range parts {
		switch part {
		case "ref", "reference", "truth", "gold":
			likeness += 3
		case "hyp", "hypothesis", "sys", "system", "asr", "output", "pred", "whisper":
			likeness -= 3
		}
	}
	return likeness
}

// formatLikeness is above zero for the formats that people write, and below for recognisers'.
var formatLikeness = map[string]int{
	"stm": 1, "textgrid": 1, "eaf": 1, "trs": 1, "chat": 1, "nxt": 1, "label-studio": 1, "lhotse": 1, "docx": 1, "ctm": -1, "slf": -5,
	"whisper": -2, "aws": -2, "google": -2, "azure": -2, "azure-fast": -2, "deepgram": -2, "assemblyai": -2, "speechmatics": -2, "elevenlabs": -2,
	"watson": -2, "vosk": -2, "pyannote": -2,
}
