# Lays out one turn. Reads the start and end of each spoken token, prints RTTM,
# appends planted mistakes to the file named by "mistakes", and writes the
# turn's offset in the mix and its end to the file named by "place".
# Other variables: speaker, text, and begin, the time of the first word.

function plain(token) {
    gsub(/[.,?]/, "", token)
    return tolower(token)
}

function line(type, from, to, word, subtype) {
    return sprintf("%s demo 1 %.3f %.3f %s %s %s <NA> <NA>\n", type, from, to - from, word, subtype, speaker)
}

{ starts[NR] = $1; ends[NR] = $2 }

END {
    offset = begin - starts[1]
    first = begin
    count = split(text, tokens, " ")
    for (i = 1; i <= count; i++) {
        planted = split(plain(tokens[i]), sides, "|") == 2
        said = sides[1]
        written = planted ? sides[2] : said
        if (said != "") {
            spoken++
            from = offset + starts[spoken]
            to = offset + ends[spoken]
        } else {
            # A word that nobody said lies in the silence before the next.
            to = offset + starts[spoken + 1] - 0.2
            from = to - 0.3
            if (from < first) first = from
        }
        if (written != "") words = words line("LEXEME", from, to, written, "lex")
        if (planted) printf "%.3f\t%.3f\t%s\t%s\t%s\n", from, to, speaker, written, said >>mistakes
    }
    if (spoken != NR) {
        print "flite found other tokens in: " text >"/dev/stderr"
        exit 1
    }
    printf "%s%s", line("SPEAKER", first, offset + ends[NR], "<NA>", "<NA>"), words
    printf "%.3f %.3f\n", offset, offset + ends[NR] >place
}
