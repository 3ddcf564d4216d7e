#!/usr/bin/env bash
# segmentation-experiment.sh DATA WORK: repeats the experiment of Tranter et al.
# It segments DATA/call/call.mp3 in ten ways, recognises each with PocketSphinx,
# and fits the word error rate to the segmentation score. docs/diarization.md
# gives the result.
#
# WORK keeps what was recognised, so a second run decodes only the segmentations
# that have changed. CROSSTALK names a binary to use in place of a fresh build.
set -euo pipefail
export LC_ALL=C

if [ $# != 2 ]; then
    echo "usage: $0 DATA WORK" >&2
    exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
data=$(cd "$1" && pwd)
mkdir -p "$2"
cd "$2"
"$root/scripts/need.sh" pocketsphinx pocketsphinx-en-us ffmpeg
crosstalk=${CROSSTALK:-$PWD/crosstalk}
[ -n "${CROSSTALK:-}" ] || go build -C "$root" -o "$crosstalk" ./cmd/crosstalk

audio=$data/call/call.mp3
words=$data/call/call.words.rttm
model=/usr/share/pocketsphinx/model/en-us
ffmpeg -nostdin -loglevel error -y -i "$audio" -ac 1 -ar 16000 -f s16le call.raw
frames=$(($(wc -c <call.raw) / 320))
names=()
rates=()

# decode NAME: recognises each line of NAME.ctl, in one pass with a narrow search.
decode() {
    pocketsphinx_batch -adcin yes -cepdir . -cepext .raw -ctl "$1.ctl" -hypseg "$1.seg" -logfn "$1.log" \
        -hmm $model/en-us -lm $model/en-us.lm.bin -dict $model/cmudict-en-us.dict \
        -remove_silence no -fwdflat no -bestpath no -maxhmmpf 2000 -maxwpf 5 -topn 2
    # PocketSphinx's own CTM has wrong times for parts of a file. A line here is
    # the first frame, four named scores, and then start, two scores and a word.
    awk '{
        for (i = 10; i + 4 <= NF; i += 4) {
            word = $(i + 3); sub(/\([0-9]+\)$/, "", word)
            if (word !~ /^[<[]/) printf "call 1 %.2f %.2f %s\n", ($1 + $i) / 100, ($(i + 4) - $i) / 100, word
        }
    }' "$1.seg" >"$1.ctm"
}

# try NAME: takes a segmentation on standard input. As in the paper, it is scored
# as it is, and padded for the recogniser.
try() {
    cat >"$1"
    if [ "$1" = no-detection ]; then cat "$1"; else "$crosstalk" segment "$1" --smooth 0 --pad 0.2; fi |
        awk -v frames=$frames '{
            from = int(100 * $4 + 0.5); to = int(100 * ($4 + $5) + 0.5); if (to > frames) to = frames
            if (to > from) printf "call %d %d %d\n", from, to, from
        }' >"$1.ctl"
    if ! cmp -s "$1.ctl" "$1.done"; then
        echo "Recognising $1" >&2
        rm -f "$1.done"
        decode "$1"
        cp "$1.ctl" "$1.done"
    fi
    names+=("$1")
    rates+=("$("$crosstalk" score "$data/call/call.stm" "$1.ctm" --json |
        awk '/"error_rate"/ && !seen++ { printf "%.2f", 100 * $2 }')")
}

segment() { "$crosstalk" segment --pad 0 "$@"; }

# The whole call, in pieces of 20 s.
pieces() {
    for ((start = 0; start * 100 < frames; start += 20)); do
        awk -v start=$start -v frames=$frames 'BEGIN {
            left = frames / 100 - start
            printf "SPEAKER call 1 %d %.2f <NA> <NA> speech <NA> <NA>\n", start, left < 20 ? left : 20
        }'
    done
}

# Mixtures trained on another room: the meeting excerpts.
elsewhere=()
for wav in "$data"/ami-audio/*.wav; do elsewhere+=(--train "$wav"); done
cat "$data"/ami-audio/*.words.rttm >meetings.rttm

shopt -s lastpipe
segment "$words" | try reference-words
segment "$data/call/call.stm" | try reference-turns
pieces | try no-detection
segment no-detection.ctm | try recognised-words
segment "$audio" --method energy | try energy
segment "$audio" | try gmm
segment "$audio" --penalty 5 | try gmm-penalty-5
segment "$audio" --penalty 300 | try gmm-penalty-300
segment "$audio" "${elsewhere[@]}" --labels meetings.rttm | try gmm-other-audio
segment gmm.ctm | try gmm-then-words

"$crosstalk" der "$words" "${names[@]}" --speech-only --smooth 0.6 --wer "$(IFS=,; echo "${rates[*]}")"
