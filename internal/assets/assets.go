// Package assets holds large data that only some commands need. Programs embed
// it by importing this package; the browser fetches each file when it is first
// wanted, so nothing that view imports may import this.
package assets

import "embed"

//go:embed data
var files embed.FS

// Read returns the file of that name in the data folder.
func Read(name string) ([]byte, error) { return files.ReadFile("data/" + name) }
