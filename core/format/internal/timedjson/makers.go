package timedjson

import (
	"cmp"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/jsontree"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// Maker describes the JSON of one program or service. It says only what the
// reader cannot tell from the usual names of fields.
type Maker struct {
	// Name is the format's name, and Title is that as people write it.
	Name, Title string
	// signs lists paths, of which the first top-level record must have one. An
	// entry with a "+" needs both of its paths.
	signs string
	// lists holds the paths to the records, of which the first that has speech is
	// read. "." is the top-level record itself. Without lists, the reader searches.
	lists string
	// unit is that of plain numbers. If it is zero, the pace of speech decides.
	unit timing.Unit
	// ignored lists fields that hold no words, though their names say so.
	ignored string
	// namesRecording reports that the file's own recording ids count even if it has only one.
	namesRecording bool
	// listsTurns reports that each record is one turn of a speaker.
	listsTurns bool
	// adjust, unless nil, corrects the records for what is peculiar to the maker.
	adjust func([]record) []record
}

// Unknown reads JSON of no known maker.
var Unknown = &Maker{Name: "json", Title: "JSON"}

// Makers lists the known makers. The first whose sign a file has is its maker.
var Makers = []*Maker{
	{Name: "gecko", Title: "Gecko or Rev JSON", signs: "monologues", lists: "monologues", unit: timing.Seconds, listsTurns: true},
	{Name: "aws", Title: "AWS Transcribe JSON", signs: "results.transcripts results.items.alternatives",
		lists: "results.channellabels.channels results results.transcripts", unit: timing.Seconds},
	{Name: "deepgram", Title: "Deepgram JSON", signs: "results.channels results.utterances channel.alternatives",
		lists: "results.utterances results.channels channel", unit: timing.Seconds},
	{Name: "speechmatics", Title: "Speechmatics JSON", signs: "results.alternatives.content", lists: "results", unit: timing.Seconds},
	{Name: "watson", Title: "IBM Watson JSON", signs: "results.alternatives.timestamps results.final", lists: "results", unit: timing.Seconds},
	{Name: "google", Title: "Google Speech-to-Text JSON", signs: "results.alternatives response.results.alternatives",
		lists: "results response.results", unit: timing.Seconds, adjust: withoutRepeatedWords},
	{Name: "azure", Title: "Azure Speech JSON", signs: "recognizedphrases recognitionstatus nbest+offset",
		lists: "recognizedphrases .", unit: timing.Ticks},
	{Name: "azure-fast", Title: "Azure fast transcription JSON", signs: "combinedphrases", lists: "phrases", unit: timing.Milliseconds},
	{Name: "elevenlabs", Title: "ElevenLabs JSON", signs: "languageprobability+words.type transcripts.words.type", lists: "transcripts .", unit: timing.Seconds},
	{Name: "assemblyai", Title: "AssemblyAI JSON", signs: "audiourl+status acousticmodel languagecode+status+words", lists: "utterances .", unit: timing.Milliseconds},
	{Name: "vosk", Title: "Vosk JSON", signs: "result.word+result.conf alternatives.result.word", lists: ".", unit: timing.Seconds},
	{Name: "lhotse", Title: "lhotse manifest", signs: "supervisions tracks.cut recordingid+start+duration", lists: "supervisions .",
		unit: timing.Seconds, namesRecording: true},
	{Name: "label-studio", Title: "Label Studio JSON", signs: "data+annotations data+completions", lists: "annotations.result completions.result",
		unit: timing.Seconds, namesRecording: true, adjust: joinRegions},
	{Name: "pyannote", Title: "pyannote JSON", signs: "diarization.speaker output.diarization.speaker",
		lists: "wordleveltranscription output.wordleveltranscription diarization output.diarization", unit: timing.Seconds},
	{Name: "whisper", Title: "Whisper JSON", signs: "transcription.offsets transcription.timestamps chunks.timestamp wordsegments " +
		"segments.seek segments.avglogprob segments.words.probability segments.words.score seek avglogprob",
		lists: "speakers chunks segments transcription .", ignored: "tokens", unit: timing.Seconds},
}

// predictions is Label Studio's JSON when it is read as a hypothesis.
const predictions = "predictions.result"

// HasPredictions reports records that hold a model's text beside people's.
func HasPredictions(records []*jsontree.Value) bool {
	return slices.ContainsFunc(records, func(v *jsontree.Value) bool { return v.Path(predictions).First() != nil })
}

// MakerOf returns the maker of a file by its top-level records, or nil.
func MakerOf(records []*jsontree.Value) *Maker {
	const sample = 5 // the first ones may be silent, and lack a sign
	for _, m := range Makers {
		for sign := range strings.FieldsSeq(m.signs) {
			for _, r := range records[:min(len(records), sample)] {
				if !slices.ContainsFunc(strings.Split(sign, "+"), func(path string) bool { return r.Path(path) == nil }) {
					return m
				}
			}
		}
	}
	return nil
}

// withoutRepeatedWords keeps only the last result if that gives all the words
// again, which is how Google adds their speakers.
func withoutRepeatedWords(results []record) []record {
	if len(results) < 2 {
		return results
	}
	first, last := results[0].words, results[len(results)-1].words
	if len(first) > 0 && len(last) >= len(first) && last[0].speaker != "" && last[0].text == first[0].text && last[0].Span == first[0].Span {
		return []record{{line: last[0].line, Span: timing.NoSpan, words: last}}
	}
	return results
}

// uploadMark is what Label Studio puts before the name of an uploaded file.
var uploadMark = lazy.Regexp(`^[0-9a-f]{8}-`)

// joinRegions makes one record of a region's label and its text, which are two
// results with one id. Regions are listed as they were drawn, so it sorts them.
func joinRegions(results []record) (regions []record) {
	place, order := map[[2]string]int{}, map[string]int{}
	for _, r := range results {
		r.recording = uploadMark().ReplaceAllString(r.recording, "")
		key := [2]string{r.recording, r.id}
		if _, seen := order[r.recording]; !seen {
			order[r.recording] = len(order)
		}
		i, seen := place[key]
		switch {
		case !seen || r.id == "":
			place[key], r.id = len(regions), ""
			regions = append(regions, r)
		case r.hasText:
			regions[i].text, regions[i].hasText = strings.TrimSpace(regions[i].text+" "+r.text), true
		default:
			regions[i].speaker = r.speaker
		}
	}
	if slices.ContainsFunc(regions, func(r record) bool { return r.hasText }) {
		regions = slices.DeleteFunc(regions, func(r record) bool { return !r.hasText }) // noise, music and the like
	}
	sorting.Stable(regions, func(a, b record) int {
		return cmp.Or(order[a.recording]-order[b.recording], cmp.Compare(a.Start, b.Start))
	})
	return regions
}
