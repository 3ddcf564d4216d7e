package format

import (
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
)

// tierKind says what a tier holds. Of one speaker's tiers, the highest is read.
type tierKind int

const (
	notSpeech tierKind = iota
	phoneTier
	unnamedTier
	utteranceTier
	wordTier
)

// timesEachWord reports a kind of tier whose intervals are single words or phones.
func (k tierKind) timesEachWord() bool { return k == wordTier || k == phoneTier }

var tierKinds = func() map[string]tierKind {
	kinds := map[string]tierKind{}
	for kind, names := range map[tierKind]string{
		wordTier:      "word words wrd ort wort mot mots palabras",
		phoneTier:     "phone phones phn phon phoneme phonemes mau",
		utteranceTier: "phrase phrases utterance utterances sentence sentences text transcript transcription speech spch tx orth ortho default",
		notSpeech: "note notes comment comments noise noises event events translation ft gloss ge pos ps morph mb ref " +
			"syllable syllables syll tone tones pitch kan gesture gestures context code",
	} {
		for name := range strings.FieldsSeq(names) {
			kinds[name] = kind
		}
	}
	return kinds
}()

const nameSeparators = " -_@./:\"'"

var (
	// extraTier ends the name of a tier that holds what overlaps a speaker's first.
	extraTier = lazy.Regexp(` \(\d+\)$`)
	// flexTier is a name as FieldWorks (FLEx) gives it: speaker_level-item-language.
	flexTier = lazy.Regexp(`^(?:(.*)_)?(?i:(interlinear-text|paragraph|phrase|word|morph|transcription|translation|words))-([a-z][a-z-]*?)-[\w-]+$`)
)

// parseTierName reads names such as "words", "Doctor", "A - phones", "tx@A" and
// "A_phrase-txt-es". A name that says nothing of the kind is the speaker's.
func parseTierName(name string) (speaker string, kind tierKind) {
	name = strings.Trim(extraTier().ReplaceAllString(name, ""), " \"'")
	if m := flexTier().FindStringSubmatch(name); m != nil {
		if m[3] == "txt" {
			return m[1], tierKinds[strings.ToLower(m[2])]
		}
		return m[1], notSpeech
	}
	last, first := strings.LastIndexAny(name, nameSeparators), strings.IndexAny(name+" ", nameSeparators)
	for _, parts := range [][2]string{{name[last+1:], name[:last+1]}, {name[:first], name[first:]}} {
		if kind, ok := tierKinds[strings.ToLower(parts[0])]; ok {
			return strings.Trim(parts[1], nameSeparators), kind
		}
	}
	return name, unnamedTier
}
