package format

import (
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/timing"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// chat is TalkBank's CHAT. Its main lines give what was said, among codes that
// describe it. Words that were repeated or retraced were spoken, so they stay.
var chat = codec{name: "chat", extensions: []string{".cha"}, read: readCHAT, signed: func(in *input) bool {
	return strings.HasPrefix(in.head(), "@") && slices.Contains(in.firstLines(8), "@Begin")
}}

var (
	chatLine = lazy.Regexp(`^\*([^\s:]+):\s*(.*)$`)
	// chatTime is a start and an end in milliseconds, between marks that a copy may have lost.
	chatTime = lazy.Regexp(`[\x15•](?:%snd:"[^"]*"_)?(\d{1,12})_(\d{1,12})-?[\x15•]|\s(\d{1,12})_(\d{1,12})\s*$`)
	// chatCode matches remarks, pauses, and the repeated sounds of a stutter.
	chatCode = lazy.Regexp(`\[[^\]]*\]|\([\d:.]*\.[\d.]*\)|↫[^↫]*↫|\x15[^\x15]*\x15`)
	// chatSigns are those of scope, stress, pitch and overlap, which may stand within a word.
	chatSigns = lazy.Regexp(`[<>‹›:^ˈˌ↑↓⌈⌉⌊⌋“”"„‡≠≈≋∆∇°▔▁☺⁎⁇§∬Ϋ↗↘→⇗⇘∞∙]|@.*`)
	unsaid    = lazy.Regexp(`\([^)]*\)`)
)

func readCHAT(in *input) ([]transcript.Segment, error) {
	var segments []transcript.Segment
	lines := in.placedLines()
	for i := 0; i < len(lines); i++ {
		in.line = i + 1
		text := lines[i].text
		for i+1 < len(lines) && lines[i+1].text != "" && !strings.ContainsAny(lines[i+1].text[:1], "*%@") {
			i++
			text += " " + lines[i].text
		}
		m := chatLine().FindStringSubmatch(text)
		switch {
		case m != nil:
			seg, err := in.chatUtterance(m[1], m[2])
			if err != nil {
				return nil, err
			}
			segments = append(segments, seg)
		case strings.HasPrefix(text, "%"):
			in.notes.Skip(in.line, "dependent tiers", text)
		case text != "" && text[0] != '@':
			return nil, in.fail(quote(text)+" is not a line of CHAT", "start it with * and the speaker's code, a colon and a tab")
		}
	}
	timing.Settle(segments, &in.notes)
	return segments, nil
}

func (in *input) chatUtterance(speaker, text string) (transcript.Segment, error) {
	seg := transcript.Segment{Recording: stemOf(in.name), Speaker: speaker, Span: timing.NoSpan, Line: int32(in.line)}
	for _, m := range chatTime().FindAllStringSubmatch(text, -1) {
		span, err := in.ticks([]string{m[1] + m[3], m[2] + m[4]}, 1000, "a time is written as start_end in milliseconds")
		if err != nil {
			return seg, err
		}
		if timing.Known(seg.Span) {
			span = span.Union(seg.Span)
		}
		seg.Span = span
	}
	for _, field := range appendFields(nil, chatCode().ReplaceAllString(chatTime().ReplaceAllString(text, " "), " ")) {
		seg.Items = append(seg.Items, in.chatWords(field)...)
	}
	return seg, nil
}

// chatWords returns what a field stands for: nothing, a word, or the words of a
// compound. "(be)cause" may be written in full or as it was said.
func (in *input) chatWords(field string) transcript.Sequence {
	bare := strings.TrimLeft(field, "<‹")
	if strings.HasPrefix(bare, "&*") {
		in.notes.Skip(in.line, "words that another speaker put in", bare)
	}
	if slices.ContainsFunc([]string{"+", "0", "&=", "&*", "&{", "&}"}, func(start string) bool { return strings.HasPrefix(bare, start) }) {
		return nil
	}
	text := strings.Trim(chatSigns().ReplaceAllString(bare, ""), ".,?!;")
	if slices.Contains([]string{"xxx", "yyy", "www", "xx", "yy"}, text) {
		in.notes.Skip(in.line, "marks of speech that was not transcribed", text)
		return nil
	}
	if fragment, ok := strings.CutPrefix(text, "&+"); ok && fragment != "" {
		return transcript.Sequence{{Word: transcript.Word{Text: fragment + "-", Fragment: true}}}
	}
	if strings.HasPrefix(text, "&") {
		text = strings.TrimLeft(text, "&-~+")
	}
	text = strings.NewReplacer("+", " ", "_", " ").Replace(text)
	full, said := plainWords(strings.NewReplacer("(", "", ")", "").Replace(text)), plainWords(unsaid().ReplaceAllString(text, ""))
	if said == nil || plainText(full) == plainText(said) {
		return full
	}
	return transcript.Sequence{{Alts: []transcript.Sequence{full, said}}}
}
