package workspace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
	"github.com/crosstalk-asr/crosstalk/internal/project"
	"github.com/crosstalk-asr/crosstalk/view/model"
	"github.com/crosstalk-asr/crosstalk/view/wording"
)

// assignRoles decides which transcript, if any, is the reference.
func (op *Opener) assignRoles(l *loaded, then func()) {
	if l.project != nil {
		op.take(l, -1, then)
		return
	}
	hasRef := op.ws.Docs.HasReference() && !op.ws.Docs.IsDemo()
	ref := l.referenceIndex(!hasRef && len(l.texts) > 1)
	if ref < 0 || !hasRef || len(l.texts) > 1 || l.texts[ref].Role != Guess {
		op.take(l, ref, then)
		return
	}
	op.ws.Dialogs.Ask("What is "+wording.BaseName(l.texts[0].File.Name)+"?", "Open it as a hypothesis to score it against the open reference, or as a reference to replace that.",
		Answer{"Hypothesis", func() { op.take(l, -1, then) }},
		Answer{"Reference", func() { op.take(l, 0, then) }},
		Answer{Label: "Cancel"})
}

// take adds l to the documents. Its text number ref is the reference.
func (op *Opener) take(l *loaded, ref int, then func()) {
	var hyps []*transcript.Transcript
	for i, t := range l.texts {
		if i != ref || len(l.texts) == 1 && t.holdsBothSides {
			hyps = append(hyps, t.systems...)
		}
	}
	docs := op.documentsFor(l, ref, hyps)
	all := slices.Concat(docs.Hypotheses(), hyps)
	warnings, err := checkSides(docs.doc.Ref(), all)
	if err == nil {
		err = checkPairing(docs.doc.Ref(), all, docs.Settings, l.uem)
	}
	if err != nil {
		op.ws.Dialogs.Fail("These files do not belong together", err)
		return
	}
	finish := func() {
		docs.notes = append(docs.notes, slices.DeleteFunc(warnings, func(w string) bool { return slices.Contains(docs.notes, w) })...)
		op.add(docs, l, hyps)
		then()
	}
	if docs == op.ws.Docs {
		finish()
	} else {
		op.ws.Saver.Confirm(finish)
	}
}

// documentsFor returns the documents that l goes into: the open ones, or new ones.
func (op *Opener) documentsFor(l *loaded, ref int, hyps []*transcript.Transcript) *Documents {
	var docs *Documents
	switch {
	case l.project != nil:
		docs = newDocuments(l.project)
		docs.name, docs.path, docs.near, docs.sounds = wording.BaseName(l.projectFile.Name), l.projectFile.Path, l.projectFile.Path, l.named
		docs.clips = l.projectClips
	case ref >= 0:
		docs = op.withReference(l.texts[ref], len(hyps) == 0)
	case op.ws.Docs.IsDemo() && (len(l.sounds)+len(l.folders) > 0 || slices.ContainsFunc(hyps, isNotOfDemo)):
		docs = newDocuments(emptyProject())
	default:
		docs = op.ws.Docs
	}
	return docs
}

func isNotOfDemo(t *transcript.Transcript) bool {
	return !slices.Equal(t.Recordings(), []string{wording.Stem(DemoFiles()[0].Name)})
}

// withReference starts new documents on a reference. Open hypotheses and audio stay
// if they fit it, because files are often opened one at a time.
func (op *Opener) withReference(ref loadedText, keepHypotheses bool) *Documents {
	p := &project.Project{Reference: ref.Transcript, Settings: op.ws.Docs.Settings}
	p.Settings.UEM, p.Settings.Ties = nil, cmp.Or(p.Settings.Ties, string(score.NearestTies))
	recordings := ref.Recordings()
	related := !op.ws.Docs.HasReference() || op.ws.Docs.Recording != "" && slices.Contains(recordings, op.ws.Docs.Recording)
	for _, t := range op.ws.Docs.Hypotheses() {
		if keepHypotheses && related && checkPairing(ref.Transcript, []*transcript.Transcript{t}, p.Settings, nil) == nil {
			p.Hypotheses = append(p.Hypotheses, t)
		}
	}
	docs := newDocuments(p)
	docs.near, docs.clips = ref.Path, ref.clips
	if !op.ws.Docs.HasReference() {
		docs.clips.addFolders(op.ws.Docs.clips.folders)
	}
	for _, s := range op.ws.Docs.sounds {
		if related && slices.Contains(recordings, s.recording) {
			docs.sounds = append(docs.sounds, s)
		} else if !op.ws.Docs.HasReference() {
			docs.addSound(s)
		}
	}
	return docs
}

// checkPairing reports, as the command line would, why hyps cannot be scored against ref.
func checkPairing(ref *transcript.Transcript, hyps []*transcript.Transcript, settings project.Settings, uem []transcript.Region) error {
	if uem != nil {
		settings.SetUEM(uem)
	}
	opt, err := settings.Options()
	for i := 0; err == nil && i < len(hyps) && len(ref.Segments) > 0; i++ {
		err = score.Check(ref, hyps[i], opt)
	}
	return err
}

// add puts hypotheses, audio and scored regions into docs, and shows docs.
func (op *Opener) add(docs *Documents, l *loaded, hyps []*transcript.Transcript) {
	shown, bare := docs.Recording, len(op.ws.Model.Lanes) == 0
	for i, t := range hyps {
		docs.doc.Number(t)
		if i == 0 {
			docs.Active = len(docs.Systems)
		}
		docs.Systems = append(docs.Systems, &System{System: model.System{Transcript: t}})
	}
	for _, s := range l.sounds {
		guessed := docs.addSound(s)
		if guessed {
			docs.notes = append(docs.notes, fmt.Sprintf("no recording has the name of %s, so it is used for %s; to use it for another recording, show that recording and open the audio again",
				wording.BaseName(s.path), docs.sounds[len(docs.sounds)-1].recording))
		}
	}
	foldersUsed := docs.clips.addFolders(l.folders)
	if l.uem != nil {
		docs.Settings.SetUEM(l.uem)
	}
	docs.Settings.Keywords = cmp.Or(l.keywords, docs.Settings.Keywords)
	if l.rules != nil {
		docs.Settings.GLM = l.rules
	}
	if l.lexicon.Text != "" {
		docs.Settings.Lexicon = l.lexicon
	}
	if recordings := docs.Recordings(); len(l.sounds) > 0 && l.project == nil && docs.Clip() == nil {
		docs.Recording = docs.sounds[len(docs.sounds)-1].recording
	} else if len(recordings) > 0 && !slices.Contains(recordings, docs.Recording) {
		docs.Recording = recordings[0]
	}
	switch {
	case docs != op.ws.Docs:
		op.ws.begin(docs)
	case foldersUsed:
		op.ws.Clips.filesAdded()
		op.ws.Settings.changed()
	case bare || docs.Recording != shown:
		op.ws.ShowRecording(docs.Recording)
		op.ws.Settings.changed()
	default:
		op.ws.Player.audioChanged()
		op.ws.notify(SystemChosen{})
		op.ws.Settings.changed()
	}
	op.sayOpened()
	if l.keywords != nil {
		op.ws.Status.Say("Click a keyword to list its errors.")
		op.ws.notify(KeywordsOpened{})
	}
	if len(l.folders) > 0 && !foldersUsed && docs.HasReference() {
		op.ws.Status.Refuse(fmt.Errorf("in %s, no audio has the name of an utterance or a recording of the reference", l.folders[0].Name))
	}
	if l.lexicon.Text != "" {
		op.ws.Status.Say("The phonetic cost and the Sounds like tab now look words up in %s first, and then in CMUdict.", l.lexicon.Name)
	}
}

// sayOpened shows the message after opening, which says what was read and what is still missing.
func (op *Opener) sayOpened() {
	var lacks []string
	if !op.ws.Docs.HasReference() {
		lacks = append(lacks, "a reference")
	}
	if len(op.ws.Docs.Systems) == 0 {
		lacks = append(lacks, "a hypothesis")
	}
	switch {
	case op.ws.Docs.clips.shown:
		op.ws.Status.Say("Press Ctrl+Up and Ctrl+Down to play the clips. Click a heading to sort them.")
	case !op.ws.Docs.HasReference() && op.ws.Docs.Clip() != nil:
		op.ws.Status.Say("Open or drop %s to see a score, or press d to start a reference from the detected speech.", strings.Join(lacks, " and "))
	case len(lacks) > 0:
		op.ws.Status.Say("Open or drop %s to see a score.", strings.Join(lacks, " and "))
	case op.ws.Docs.Clip() == nil && !op.ws.Model.Untimed:
		op.ws.Status.Say("Open or drop the audio to hear the errors. Press n for the next error, or ? for the keys.")
	default:
		op.ws.Status.Say("Press n for the next error, or ? for the keys.")
	}
	op.ws.Status.Say("%s%s", op.briefSummary(), op.ws.Status.Text)
	if len(op.ws.Docs.sounds) > 0 {
		op.ws.Player.connect()
	}
}
