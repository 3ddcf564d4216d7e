#!/usr/bin/env bash
# need.sh PACKAGE...: installs those of the Debian packages that are missing, as
# root or through sudo. On other systems it says what to install and goes on.
set -euo pipefail

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "If the next step fails, install your system's equivalents of these Debian packages: $*" >&2
    case $(uname -s) in
    Darwin) echo "On macOS the app itself needs only: xcode-select --install" >&2 ;;
    MINGW* | MSYS*) echo "On Windows the app itself needs only gcc, from MSYS2." >&2 ;;
    esac
    exit 0
fi

missing=()
for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing. As root, run: apt-get update && apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo "${as_root[@]}")
fi
echo "Installing ${missing[*]}" >&2
# One unreachable source fails the update, though the others may have it all.
"${as_root[@]}" apt-get update -qq || echo "Could not update every package list; trying those at hand." >&2
"${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}"
