//go:build linux

package filedialog

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/crosstalk-asr/crosstalk/internal/testing/testenv"
)

// startBus starts a session bus that can start no service, and connects to it.
func startBus(t *testing.T) *dbus.Conn {
	dir := t.TempDir()
	config := filepath.Join(dir, "bus.conf")
	require.NoError(t, os.WriteFile(config, []byte(`<busconfig><listen>unix:dir=`+dir+`</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`), 0o600))
	daemon := exec.CommandContext(t.Context(), testenv.Program(t, "dbus-daemon"), "--config-file", config, "--print-address")
	output, err := daemon.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, daemon.Start())
	t.Cleanup(func() { _ = daemon.Wait() })
	address, err := bufio.NewReader(output).ReadString('\n')
	require.NoError(t, err)
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", strings.TrimSpace(address))
	bus, err := dbus.ConnectSessionBus()
	require.NoError(t, err)
	return bus
}

func TestPortal(t *testing.T) {
	bus := startBus(t)
	_, err := Ask(Request{})
	require.Error(t, err, "there is no portal yet")

	const request = dbus.ObjectPath(portalPath + "/request/1")
	statuses, asked := make(chan uint32, 1), make(chan map[string]dbus.Variant, 1)
	answer := func(_, _ string, options map[string]dbus.Variant) (dbus.ObjectPath, *dbus.Error) {
		asked <- options
		if status, ok := <-statuses; ok {
			_ = bus.Emit(request, requestSignals+".Response", status, map[string]any{"uris": []string{"file:///a+b%20%C3%A9.wav", "file:///c.stm"}})
		} else {
			_, _ = bus.ReleaseName(portalName)
		}
		return request, nil
	}
	require.NoError(t, bus.ExportMethodTable(map[string]any{"OpenFile": answer, "SaveFile": answer}, portalPath, strings.TrimSuffix(chooserMethods, ".")))
	_, err = bus.RequestName(portalName, 0)
	require.NoError(t, err)

	statuses <- responseSuccess
	paths, err := Ask(Request{Kind: Files})
	require.NoError(t, err)
	assert.Equal(t, []string{"/a+b é.wav", "/c.stm"}, paths)
	assert.Equal(t, true, (<-asked)["multiple"].Value())

	statuses <- 1 // the user cancels
	paths, err = Ask(Request{Kind: Save, Name: "call.crosstalk"})
	require.NoError(t, err)
	assert.Empty(t, paths)
	assert.Equal(t, "call.crosstalk", (<-asked)["current_name"].Value())

	close(statuses)
	_, err = Ask(Request{Kind: Folder})
	require.ErrorContains(t, err, "has ended")
}
