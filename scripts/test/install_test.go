//go:build linux

package test

import (
	"runtime"
	"strings"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const demoTitle = "synthetic meeting"

// scoresTheDemo runs the command line in a new folder, and stays there.
func scoresTheDemo(s *shell, program string) {
	s.t.Helper()
	s.run("cd '" + s.t.TempDir() + "' && " + program + " demo try && cd try")
	assert.Regexp(s.t, `demo.hyp.ctm .*\d%.* exact`, s.run(program+" score demo.ref.rttm demo.hyp.ctm --cost phonetic"))
}

// hasThePage is for a shell in the demo's folder.
func hasThePage(s *shell, program string) {
	s.t.Helper()
	s.run(program + " open demo.ref.stm --out site && ls site/crosstalk.wasm.gz site/assets/* && rm -r site")
}

func goInstall(s *shell) {
	s.run("CC=/no/compiler CGO_ENABLED=0 go install ./cmd/crosstalk")
	scoresTheDemo(s, "~/.local/bin/crosstalk")
}

func makeInstall(s *shell) {
	clone := s.dir
	s.run("make install 'PREFIX=~/.local'")
	assert.Equal(s.t, "crosstalk\ncrosstalk-desktop", s.run("ls ~/.local/bin"))
	assert.Contains(s.t, s.run("cat ~/.local/share/applications/*.desktop"), `Exec="`+s.home+`/.local/bin/crosstalk-desktop" %F`)
	assert.Equal(s.t, strings.Fields(s.run("crosstalk --version"))[1], strings.Fields(s.run("crosstalk-desktop --version"))[1])

	scoresTheDemo(s, "crosstalk")
	hasThePage(s, "crosstalk")
	s.opens("crosstalk-desktop", demoTitle)
	examples := strings.Split(s.run("crosstalk-desktop --help | sed '1,/^Examples/d'"), "\n")
	for _, example := range examples {
		s.opens(example, "demo.ref.* Crosstalk")
	}

	s.dir = clone
	s.run("echo theirs > ~/.local/bin/asclite")
	out, err := s.try("make install-sctk-links")
	require.Error(s.t, err)
	assert.Contains(s.t, out, "asclite is another program")
	s.run("rm ~/.local/bin/asclite && make install-sctk-links")
	assert.Equal(s.t, "crosstalk", s.run("readlink ~/.local/bin/sclite"))
	s.run("make uninstall")
	assert.Empty(s.t, s.run("find ~/.local -iname '*crosstalk*' -o -type l"))
}

func makeDist(s *shell) {
	// With -trimpath every library would be compiled again.
	s.run("GOFLAGS=-trimpath=false make dist VERSION=1.2.3 PARTS='linux/" + runtime.GOARCH + " desktop web wheel/linux/" + runtime.GOARCH + "'")
	s.run("cd dist && sha256sum -c SHA256SUMS")
	s.run("${PYTHON:-python3} -m venv ~/venv && ~/venv/bin/pip install --no-index crosstalk-1.2.3-*.whl")
	s.run(`mkdir ~/unpacked && for f in *.tar.gz; do tar -C ~/unpacked -xf $f || exit; done`)
	s.run(`dpkg-deb -x *.deb ~/unpacked/deb && cd ~/unpacked && rm -rf ~/crosstalk`)
	cli, desktop := "~/unpacked/crosstalk-1.2.3-linux-*", "~/unpacked/crosstalk-desktop-1.2.3-linux-*"
	for notices, library := range map[string]string{
		cli + "/NOTICES.txt": "spf13/cobra", desktop + "/share/doc/crosstalk/crosstalk-desktop.NOTICES.txt": "glfw/LICENSE",
		"crosstalk-web-1.2.3/NOTICES.txt": "x/text",
	} {
		s.run("grep -q 'Carnegie Mellon' " + notices + " && grep -q " + library + " " + notices)
	}
	assert.Contains(s.t, s.run(cli+"/crosstalk --version"), "crosstalk v1.2.3 (")
	scoresTheDemo(s, cli+"/crosstalk")
	hasThePage(s, cli+"/crosstalk")
	assert.Equal(s.t, "0.5", s.run(`~/venv/bin/python -c 'import crosstalk; print(crosstalk.wer("a b", "a"))'`))
	hasThePage(s, "~/venv/bin/crosstalk")
	for _, top := range []string{desktop, "~/unpacked/deb/usr"} {
		s.run("ls " + top + "/share/{applications/*.desktop,icons/hicolor/scalable/apps/*.svg}")
		hasThePage(s, top+"/bin/crosstalk")
		s.opens(top+"/bin/crosstalk-desktop", demoTitle)
	}
}
