#!/bin/sh
# Builds the static site into the folder named, by default dist/web.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
site=${1:-$root/dist/web}
mkdir -p "$site/assets"
site=$(cd "$site" && pwd)
cd "$root"

GOOS=js GOARCH=wasm go build -trimpath -ldflags='-s -w' -o "$site/crosstalk.wasm" ./cmd/wasm
gzip -9 -n -f "$site/crosstalk.wasm"
install -m 644 web/*.html web/*.css web/*.js web/*.svg LICENSE "$(go env GOROOT)/lib/wasm/wasm_exec.js" "$site"
install -m 644 internal/assets/data/* "$site/assets"
GOOS=js GOARCH=wasm scripts/notices.sh ./cmd/wasm >"$site/NOTICES.txt"
