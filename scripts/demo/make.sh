#!/usr/bin/env bash
# Makes the built-in demo in internal/demo/data from meeting.txt. See docs/demo.md.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
out=$here/../../internal/demo/data
model=/usr/share/pocketsphinx/model/en-us

"$here/../need.sh" gcc flite1-dev pocketsphinx pocketsphinx-en-us sox lame
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
gcc -o speak "$here/speak.c" -lflite_cmu_us_{awb,rms,slt} -lflite_usenglish -lflite_cmulex -lflite -lm

# Speak each turn, move it to its place, and write the reference.
echo ";; A synthetic meeting, spoken by flite. A few of its words are wrong on purpose." >demo.ref.rttm
turns=() end=0
while read -r voice speaker gap text; do
    ./speak "$voice" turn.wav "$(sed -E "s/\|[A-Za-z']*//g" <<<"$text")" |
        awk -f "$here/turn.awk" -v speaker="$speaker" -v text="$text" -v mistakes=mistakes.tsv -v place=place \
            -v begin="$(awk "BEGIN { print $end + $gap }")" >>demo.ref.rttm
    read -r offset end <place
    turn=turn${#turns[@]}.wav
    sox -R turn.wav "$turn" norm -7 pad "$offset" 0.4
    turns+=(-v 1 "$turn")
done < <(grep -v '^#' "$here/meeting.txt")

# Mix over the faint noise of a room, since a recogniser expects some.
sox -R -m "${turns[@]}" voices.wav norm -2
sox -R voices.wav room.wav synth pinknoise vol 0.002
sox -R -m -v 1 voices.wav -v 1 room.wav mix.wav
lame --quiet -q 0 -m m -b 40 --resample 16 mix.wav demo.mp3

# Decode the mix, and keep the words with their confidences.
sox mix.wav demo.raw
echo demo >list
pocketsphinx_batch -adcin yes -cepdir . -cepext .raw -ctl list -ctm decoded.ctm -remove_silence no \
    -hmm $model/en-us -lm $model/en-us.lm.bin -dict $model/cmudict-en-us.dict -logfn decoder.log
{
    echo ";; What PocketSphinx heard in the synthetic meeting."
    awk '$5 !~ /^[<[+]/ { sub(/\([0-9]+\)$/, "", $5); print "demo 1", $3, $4, $5, $6 }' decoded.ctm
} >demo.hyp.ctm

cp demo.mp3 demo.ref.rttm demo.hyp.ctm mistakes.tsv "$out"
