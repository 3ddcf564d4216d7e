//go:build linux

package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/internal/testenv"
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

// BenchmarkPeers runs whole processes, ours beside Debian's SCTK where that can
// finish. The peer runs once, and ours as often as the benchmark asks.
func BenchmarkPeers(b *testing.B) {
	sctk, ours := testenv.Program(b, "sctk"), filepath.Join(b.TempDir(), "crosstalk")
	out, err := exec.CommandContext(b.Context(), "go", "build", "-o", ours, ".").CombinedOutput()
	require.NoError(b, err, string(out))

	for _, c := range []struct{ data, files, peer string }{
		{"rt04s", "ref.stm hyp.ctm", "asclite -r ref.stm stm -h hyp.ctm ctm -F -D -overlap-limit 3 -o sum stdout"},
		{"librispeech", "ref.trn baseline.trn", "sclite -r ref.trn trn -h baseline.trn trn -i rm -o sum stdout"},
		{"earnings21", "ref.trn google.trn", "sclite -r ref.trn trn -h google.trn trn -i rm -o sum stdout"},
		{"libricss", "ref.stm hyp.ctm", ""},
	} {
		b.Run(c.data, func(b *testing.B) {
			dir := testenv.Data(b, c.data)
			var total usage
			for b.Loop() {
				u := measure(b, dir, ours, "score "+c.files)
				total = usage{total.wall + u.wall, total.cpu + u.cpu, max(total.megabytes, u.megabytes)}
			}
			runs := float64(b.N)
			b.ReportMetric(total.cpu.Seconds()/runs, "cpu-s")
			b.ReportMetric(total.megabytes, "MB")
			if c.peer != "" {
				peer := measure(b, dir, sctk, c.peer)
				b.ReportMetric(peer.wall.Seconds(), "peer-s")
				b.ReportMetric(peer.megabytes, "peer-MB")
				b.ReportMetric(runs*peer.wall.Seconds()/total.wall.Seconds(), "times-faster")
			}
		})
	}
}
