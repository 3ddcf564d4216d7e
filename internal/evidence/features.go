package evidence

// Feature is one kind of evidence.
type Feature int

// The features. The table below says what each one measures.
const (
	// Each candidate.
	Base Feature = iota

	// What the systems say.
	Gain
	BestGain
	Favour
	Unanimous
	Independent
	Confidence
	Repeated
	Reversed
	HardClip

	// The shape of the change.
	Adds
	Removes
	Edits
	FewerWords
	Longer
	AgreedOnLength
	AtStart
	AtEnd

	// The words of the reference.
	Unknown
	Unconfirmed
	LongerThanUnconfirmed
	Frequent
	Fluent

	// The suggested words.
	NewPhones
	NewPhonesAtEnd
	NewLetters
	BestOnLongWord
	NewUncommon
	NewUnconfirmed
	NewOftenMissed
	NewAgain
	NewApostrophe
	NewDigits
	NewFluent
	ContractsFluent

	// How alike the two readings are.
	Spelling
	SameLetters
	MissedAndUnlike
	SoundsUnlike
	SameSound

	// A candidate from the sound alone.
	Uncovered
	UncoveredLength
	Between
	Skipped
	SkippedAlone
	Misfit
	Squeezed
	Stretched
	StretchedMisfit
	Phones
	NotInLexicon
	BesideSpeech
	MisfitBesideSpeech
	BesideSkipped
	BesideMisfit
	GapCost
	PoorAround
	Noisy
	NoisyMisfit
	NoisyUncovered
	Confirmed
	Disputed

	// The second step: estimates from all candidates.
	CorpusMistakes
	ClipMistakes
	Record
	RecordOnPhones
	RecordOnFluent
	Disagreement
	GainInDisagreement
	MissedInDisagreement
	AlikeRecord

	// The second step: forced alignment of both readings.
	HasSound
	FitsBetter
	FitsBetterIfPoor
	FitsPoorly
	NewFitsPoorly

	// Features is their number.
	Features
	// SecondStep is the first of those that Choose sets.
	SecondStep = CorpusMistakes
)

var features = [Features]struct{ name, meaning string }{
	Base:                  {"Base", "always 1"},
	Gain:                  {"Gain", "the share of the edits that bring the reference nearer to a system, from -1 to 1, as a weighted mean"},
	BestGain:              {"BestGain", "the same for the system with the fewest errors"},
	Favour:                {"Favour", "the share of the systems' weight that has the suggestion"},
	Unanimous:             {"Unanimous", "all systems have exactly the suggestion"},
	Independent:           {"Independent", "log of the number of independent systems that have it"},
	Confidence:            {"Confidence", "log odds of the systems' own confidence, beyond their usual"},
	Repeated:              {"Repeated", "log of the number of other places with the same change"},
	Reversed:              {"Reversed", "the same for the opposite change"},
	HardClip:              {"HardClip", "how much the systems disagree in the rest of the clip"},
	Adds:                  {"Adds", "it only adds words"},
	Removes:               {"Removes", "it only removes words"},
	Edits:                 {"Edits", "log of the number of words that it changes"},
	FewerWords:            {"FewerWords", "log of the number of words by which it shortens the text"},
	Longer:                {"Longer", "log of the ratio of the two readings' letters"},
	AgreedOnLength:        {"AgreedOnLength", "the size of Longer, times Independent"},
	AtStart:               {"AtStart", "it starts the segment"},
	AtEnd:                 {"AtEnd", "it ends the segment"},
	Unknown:               {"Unknown", "one is not in the lexicon"},
	Unconfirmed:           {"Unconfirmed", "the systems confirm one nowhere else"},
	LongerThanUnconfirmed: {"LongerThanUnconfirmed", "Longer times Unconfirmed"},
	Frequent:              {"Frequent", "log of how often they confirm the rarest one"},
	Fluent:                {"Fluent", "how often the corpus has their pairs of neighbours"},
	NewPhones:             {"NewPhones", "log of the number of their phones"},
	NewPhonesAtEnd:        {"NewPhonesAtEnd", "NewPhones times AtEnd"},
	NewLetters:            {"NewLetters", "log of the letters of the longest one"},
	BestOnLongWord:        {"BestOnLongWord", "NewLetters times BestGain"},
	NewUncommon:           {"NewUncommon", "one is not a common English word"},
	NewUnconfirmed:        {"NewUnconfirmed", "reference and systems agree on one nowhere"},
	NewOftenMissed:        {"NewOftenMissed", "how often the systems have them where the reference does not"},
	NewAgain:              {"NewAgain", "log of how often the systems have one that the reference never has"},
	NewApostrophe:         {"NewApostrophe", "one has an apostrophe"},
	NewDigits:             {"NewDigits", "one has a digit"},
	NewFluent:             {"NewFluent", "as Fluent"},
	ContractsFluent:       {"ContractsFluent", "NewApostrophe times Fluent"},
	Spelling:              {"Spelling", "the edit distance of their letters, from 0 to 1"},
	SameLetters:           {"SameLetters", "they differ only in spaces and punctuation"},
	MissedAndUnlike:       {"MissedAndUnlike", "Spelling times NewOftenMissed"},
	SoundsUnlike:          {"SoundsUnlike", "the distance of their phones, from 0 to 1"},
	SameSound:             {"SameSound", "they have the same phones"},
	Uncovered:             {"Uncovered", "it is speech that no word covers"},
	UncoveredLength:       {"UncoveredLength", "log of its length"},
	Between:               {"Between", "it lies between two segments"},
	Skipped:               {"Skipped", "the aligner left the word out"},
	SkippedAlone:          {"SkippedAlone", "and found no speech in its place"},
	Misfit:                {"Misfit", "the word's cost per frame, beyond the recording's usual"},
	Squeezed:              {"Squeezed", "log of how much faster than usual it is spoken"},
	Stretched:             {"Stretched", "log of how much slower"},
	StretchedMisfit:       {"StretchedMisfit", "Stretched times Misfit"},
	Phones:                {"Phones", "log of the number of its phones"},
	NotInLexicon:          {"NotInLexicon", "its phones are a guess"},
	BesideSpeech:          {"BesideSpeech", "uncovered speech is next to it"},
	MisfitBesideSpeech:    {"MisfitBesideSpeech", "Misfit times BesideSpeech"},
	BesideSkipped:         {"BesideSkipped", "the aligner left out a neighbour"},
	BesideMisfit:          {"BesideMisfit", "the higher Misfit of its neighbours"},
	GapCost:               {"GapCost", "how poorly the pauses around it fit"},
	PoorAround:            {"PoorAround", "the share of the words nearby that fit poorly"},
	Noisy:                 {"Noisy", "how poorly the whole recording fits"},
	NoisyMisfit:           {"NoisyMisfit", "Noisy times Misfit"},
	NoisyUncovered:        {"NoisyUncovered", "Noisy, at uncovered speech or a word that was left out"},
	Confirmed:             {"Confirmed", "the share of the systems' weight that has the word"},
	Disputed:              {"Disputed", "the share that does not"},
	CorpusMistakes:        {"CorpusMistakes", "log of the reference's estimated error rate"},
	ClipMistakes:          {"ClipMistakes", "log of the clip's, against that"},
	Record:                {"Record", "log of how often the system is plainly right against the reference"},
	RecordOnPhones:        {"RecordOnPhones", "Record times NewPhones"},
	RecordOnFluent:        {"RecordOnFluent", "Record times Fluent"},
	Disagreement:          {"Disagreement", "log of how often the system differs from the reference"},
	GainInDisagreement:    {"GainInDisagreement", "Disagreement times Gain"},
	MissedInDisagreement:  {"MissedInDisagreement", "Disagreement times NewOftenMissed"},
	AlikeRecord:           {"AlikeRecord", "the mean probability of the same change elsewhere"},
	HasSound:              {"HasSound", "both were aligned"},
	FitsBetter:            {"FitsBetter", "how much better the suggestion fits"},
	FitsBetterIfPoor:      {"FitsBetterIfPoor", "FitsBetter times Disagreement"},
	FitsPoorly:            {"FitsPoorly", "the highest Misfit of the reference's words"},
	NewFitsPoorly:         {"NewFitsPoorly", "that of the suggested words"},
}

// Describe returns the name of each feature, and what it measures.
func Describe() (names, meanings []string) {
	for _, f := range features {
		names, meanings = append(names, f.name), append(meanings, f.meaning)
	}
	return names, meanings
}

// Vector holds a value for each feature. Evidence that is absent is zero.
type Vector [Features]float32

func (v *Vector) set(f Feature, value float64) { v[f] = float32(value) }
