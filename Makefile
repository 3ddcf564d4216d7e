# Each target installs the system packages that it needs; see scripts/need.sh.

DESKTOP_PACKAGES = gcc libc6-dev pkg-config libasound2-dev libgl1-mesa-dev libgl1-mesa-dri \
	libxcursor-dev libxi-dev libxinerama-dev libxrandr-dev libxxf86vm-dev
# Peers to compare with, and a screen and keyboard for the window's tests.
TEST_PACKAGES = sctk pocketsphinx pocketsphinx-en-us sox lame ffmpeg xvfb xauth xdotool dbus-daemon libdeflate-tools chromium firefox-esr
PYTHON_PACKAGES = python3-venv python3-pytest python3-dask python3-distributed python3-pandas python3-psutil mypy flake8
# Debian's packages are for Debian's Python, which need not be the first on the PATH.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)

DEMO = internal/demo/data
EXE = $(shell go env GOEXE)
# What the browser runs.
PORTABLE = $(filter-out %/audio/play,$(shell go list ./core/... ./view/... ./audio/...)) ./cmd/wasm/...
LACKS_C_LIBRARIES = $(if $(filter linux,$(shell go env GOOS)),$(shell pkg-config --exists alsa gl xcursor xi xinerama xrandr xxf86vm 2>/dev/null || echo missing))
CHECKED = $(if $(LACKS_C_LIBRARIES),$(filter-out %/cmd/desktop %/audio/play,$(shell go list ./...)),./...)
# macOS and Windows always have a display.
HAS_DISPLAY = $(DISPLAY)$(filter darwin windows,$(shell go env GOOS))

# Programs that were written against this commit must keep working.
RELEASE = d19b274

PORT = 8080
PREFIX ?= /usr/local
export PREFIX DESTDIR VERSION PYTHON

.PHONY: run build cli desktop web serve check test lint api bench bench-packages desktop-packages test-packages
.PHONY: test-python lint-python bench-python python-packages
.PHONY: install install-cli install-desktop install-sctk-links uninstall dist

# Opens the demo or, with no display, scores it in the terminal.
ifneq ($(HAS_DISPLAY),)
run: desktop
	bin/crosstalk-desktop$(EXE)
else
run: cli
	@echo "There is no display, so the synthetic demo meeting is scored in the terminal."
	bin/crosstalk$(EXE) score $(DEMO)/demo.ref.rttm $(DEMO)/demo.hyp.ctm
endif

build: cli desktop web

cli:
	CGO_ENABLED=0 go build -o bin/crosstalk$(EXE) ./cmd/crosstalk

desktop: desktop-packages
	@test -e bin/crosstalk-desktop$(EXE) || echo "The first build of the window takes a few minutes."
	go build -o bin/crosstalk-desktop$(EXE) ./cmd/desktop

web: dist/web/NOTICES.txt

# The notices are written last, so they mark a whole page. Folders are listed too, to notice a deleted file.
.DELETE_ON_ERROR:
dist/web/NOTICES.txt: $(shell find go.mod go.sum LICENSE audio cmd/wasm core internal scripts view web/ -name testdata -prune -o -print)
	rm -rf dist/web
	scripts/web.sh dist/web

serve: web
	go run ./scripts/serve -dir dist/web -port $(PORT)

install: install-cli install-desktop

install-cli: cli web
	@scripts/install.sh cli

install-desktop: desktop
	@scripts/install.sh desktop

# Only on request, since the links may hide SCTK's own programs.
install-sctk-links: install-cli
	@scripts/install.sh sctk-links

uninstall:
	@scripts/install.sh uninstall

# PARTS chooses among the archives; see scripts/dist.sh.
dist: $(if $(filter desktop,$(or $(PARTS),desktop)),desktop-packages)
	@scripts/dist.sh $(PARTS)

# The quick tests. This installs nothing, and leaves out the window if its C
# libraries are missing.
check:
	go vet $(CHECKED)
	go test -short $(CHECKED)

# Some tests build or list other packages, which the test cache cannot see.
test: lint api test-packages test-python
	go test -count=1 -timeout 30m ./...

# The tests run on the installed wheel.
test-python: lint-python web
	CROSSTALK_WEB="$(CURDIR)/dist/web" scripts/with-wheel.sh -m pytest -p no:cacheprovider "$(CURDIR)/python"

lint-python: python-packages
	cd python && $(PYTHON) -m flake8 && $(PYTHON) -m mypy

lint: desktop-packages node_modules lint-python
	go vet ./...
	GOOS=js GOARCH=wasm go vet $(PORTABLE)
	scripts/golangci-lint.sh run --allow-serial-runners ./...
	GOOS=js GOARCH=wasm scripts/golangci-lint.sh run --allow-serial-runners ./cmd/wasm/... ./internal/jsvalue
	npm run --silent lint

api:
	scripts/apidiff.sh $(RELEASE)

node_modules: package-lock.json
	@command -v npm >/dev/null || scripts/need.sh nodejs npm
	npm ci --no-audit --no-fund
	@touch $@

# Prints the table of docs/performance.md, and nothing else.
bench:
	@scripts/need.sh sctk g++ libedlib-dev util-linux >&2
	@$(MAKE) -s cli
	@go run ./internal/bench -release $(RELEASE)

# Prints the table of docs/python.md.
bench-python:
	@scripts/need.sh python3-venv >&2
	@scripts/with-wheel.sh "$(CURDIR)/python/benchmark.py"

# One package at a time, so that benchmarks do not slow each other.
bench-packages: test-packages
	go test -p 1 -run '^$$' -bench . -benchmem -timeout 1h ./...

desktop-packages:
	@scripts/need.sh $(DESKTOP_PACKAGES)

test-packages: desktop-packages
	@scripts/need.sh $(TEST_PACKAGES)

python-packages:
	@scripts/need.sh $(PYTHON_PACKAGES)
