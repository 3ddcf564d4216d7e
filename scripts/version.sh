#!/usr/bin/env bash
# Prints the version to build, without a v: VERSION, or else what git describes.
set -euo pipefail
cd "$(dirname "$0")/.."

commit=$(TZ=UTC git log -1 --abbrev=12 --date=format-local:%Y%m%d%H%M%S --format=-%cd-%h 2>/dev/null || true)
version=${VERSION:-$(git describe --tags --match 'v[0-9]*' --dirty 2>/dev/null || echo "v0.0.0$commit")}
version=${version#v}
if ! [[ $version =~ ^[0-9][0-9A-Za-z.+-]*$ ]]; then
    echo "VERSION must be like 1.2.0, not $version" >&2
    exit 2
fi
echo "$version"
