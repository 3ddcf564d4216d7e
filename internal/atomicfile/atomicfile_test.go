package atomicfile

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

var versions = [][]byte{bytes.Repeat([]byte("old "), 1<<19), bytes.Repeat([]byte("newer "), 1<<19)}

func TestMain(m *testing.M) {
	path := os.Getenv("ATOMICFILE_SAVE_FOR_EVER")
	if path == "" {
		os.Exit(m.Run())
	}
	fmt.Println("saving")
	for i := 1; ; i++ {
		if Write(path, versions[i%2]) != nil {
			os.Exit(1)
		}
	}
}

func TestKilledWhileSavingLeavesOldOrNew(t *testing.T) {
	path := filepath.Join(t.TempDir(), "work.crosstalk")
	require.NoError(t, Write(path, versions[0]))
	for round := range 20 {
		saver := exec.Command(os.Args[0])
		saver.Env = append(os.Environ(), "ATOMICFILE_SAVE_FOR_EVER="+path)
		out, err := saver.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, saver.Start())
		_, err = bufio.NewReader(out).ReadString('\n')
		require.NoError(t, err)
		time.Sleep(time.Duration(round) * 700 * time.Microsecond)
		require.NoError(t, saver.Process.Kill())
		require.ErrorContains(t, saver.Wait(), "killed")

		got, err := os.ReadFile(path)
		require.NoError(t, err)
		require.True(t, bytes.Equal(got, versions[0]) || bytes.Equal(got, versions[1]), "%d bytes are left", len(got))
	}
}

func TestKeepsLinkAndPermissions(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	require.NoError(t, os.WriteFile(file, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(file, link))
	require.NoError(t, Write(link, []byte("new")))

	got, err := os.ReadFile(file)
	require.NoError(t, err)
	require.Equal(t, "new", string(got))
	info, err := os.Stat(file)
	require.NoError(t, err)
	require.Equal(t, os.FileMode(0o600), info.Mode())
}

func TestErrorNamesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "absent", "work.crosstalk")
	require.ErrorContains(t, Write(path, nil), path+": cannot be written: no such file")
}
