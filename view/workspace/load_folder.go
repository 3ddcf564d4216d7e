package workspace

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/audionames"
	"github.com/crosstalk-asr/crosstalk/internal/folder"
	"github.com/crosstalk-asr/crosstalk/internal/merge"
	"github.com/crosstalk-asr/crosstalk/view/clips"
)

// manifestChoice is a folder with several manifests, among which the user must choose.
type manifestChoice struct {
	folder *listedFolder
	names  []string
}

// readFolder takes a folder's audio, its transcripts, or both. isFirst reports that no
// transcript was named before it.
func (l *loaded) readFolder(f File, isFirst bool) error {
	d, err := listFolder(l.host.Background(context.Background()), f)
	if err != nil {
		return err
	}
	hasSound := f.Role == AsAudio || d.hasSound()
	if hasSound {
		l.folders = append(l.folders, d)
	}
	if hasSound && !l.wantsTextOf(d, isFirst) {
		return nil
	}
	paths, unread, err := folder.Find(d, "")
	switch manifests := d.manifests(); {
	case len(paths) == 1 && paths[0] == "text":
	case len(manifests) == 1:
		paths = manifests
	case len(manifests) > 1 && len(manifests) <= mostManifests && (hasSound || len(paths) == 0):
		l.choice = &manifestChoice{d, manifests}
		return nil
	case len(paths) == 0 && hasSound:
		return nil
	case err != nil:
		cause, _, _ := strings.Cut(err.Error(), ";") // its remedy is a flag of the command line
		return fmt.Errorf("%s: %s; open the files that you want instead of the folder", f.Name, cause)
	}
	text, err := l.readMembers(d, paths, unread)
	if isFirst {
		l.texts = slices.Insert(l.texts, 0, text)
	} else {
		l.texts = append(l.texts, text)
	}
	return err
}

// wantsTextOf reports whether a folder that has audio was opened for its transcripts too.
func (l *loaded) wantsTextOf(d *listedFolder, isFirst bool) bool {
	switch {
	case d.Role == AsAudio || l.project != nil:
		return false
	case d.Role == InOrder:
		return isFirst
	case d.Role != Guess:
		return true
	}
	return l.referenceIndex(false) < 0 && (l.open.set == nil || !l.open.set.HasAudioIn(d.names))
}

// mostManifests is the most tables that are taken for manifests. More are taken for the
// transcripts of one recording each.
const mostManifests = 30

// manifests lists the files at the top of the folder that may each list a whole test set.
func (d *listedFolder) manifests() (names []string) {
	for _, p := range d.paths {
		name := strings.TrimSuffix(strings.ToLower(p), ".gz")
		isTable := slices.Contains([]string{".jsonl", ".tsv", ".csv"}, path.Ext(name)) || path.Ext(name) == ".json" && strings.Contains(name, "manifest")
		if isTable && !strings.Contains(name, "/") && !strings.HasPrefix(name, ".") && !strings.Contains(name, "recordings") {
			names = append(names, p)
		}
	}
	return names
}

// readMembers reads some files of a folder as one transcript.
func (l *loaded) readMembers(d *listedFolder, paths, unread []string) (loadedText, error) {
	members := loaded{host: l.host}
	for _, p := range paths {
		err := members.read(d.member(p))
		if err != nil {
			return loadedText{}, err
		}
	}
	if len(members.texts) == 1 {
		return members.texts[0], nil
	}
	var parts []*transcript.Transcript
	for _, t := range members.texts {
		parts = append(parts, t.Transcript)
	}
	all, err := merge.Folder(d.Name, parts)
	if err != nil {
		return loadedText{}, err
	}
	all.Unread = append(all.Unread, unread...)
	return loadedText{File: d.File, Transcript: all, systems: []*transcript.Transcript{all}}, nil
}

// readSounds takes the audio files that were opened singly. Those of a set of clips are
// left until they are needed.
func (l *loaded) readSounds(files []File) error {
	if len(files) == 0 {
		return nil
	}
	target, d := l.open, folderOf(files)
	if l.project != nil {
		target = l.projectClips
	} else if i := l.referenceIndex(l.open.set == nil && len(l.texts) > 1); i >= 0 && l.texts[i].clips.set != nil {
		target = l.texts[i].clips
	}
	if set := target.set; set != nil && (target.shown || set.HasUtterances() && len(set.Clips) > 1 && namesUtterance(set, d.names)) {
		l.folders = append(l.folders, d)
		return nil
	}
	for _, f := range files {
		err := l.read(f)
		if err != nil {
			return err
		}
	}
	return nil
}

// namesUtterance reports whether any file is the sound of an utterance that has no times.
func namesUtterance(set *clips.Set, names *audionames.Index) bool {
	return !slices.ContainsFunc(set.Places, func(p clips.Place) bool { return p.Timed }) && set.HasAudioIn(names)
}

// chooseManifest asks which of a folder's manifests to open, along with the other files.
func (op *Opener) chooseManifest(c *manifestChoice, r *request) {
	rest := slices.Clone(r.files)
	i := slices.IndexFunc(rest, func(f File) bool { return f.Folder == c.folder.Folder })
	rest[i].Role = AsAudio
	rest[i].Folder = &Folder{List: func(context.Context) ([]string, error) { return c.folder.paths, nil }, File: c.folder.Folder.File}
	var options []Option
	for _, name := range c.names {
		options = append(options, Option{Label: name, Run: func() {
			manifest := c.folder.member(name)
			manifest.Role = cmp.Or(manifest.Role, AsReference)
			op.open(slices.Insert(rest, i, manifest), r.then)
		}})
	}
	op.ws.Prompts.Pick("Which file lists the clips?", options)
}

// PickFolder asks the user for a folder, and opens it in the given role.
func (op *Opener) PickFolder(role Role) {
	op.ws.host.PickFolder(func(f File) {
		f.Role = role
		op.Open([]File{f})
	})
}
