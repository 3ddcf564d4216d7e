#!/usr/bin/env bash
# notices.sh PACKAGE: prints the licences of the data and the libraries in a
# program, as it is built for the GOOS and GOARCH in force.
set -euo pipefail
cd "$(dirname "$0")/.."

# show TITLE FILE
show() {
    printf '\n========================================================================\n%s\n\n' "$1"
    cat "$2"
}

echo "Crosstalk is under the licence in the file LICENSE. It includes the following."
for file in internal/assets/data/*.LICENSE.txt core/normalize/internal/standard/*.LICENSE.txt; do
    show "Data: $(basename "$file" .LICENSE.txt)" "$file"
done

show "Data: the tables of the MP3 decoder" <(
    echo "From github.com/hajimehoshi/go-mp3 v0.3.4, Copyright 2017 Hajime Hoshi, under the Apache License 2.0 (see LICENSE)."
)

# Debian and Homebrew keep Go's licence outside GOROOT.
root=$(go env GOROOT)
for file in "$root/LICENSE" "$root/../LICENSE" /usr/share/doc/golang-*-go/copyright ""; do
    [ ! -f "$file" ] || break
done
show "Go's runtime and standard library" "${file:?the licence of Go was not found}"

go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' "$1" | sort -u |
    while read -r module version dir; do
        # Fonts and C sources have licences of their own, deeper in a module.
        files=$(cd "$dir" && find . \( -name testdata -o -name 'example*' -o -name cmd \) -prune -o -type f ! -name '*.go' \
            \( -iname '*licen[sc]e*' -o -iname 'copying*' -o -iname 'notice*' -o -path '*/gofont/ttfs/README' \) -print | sort)
        if [ -z "$files" ]; then
            echo "$module has no licence file; find out its terms before giving this program to others" >&2
            exit 1
        fi
        while read -r file; do
            show "$module $version: ${file#./}" "$dir/$file"
        done <<<"$files"
        # This font's terms stand only inside it.
        [ ! -f "$dir/theme/font/EmojiOneColor.otf" ] || show "$module $version: theme/font/EmojiOneColor.otf" <(
            echo "Copyright 2016 Adobe Systems Incorporated. Emoji art supplied by EmojiOne (http://emojione.com),"
            echo "under CC BY 4.0 (https://creativecommons.org/licenses/by/4.0/)."
        )
    done
