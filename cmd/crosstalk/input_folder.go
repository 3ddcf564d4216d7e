package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/folder"
	"github.com/crosstalk-asr/crosstalk/internal/merge"
)

// fileSet is the files that one argument stands for.
type fileSet struct {
	argument string
	paths    []string
	isFolder bool
	// unread describes the transcripts in the folder that are not among the paths.
	unread []string
}

// findFiles resolves an argument: a file, a folder, or files listed with commas.
func findFiles(argument, formatName string) (fileSet, error) {
	paths := []string{argument}
	if info, _ := os.Stat(argument); info == nil { // opening the files will tell what is wrong
		paths = strings.Split(argument, ",")
	} else if info.IsDir() && argument != stdinPath {
		return findInFolder(argument, formatName)
	}
	return fileSet{argument: argument, paths: paths}, nil
}

// filesOf lists the files that the arguments for a reference and its hypotheses stand for.
func filesOf(arguments []string, refFormat, hypFormat string) (paths []string) {
	for i, argument := range arguments {
		formatName := hypFormat
		if i == 0 && (refFormat != "" || len(arguments) > 1) { // a lone argument holds both sides
			formatName = refFormat
		}
		set, _ := findFiles(argument, formatName) // reading reports the error
		paths = append(paths, set.paths...)
	}
	return paths
}

// joinTexts makes one transcript of each text that all the files hold.
func (s fileSet) joinTexts(files [][]*transcript.Transcript) (all []*transcript.Transcript, err error) {
	all = make([]*transcript.Transcript, len(files[0]))
	for i := range all {
		all[i], err = s.join(column(files, i))
		if err != nil {
			return nil, err
		}
		if len(s.paths) > 1 && len(all) > 1 {
			all[i].Name += ":" + all[i].Source.Column
		}
	}
	return all, nil
}

// column returns one of the texts of each file.
func column(files [][]*transcript.Transcript, i int) (parts []*transcript.Transcript) {
	for _, texts := range files {
		parts = append(parts, texts[i])
	}
	return parts
}

// join makes one transcript of the files' parts.
func (s fileSet) join(parts []*transcript.Transcript) (*transcript.Transcript, error) {
	if !s.isFolder && len(s.paths) == 1 {
		return parts[0], nil
	}
	if !s.isFolder {
		return merge.AsSpeakers(s.argument, parts)
	}
	all, err := merge.Folder(s.argument, parts)
	if err == nil {
		all.Unread = append(all.Unread, s.unread...)
	}
	return all, err
}

func findInFolder(dir, wanted string) (fileSet, error) {
	paths, unread, err := folder.Find(os.DirFS(dir), wanted)
	if err != nil {
		return fileSet{}, fmt.Errorf("%s: %w", dir, err)
	}
	for i, path := range paths {
		paths[i] = filepath.Join(dir, filepath.FromSlash(path))
	}
	return fileSet{dir, paths, true, unread}, nil
}
