package workspace

import (
	"bytes"
	"context"
	"io"
	"path/filepath"
	"slices"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/clips"
)

// clipSource is the reference seen as a set of clips, and where their audio is.
type clipSource struct {
	// set is nil if the reference has no segments.
	set *clips.Set
	// shown reports that the editor shows one clip at a time, and not a recording.
	shown bool
	// base is the folder from which the reference's audio paths count, or empty.
	base string
	// companions holds the files beside the reference that its audio paths are from.
	companions map[string][]byte
	// folders are searched for audio by name, the last one first.
	folders []*listedFolder
	// lost holds the paths of a project's folders that were not found.
	lost []string
	// resume is where a project left the table.
	resume project.ClipTable
}

// listClips lists the clips of a reference, and decides whether to show it as such.
func listClips(ref *transcript.Transcript, beside func(string) (io.ReadCloser, bool)) (s clipSource, err error) {
	s.companions = map[string][]byte{}
	list, err := format.ListClips(ref, func(name string) (io.ReadCloser, bool) {
		r, found := beside(name)
		if !found {
			return nil, false
		}
		defer r.Close()
		data, err := io.ReadAll(r)
		if err != nil {
			return nil, false
		}
		s.companions[name] = data
		return io.NopCloser(bytes.NewReader(data)), true
	})
	if err != nil || len(list.Clips) == 0 {
		return s, err
	}
	s.set = clips.NewSet(list, ref)
	isTable := ref.Source.Column != "" && len(list.Clips) > 1 && !s.set.Places[0].Timed
	s.shown = isTable || s.set.NamesAudio() && (len(list.Clips) > 1 || s.set.HasUtterances())
	return s, nil
}

// findClips lists the clips of the text that may become the reference, or of the project.
func (l *loaded) findClips() {
	if l.project != nil {
		l.projectClips = l.restoreClips()
	} else if i := l.referenceIndex(true); i >= 0 {
		t := &l.texts[i]
		var err error
		t.clips, err = listClips(t.Transcript, l.besideOf(t.File))
		if err != nil {
			t.Warnings = append(t.Warnings, "the audio of the clips is not known: "+err.Error())
		}
		if t.Path != "" && t.Folder == nil {
			t.clips.base = filepath.Dir(t.Path)
		}
	}
}

// restoreClips lists the clips of a project. It opens without the folders that are gone.
func (l *loaded) restoreClips() clipSource {
	var saved project.Clips
	if l.project.Clips != nil {
		saved = *l.project.Clips
	}
	s, _ := listClips(l.project.Reference, func(name string) (io.ReadCloser, bool) { // the source was read before
		data, found := saved.Companions[name]
		return io.NopCloser(bytes.NewReader(data)), found
	})
	s.shown, s.resume = s.set != nil && saved.Shown, saved.Table
	s.base = l.projectPath(saved.Base)
	for _, p := range saved.Folders {
		p = l.projectPath(p)
		if f, found := l.host.Find(p); found && f.Folder != nil {
			if d, err := listFolder(context.Background(), f); err == nil {
				s.folders = append(s.folders, d)
				continue
			}
		}
		s.lost = append(s.lost, p)
	}
	return s
}

// projectPath resolves a path that the project names.
func (l *loaded) projectPath(p string) string {
	if from := l.projectFile.Path; from != "" && p != "" && !filepath.IsAbs(p) {
		return filepath.Join(filepath.Dir(from), filepath.FromSlash(p))
	}
	return p
}

// addFolders adds places to search, and shows the clips if those have audio for them.
func (s *clipSource) addFolders(folders []*listedFolder) (used bool) {
	for _, d := range folders {
		s.folders = append(slices.DeleteFunc(slices.Clone(s.folders), func(o *listedFolder) bool {
			return d.Path != "" && d.Folder.List != nil && o.Path == d.Path
		}), d)
		used = used || s.set != nil && s.set.HasAudioIn(d.names)
	}
	s.shown = s.shown || used
	return used
}

// saved returns what a project at the given path holds of the clips, or nil.
func (s *clipSource) saved(projectPath string, table project.ClipTable) *project.Clips {
	if s.set == nil || !s.shown && len(s.folders)+len(s.lost) == 0 && !s.set.NamesAudio() {
		return nil
	}
	saved := &project.Clips{Shown: s.shown, Base: relativeTo(projectPath, s.base), Companions: s.companions, Table: table}
	paths := slices.Clone(s.lost)
	for _, d := range s.folders {
		paths = append(paths, d.Path)
	}
	for _, p := range paths {
		if p = relativeTo(projectPath, p); p != "" && !slices.Contains(saved.Folders, p) {
			saved.Folders = append(saved.Folders, p)
		}
	}
	return saved
}
