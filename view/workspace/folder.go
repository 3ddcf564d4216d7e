package workspace

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/crosstalk-asr/crosstalk/internal/audionames"
)

// Folder is a tree of files, none of which is read until it is needed. Its functions
// are called off the editor's thread.
type Folder struct {
	// List returns the paths of the files in it and below it, with forward slashes.
	List func(context.Context) ([]string, error)
	// File returns the file at one of those paths.
	File func(path string) File
}

// listedFolder is a Folder whose files are known.
type listedFolder struct {
	File
	// paths is sorted.
	paths []string
	names *audionames.Index
}

func listFolder(ctx context.Context, f File) (*listedFolder, error) {
	paths, err := f.Folder.List(ctx)
	if err != nil {
		return nil, fmt.Errorf("%s: the folder cannot be read: %w", f.Name, err)
	}
	slices.Sort(paths)
	return &listedFolder{f, paths, audionames.NewIndex(paths)}, nil
}

// folderOf gathers single files. Its Path is that of the first file's folder.
func folderOf(files []File) *listedFolder {
	byName, paths := map[string]File{}, []string{}
	for _, f := range files {
		byName[f.Name], paths = f, append(paths, f.Name)
	}
	slices.Sort(paths)
	d := &listedFolder{paths: paths, names: audionames.NewIndex(paths)}
	d.Name, d.Folder = "the audio files that were opened", &Folder{File: func(name string) File { return byName[name] }}
	if files[0].Path != "" {
		d.Path = filepath.Dir(files[0].Path)
	}
	return d
}

func (d *listedFolder) hasSound() bool { return slices.ContainsFunc(d.paths, audionames.IsSound) }

// member returns one of its files, which can find the files beside it.
func (d *listedFolder) member(name string) File {
	f := d.Folder.File(name)
	f.Role = d.Role
	f.sibling = func(other string) (File, bool) {
		other = path.Join(path.Dir(name), other)
		if _, found := slices.BinarySearch(d.paths, other); !found {
			return File{}, false
		}
		return d.Folder.File(other), true
	}
	return f
}

// Open implements fs.FS. Only the listing can be read in this way.
func (d *listedFolder) Open(name string) (fs.File, error) {
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
}

// ReadDir implements fs.ReadDirFS.
func (d *listedFolder) ReadDir(dir string) (entries []fs.DirEntry, _ error) {
	prefix := dir + "/"
	if dir == "." {
		prefix = ""
	}
	first, _ := slices.BinarySearch(d.paths, prefix)
	for _, p := range d.paths[first:] {
		rest, inside := strings.CutPrefix(p, prefix)
		if !inside {
			break
		}
		name, _, isFolder := strings.Cut(rest, "/")
		if n := len(entries); name != "" && (n == 0 || entries[n-1].Name() != name) {
			entries = append(entries, fs.FileInfoToDirEntry(folderEntry{name, isFolder}))
		}
	}
	return entries, nil
}

// folderEntry is an fs.FileInfo that has only a name and a kind.
type folderEntry struct {
	name     string
	isFolder bool
}

func (e folderEntry) Name() string     { return e.name }
func (e folderEntry) IsDir() bool      { return e.isFolder }
func (folderEntry) Size() int64        { return 0 }
func (folderEntry) ModTime() time.Time { return time.Time{} }
func (folderEntry) Sys() any           { return nil }

func (e folderEntry) Mode() fs.FileMode {
	if e.isFolder {
		return fs.ModeDir
	}
	return 0
}
