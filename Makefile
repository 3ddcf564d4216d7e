# Each target installs the system packages that it needs; see scripts/need.sh.

DESKTOP_PACKAGES = gcc libc6-dev pkg-config libasound2-dev libgl1-mesa-dev libgl1-mesa-dri \
	libxcursor-dev libxi-dev libxinerama-dev libxrandr-dev libxxf86vm-dev
# Peers to compare with, and a screen and keyboard for the window's tests.
TEST_PACKAGES = sctk sox lame ffmpeg xvfb xauth xdotool

DEMO = internal/demo/data
EXE = $(shell go env GOEXE)
# What the browser runs.
PORTABLE = $(filter-out %/audio/play,$(shell go list ./core/... ./view/... ./audio/...))
# macOS and Windows always have a display.
HAS_DISPLAY = $(DISPLAY)$(filter darwin windows,$(shell go env GOOS))

.PHONY: run build cli desktop test lint bench desktop-packages test-packages

# Opens the demo or, with no display, scores it in the terminal.
ifneq ($(HAS_DISPLAY),)
run: desktop
	bin/crosstalk-desktop$(EXE)
else
run: cli
	@echo "There is no display, so the synthetic demo meeting is scored in the terminal."
	bin/crosstalk$(EXE) score $(DEMO)/demo.ref.rttm $(DEMO)/demo.hyp.ctm
endif

build: cli desktop

cli:
	CGO_ENABLED=0 go build -o bin/crosstalk$(EXE) ./cmd/crosstalk

desktop: desktop-packages
	@test -e bin/crosstalk-desktop$(EXE) || echo "The first build of the window takes a few minutes."
	go build -o bin/crosstalk-desktop$(EXE) ./cmd/desktop

# Some tests build or list other packages, which the test cache cannot see.
test: lint test-packages
	go test -count=1 ./...

lint: desktop-packages
	go vet ./...
	GOOS=js GOARCH=wasm go vet $(PORTABLE)
	scripts/golangci-lint.sh run --allow-serial-runners ./...

# One package at a time, so that benchmarks do not slow each other.
bench: test-packages
	go test -p 1 -run '^$$' -bench . -benchmem -timeout 1h ./...

desktop-packages:
	@scripts/need.sh $(DESKTOP_PACKAGES)

test-packages: desktop-packages
	@scripts/need.sh $(TEST_PACKAGES)
