package memlimit

import (
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestReportsWhenTheMemoryIsNearlyFull(t *testing.T) {
	const limit = 1 << 28
	reported, done := make(chan string, 1), make(chan struct{})
	defer close(done)
	go watch(done, func() (uint64, uint64) { return 1 << 30, limit }, func(limit string) { reported <- limit })
	time.Sleep(5 * interval)
	require.Empty(t, reported)
	live := make([]byte, limit)
	require.Equal(t, "1.0 GB", <-reported)
	runtime.KeepAlive(live)
}
