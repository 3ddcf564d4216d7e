// Package audionames finds audio files by their names, for paths that are another machine's.
package audionames

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
)

var soundExtensions = []string{
	".wav", ".flac", ".mp3", ".sph", ".nist", ".wv1", ".wv2", ".ogg", ".oga", ".opus", ".m4a", ".aac", ".mp4", ".webm", ".wma", ".aif", ".aiff", ".au", ".amr",
}

// IsSound reports whether a file's name is that of audio.
func IsSound(name string) bool {
	return slices.Contains(soundExtensions, strings.ToLower(path.Ext(name)))
}

// ErrNoSuchName says that no file has the name that was looked for.
var ErrNoSuchName = errors.New("no file has this name")

// Index finds audio files by name among the files of a folder.
type Index struct {
	// byEnd lists the paths by their stems, and by their last folders with their stems.
	byEnd map[string][]string
}

// NewIndex indexes paths. Those of transcripts are left out.
func NewIndex(paths []string) *Index {
	n := &Index{byEnd: make(map[string][]string, len(paths))}
	for _, p := range paths {
		if !IsSound(p) && format.ForPath(p) != "" {
			continue
		}
		parts := partsOf(strings.TrimSuffix(p, path.Ext(p)))
		for _, end := range endsOf(parts) {
			n.byEnd[end] = append(n.byEnd[end], p)
		}
	}
	return n
}

// partsOf splits a path of any system, in folded case.
func partsOf(p string) []string {
	return strings.FieldsFunc(normalize.Fold(p), func(r rune) bool { return r == '/' || r == '\\' })
}

// endsOf returns the keys of a path, the more specific one first.
func endsOf(parts []string) []string {
	n := len(parts)
	if n < 2 {
		return parts
	}
	return []string{parts[n-2] + "/" + parts[n-1], parts[n-1]}
}

// Find returns the file that a path from another machine, or an id, stands for. It has the
// same name, perhaps with another extension. Of several, it is the one whose folders agree
// furthest.
func (n *Index) Find(name string) (string, error) {
	stems := []string{name}
	if extension := path.Ext(name); extension != "" {
		stems = append(stems, strings.TrimSuffix(name, extension))
	}
	for _, stem := range stems {
		parts := partsOf(stem)
		for _, end := range endsOf(parts) {
			if paths := n.byEnd[end]; len(paths) > 0 {
				return closest(paths, parts, name)
			}
		}
	}
	return "", ErrNoSuchName
}

func closest(paths, wanted []string, name string) (string, error) {
	if len(paths) == 1 {
		return paths[0], nil
	}
	var best, rival string
	top := -1
	for _, p := range paths {
		if p == name {
			return p, nil
		}
		if rank := likeness(p, wanted, path.Ext(name)); rank > top {
			best, rival, top = p, "", rank
		} else if rank == top {
			rival = p
		}
	}
	if rival != "" && strings.TrimSuffix(best, path.Ext(best)) != strings.TrimSuffix(rival, path.Ext(rival)) {
		return "", fmt.Errorf("it could be %s or %s; choose a folder that holds only one of them", best, rival)
	}
	return best, nil
}

// likeness ranks a path by the folders that it shares with wanted, and then by its extension.
func likeness(p string, wanted []string, extension string) (rank int) {
	parts := partsOf(p)
	for i := 2; i <= min(len(parts), len(wanted)) && parts[len(parts)-i] == wanted[len(wanted)-i]; i++ {
		rank += 4
	}
	if strings.EqualFold(path.Ext(p), extension) {
		rank += 2
	}
	if IsSound(p) {
		rank++
	}
	return rank
}
