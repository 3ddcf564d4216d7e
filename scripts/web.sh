#!/bin/sh
# Builds the static site into the folder named, by default dist/web.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
site=${1:-$root/dist/web}
mkdir -p "$site/assets"
site=$(cd "$site" && pwd)
cd "$root"

# program FILE BUILD-ARGUMENT...: builds FILE.gz. libdeflate makes it 4% smaller than gzip does.
program() {
    file=$1
    shift
    GOOS=js GOARCH=wasm go build -trimpath -ldflags='-s -w' -o "$file.linked" "$@"
    # The caller may be building for another system.
    GOOS= GOARCH= CGO_ENABLED=0 go run ./scripts/joindata <"$file.linked" >"$file"
    if command -v libdeflate-gzip >/dev/null; then
        libdeflate-gzip -12 <"$file" >"$file.gz"
    else
        gzip -9 -n <"$file" >"$file.gz"
    fi
    rm "$file.linked" "$file"
}

# Inlining makes the download a tenth larger, so only the packages with tight loops get it.
module=$(go list -m)
set -- -gcflags=all=-l
for package in runtime internal/... math math/bits unicode/utf8 compress/flate gonum.org/... \
    "$module/core/align/..." "$module/core/cost" "$module/core/forced/..." "$module/audio/..."; do
    set -- "$@" "-gcflags=$package="
done
program "$site/crosstalk.wasm" "$@" ./cmd/wasm
program "$site/assets/aligner.wasm" ./cmd/wasm/aligner
install -m 644 web/*.html web/*.css web/*.js web/*.svg LICENSE "$(go env GOROOT)/lib/wasm/wasm_exec.js" "$site"
install -m 644 internal/assets/data/* "$site/assets"
GOOS=js GOARCH=wasm scripts/notices.sh ./cmd/wasm >"$site/NOTICES.txt"
