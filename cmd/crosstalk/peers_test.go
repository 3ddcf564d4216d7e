//go:build linux

package main

import (
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// usage is what a process took.
type usage struct {
	wall, cpu time.Duration
	megabytes float64
}

func measure(b *testing.B, dir, program, args string) usage {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), program, strings.Fields(args)...)
	cmd.Dir = dir
	start := time.Now()
	require.NoError(b, cmd.Run(), "%s %s", program, args)
	state := cmd.ProcessState
	return usage{time.Since(start), state.UserTime() + state.SystemTime(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}
