package format

import (
	"strings"
)

// baseName returns the last part of a path from any system, without ".gz".
func baseName(file string) string {
	name := file[strings.LastIndexAny(file, `/\`)+1:]
	if strings.HasSuffix(strings.ToLower(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return name
}

func extensionOf(file string) string {
	name := baseName(file)
	if dot := strings.LastIndexByte(name, '.'); dot >= 0 {
		return strings.ToLower(name[dot:])
	}
	return ""
}

// stemOf returns a file's name without folders and extension.
func stemOf(file string) string {
	name := baseName(file)
	if dot := strings.LastIndexByte(name, '.'); dot > 0 {
		return name[:dot]
	}
	return name
}

func (in *input) extension() string { return extensionOf(in.name) }
