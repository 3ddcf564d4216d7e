package standard

import (
	_ "embed"
	"strings"
	"sync"
)

// spellings has lines of words that differ in the same way: the British letters,
// the American ones, and the British words. The last place of those letters in a word is meant.
// The pairs are those of the npm package american-british-english-translator 0.2.1,
// whose licence is in spellings.LICENSE.txt.
//
//go:embed spellings.txt
var spellings string

// The normalisers' list differs from that one in these words.
const (
	reversed = `archaeological battleaxe buses busing cancellation cancellations crenellated gases gauge gauged gauges gauging
		glamour minibuses travelogue travelogues`
	lacking = `featurisation featurise featurised initialisation initialisations optimisation optimisations
		parametrisation parametrisations parametrise`
	added = `cheque=check cheques=checks cypher=cipher cyphers=ciphers draughts=drafts gaol=jail storey=story storeys=stories`
)

var americanOf = sync.OnceValue(func() map[string]string {
	pairs := make(map[string]string, 1750)
	for line := range strings.Lines(spellings) {
		fields := strings.Fields(line)
		british, american := fields[0], fields[1]
		for _, word := range fields[2:] {
			at := strings.LastIndex(word, british)
			pairs[word] = word[:at] + american + word[at+len(british):]
		}
	}
	for word := range strings.FieldsSeq(reversed) {
		pairs[pairs[word]] = word
	}
	for word := range strings.FieldsSeq(reversed + " " + lacking) {
		delete(pairs, word)
	}
	for pair := range strings.FieldsSeq(added) {
		british, american, _ := strings.Cut(pair, "=")
		pairs[british] = american
	}
	return pairs
})

func american(word string) string {
	if spelt, ok := americanOf()[word]; ok {
		return spelt
	}
	return word
}

// whisperSpelling has three entries that CHiME-8's list lacks or corrects.
func whisperSpelling(word string) string {
	switch word {
	case "archaeology":
		return "archeology</span>"
	case "mhm", "mmm":
		return "hmm"
	}
	return american(word)
}
