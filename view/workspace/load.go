package workspace

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/audio"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/audionames"
	"github.com/crosstalk-asr/crosstalk/internal/demo"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// demoAudio stands in a project for the path of the built-in demo's sound.
const demoAudio = demo.AudioPath

// loaded is a set of files that have been read, but not yet added to the documents.
type loaded struct {
	host Host
	// offered holds all the files, among which a transcript finds its companions.
	offered []File

	project     *project.Project
	projectFile File
	texts       []loadedText
	sounds      []sound
	// named holds the sounds that the project names, found or not.
	named    []sound
	uem      []transcript.Region
	lexicon  project.Lexicon
	rules    *project.Rules
	keywords *project.Keywords

	// open is the clips of the documents that were open, and projectClips those of project.
	open, projectClips clipSource
	// folders holds the audio that is read only when a clip needs it.
	folders []*listedFolder
	// choice, if set, is a question that must be answered before anything is opened.
	choice *manifestChoice
}

// load reads files. It runs off the editor's thread.
func load(host Host, files []File, open clipSource) (*loaded, error) {
	l := &loaded{host: host, offered: files, open: open}
	sounds, err := l.readAllButSounds(withoutCompanions(files))
	if err != nil || l.choice != nil {
		return l, err
	}
	err = l.joinSpeakers()
	if err != nil {
		return nil, err
	}
	l.findClips()
	err = l.readSounds(sounds)
	if err != nil {
		return nil, err
	}
	if l.project != nil {
		for _, a := range l.project.Audio {
			l.named = append(l.named, l.findSound(a))
		}
	}
	return l, nil
}

// readAllButSounds reads the files and then the folders, and returns the files that are
// named as audio. What is done with each of these depends on what was read before.
func (l *loaded) readAllButSounds(files []File) (sounds []File, err error) {
	var folders []File
	leading := 0
	for _, f := range files {
		switch {
		case f.Folder != nil:
			folders = append(folders, f)
			if len(l.texts) == 0 {
				leading++
			}
		case audionames.IsSound(f.Name):
			sounds = append(sounds, f)
		default:
			err = l.read(f)
		}
		if err != nil {
			return nil, err
		}
	}
	named := len(l.texts)
	for i := 0; err == nil && i < len(folders); i++ {
		err = l.readFolder(folders[i], i < leading && len(l.texts) == named)
	}
	return sounds, err
}

func (l *loaded) read(f File) error {
	source, err := f.Open()
	if err != nil {
		return err
	}
	isKept := false
	defer func() {
		if !isKept {
			source.Close()
		}
	}()
	r := bufio.NewReaderSize(source, 1<<16)
	head, err := r.Peek(4096)
	if err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("%s: cannot be read: %w", f.Name, err)
	}
	switch {
	case project.Detect(f.Name, head):
		if l.project != nil {
			return fmt.Errorf("%s: only one project can be open; open it on its own", f.Name)
		}
		l.projectFile = f
		l.project, err = project.Read(r, f.Name)
	case audio.Detect(head) || f.Fallback != nil && format.IsBinary(head):
		s := sound{path: cmp.Or(f.Path, f.Name)}
		s.clip, isKept, err = readSound(l.host.Background(context.Background()), f, source, r)
		l.sounds = append(l.sounds, s)
	case f.Role == AsKeywords || (f.Role == Guess || f.Role == InOrder) && strings.EqualFold(wording.Stem(f.Name), "keywords"):
		l.keywords, err = project.ReadKeywords(r, wording.BaseName(f.Name))
	case f.Role == AsLexicon || slices.Contains([]string{".dict", ".dic", ".lex"}, strings.ToLower(filepath.Ext(f.Name))):
		l.lexicon, err = project.ReadLexicon(context.Background(), r, wording.BaseName(f.Name))
	case strings.EqualFold(filepath.Ext(f.Name), ".uem"):
		l.uem, err = format.ReadUEM(r, f.Name)
	case f.Role == AsRules || strings.EqualFold(filepath.Ext(f.Name), ".glm"):
		l.rules, err = project.ReadRules(context.Background(), r, f.Name)
	default:
		err = l.readText(f, r)
	}
	return err
}

// findSound reads the audio that a project names. A project opens without it
// if it is gone or cannot be read.
func (l *loaded) findSound(a project.Audio) sound {
	s := sound{recording: a.Recording, path: a.Path}
	if from := l.projectFile.Path; from != "" && a.Path != demoAudio && !filepath.IsAbs(a.Path) {
		s.path = filepath.Join(filepath.Dir(from), filepath.FromSlash(a.Path))
	}
	if slices.ContainsFunc(l.sounds, func(o sound) bool { return wording.BaseName(o.path) == wording.BaseName(s.path) }) {
		return s // it was opened along with the project
	}
	f, ok := DemoFiles()[0], true
	if a.Path != demoAudio {
		f, ok = l.host.Find(s.path)
	}
	found := loaded{host: l.host}
	if ok && f.Folder == nil && found.read(f) == nil && len(found.sounds) == 1 {
		s.clip = found.sounds[0].clip
	}
	return s
}

// DemoFiles returns the demo's audio, reference and hypothesis.
func DemoFiles() []File {
	var files []File
	for _, f := range demo.Files() {
		file := Memory(f.Name, f.Data)
		file.Role = InOrder
		files = append(files, file)
	}
	files[0].Path = demoAudio
	return files
}
