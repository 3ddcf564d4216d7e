#!/usr/bin/env bash
# dist.sh [PART...]: builds archives into dist/. A part is a platform of the
# command line, such as linux/arm64, or desktop, desktop-windows, web or wheel. One wheel
# alone is wheel/linux/arm64. The default is all.
set -euo pipefail
cd "$(dirname "$0")/.."
platforms=(linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64)
[ $# -gt 0 ] || set -- "${platforms[@]}" desktop desktop-windows web wheel
umask 022

version=$(scripts/version.sh)
mkdir -p dist
out=$PWD/dist
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
export GOFLAGS="-trimpath $(go env GOFLAGS)"

# build PACKAGE FILE [LINKER_FLAG]
build() {
    go build -ldflags "-s -w ${3:-} -X $(go list -m)/internal/version.release=v$version" -o "$2" "$1"
}

# pack NAME: archives a folder of the stage, without the builder's user name.
pack() {
    local owner=(--owner=0 --group=0)
    tar --version | grep -q GNU || owner=(--uid 0 --gid 0)
    tar "${owner[@]}" --numeric-owner -C "$stage" -czf "$out/$1.tar.gz" "$1"
}

# page FOLDER: copies the web editor, which is built once, for crosstalk open.
page() {
    command -v libdeflate-gzip >/dev/null || scripts/need.sh libdeflate-tools
    [ -d "$stage/page" ] || scripts/web.sh "$stage/page"
    cp -R "$stage/page" "$1"
}

# pack_zip NAME: the same for Windows.
pack_zip() (
    command -v zip >/dev/null || scripts/need.sh zip
    rm -f "$out/$1.zip"
    cd "$stage" && zip -qrX "$out/$1.zip" "$1"
)

command_line() (
    export GOOS=${1%/*} GOARCH=${1#*/} CGO_ENABLED=0
    name=crosstalk-$version-${GOOS/darwin/macos}-$GOARCH
    build ./cmd/crosstalk "$stage/$name/crosstalk$(go env GOEXE)"
    page "$stage/$name/web"
    cp -R LICENSE README.md CONTRIBUTING.md docs "$stage/$name"
    scripts/notices.sh ./cmd/crosstalk >"$stage/$name/NOTICES.txt"
    if [ "$GOOS" = windows ]; then
        pack_zip "$name"
    else
        pack "$name"
    fi
)

# The window needs a C compiler for its platform, so it is built only for this one.
desktop() {
    if [ "$(go env GOOS)" != linux ]; then
        echo "The desktop package is built only on Linux; here, use make install." >&2
        return
    fi
    local name root=$stage/root
    name=crosstalk-desktop-$version-linux-$(go env GOARCH)
    CGO_ENABLED=0 build ./cmd/crosstalk "$stage/bin/crosstalk"
    build ./cmd/desktop "$stage/bin/crosstalk-desktop"
    page "$stage/bin/web"
    for part in cli desktop; do
        PAGE=$stage/bin/web BUILT=$stage/bin DESTDIR=$root PREFIX=/usr scripts/install.sh $part >/dev/null
    done
    cp -R README.md CONTRIBUTING.md docs "$root/usr/share/doc/crosstalk"
    # The archive may be unpacked anywhere, so its menu entry goes by the PATH.
    cp -R "$root/usr" "$stage/$name"
    cp scripts/linux/crosstalk.desktop "$stage/$name"/share/applications/*.desktop
    pack "$name"
    if command -v dpkg-deb >/dev/null; then debian "$root"; fi
}

# The window for Windows is cross-compiled with MinGW.
desktop_windows() (
    if [ "$(go env GOOS)" != linux ]; then
        echo "The desktop package for Windows is built only on Linux." >&2
        return
    fi
    compiler=x86_64-w64-mingw32-gcc
    command -v $compiler >/dev/null || scripts/need.sh gcc-mingw-w64-x86-64-win32
    export GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$compiler
    name=crosstalk-desktop-$version-windows-amd64
    # Without -H=windowsgui, a console window would open beside the editor.
    build ./cmd/desktop "$stage/$name/crosstalk-desktop.exe" -H=windowsgui
    CGO_ENABLED=0 build ./cmd/crosstalk "$stage/$name/crosstalk.exe"
    cp -R LICENSE README.md CONTRIBUTING.md docs "$stage/$name"
    page "$stage/$name/web"
    scripts/notices.sh ./cmd/desktop >"$stage/$name/NOTICES.txt"
    scripts/notices.sh ./cmd/crosstalk >"$stage/$name/NOTICES-command-line.txt"
    pack_zip "$name"
)

# debian ROOT
debian() {
    local arch glibc
    arch=$(dpkg --print-architecture)
    glibc=$(objdump -T "$1/usr/bin/crosstalk-desktop" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -1)
    mv "$1"/usr/share/zsh/{site-functions,vendor-completions}
    cp LICENSE "$1/usr/share/doc/crosstalk/copyright"
    mkdir "$1/DEBIAN"
    sed -e "s/@VERSION@/$version/; s/@ARCH@/$arch/; s/@GLIBC@/${glibc#GLIBC_}/; s/@SIZE@/$(du -sk "$1" | cut -f1)/" \
        scripts/linux/control >"$1/DEBIAN/control"
    dpkg-deb --root-owner-group -Zgzip --build "$1" "$out/crosstalk_${version}_$arch.deb" >/dev/null
}

web() {
    rm -rf dist/web
    page dist/web
    cp -R dist/web "$stage/crosstalk-web-$version"
    pack "crosstalk-web-$version"
}

# wheel PLATFORM: the Python package, with the command line and the web editor.
wheel() {
    command -v "${PYTHON:-python3}" >/dev/null || scripts/need.sh python3
    [ -d "$stage/wheel-page" ] || page "$stage/wheel-page"
    GOOS=${1%/*} GOARCH=${1#*/} CROSSTALK_WEB=$stage/wheel-page "${PYTHON:-python3}" python/backend/crosstalk_wheel.py "$out"
}

for part in "$@"; do
    echo "Building $part"
    case $part in
    desktop) desktop ;;
    desktop-windows) desktop_windows ;;
    web) web ;;
    wheel) for platform in "${platforms[@]}"; do wheel "$platform"; done ;;
    wheel/*/*) wheel "${part#wheel/}" ;;
    */*) command_line "$part" ;;
    *)
        echo "There is no part $part; name a platform such as linux/amd64, or desktop, desktop-windows, web or wheel." >&2
        exit 2
        ;;
    esac
done
cd dist
if command -v sha256sum >/dev/null; then sha256sum crosstalk*; else shasum -a 256 crosstalk*; fi >SHA256SUMS
ls -lh crosstalk*
