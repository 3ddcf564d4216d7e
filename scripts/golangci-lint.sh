#!/usr/bin/env bash
# Runs the project's version of golangci-lint, which it builds into bin/tools
# unless that version is installed already.
set -euo pipefail
version=2.15.0
tools=$(cd "$(dirname "$0")/.." && pwd)/bin/tools

for program in golangci-lint "$(go env GOPATH)/bin/golangci-lint" "$tools/golangci-lint"; do
    if [ "$("$program" version --short 2>/dev/null)" = "$version" ]; then
        exec "$program" "$@"
    fi
done
echo "Building golangci-lint $version, which takes a few minutes." >&2
GOBIN=$tools go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version"
exec "$tools/golangci-lint" "$@"
