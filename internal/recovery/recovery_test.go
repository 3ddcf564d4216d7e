package recovery

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOnlyAbandonedWorkIsOffered(t *testing.T) {
	dir := t.TempDir()
	first, second := New(dir), New(dir)
	require.NoError(t, first.Keep([]byte("work")))
	require.Nil(t, second.Abandoned(), "its window is still open")

	first.own.Release() // as the system does when a process dies
	slot := second.Abandoned()
	require.NotNil(t, slot)
	require.Nil(t, New(dir).Abandoned(), "one window at a time is offered it")
	data, err := os.ReadFile(slot.Path)
	require.NoError(t, err)
	require.Equal(t, "work", string(data))

	second.Adopt(slot)
	require.NoError(t, second.Keep([]byte("more work")))
	require.NoError(t, second.Close())
	require.NoError(t, second.Keep([]byte("too late")))
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Empty(t, left)
}
