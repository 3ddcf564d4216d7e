//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// The peers that the benchmark builds.
const edlibProgram, releaseProgram = "edlib-wer", "crosstalk-release"

// build makes a program in the folder of made inputs, if it is one of those peers.
func build(program, release string) error {
	script, ok := map[string]string{
		edlibProgram:   `c++ -O2 -std=c++17 -o "$1" internal/bench/edlib/wer.cpp -ledlib`,
		releaseProgram: `mkdir "$1.src" && git archive "$2" | tar -x -C "$1.src" && CGO_ENABLED=0 go build -C "$1.src" -o "$1" ./cmd/crosstalk`,
	}[filepath.Base(program)]
	if _, err := os.Stat(program); !ok || err == nil {
		return nil
	}
	if output, err := exec.Command("sh", "-c", script, "sh", program, release).CombinedOutput(); err != nil {
		return fmt.Errorf("%s cannot be built: %w\n%s", filepath.Base(program), err, output)
	}
	return nil
}
