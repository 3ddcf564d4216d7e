package format

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/lazy"
	"github.com/crosstalk-asr/crosstalk/core/format/internal/office"
)

// IsBinary reports whether the start of a file shows that Read cannot take it:
// it is not text, gzip, Word or Excel. It may then be sound or video.
func IsBinary(head []byte) bool {
	return bytes.IndexByte(head, 0) >= 0 && !isGzip(head) && !office.Detect(head) && !bytes.HasPrefix(head, []byte(oldOffice)) &&
		!bytes.HasPrefix(head, []byte(binaryPraat)) && (!sniffEncoding(head).isUTF16() || bytes.Contains(head, []byte{0, 0, 0, 0}))
}

// The marks of files that are refused by name.
const oldOffice, binaryPraat = "\xd0\xcf\x11\xe0", "ooBinaryFile"

// newInput decompresses and decodes a file.
func newInput(data []byte, name string, opt Options) (*input, error) {
	data, err := gunzip(data, name)
	if err != nil {
		return nil, err
	}
	in := &input{name: name, opt: opt}
	switch {
	case office.Detect(data):
		in.container, in.text, err = office.Text(data, maxBytes, &in.notes)
	case bytes.HasPrefix(data, []byte(oldOffice)):
		err = in.fail("is a Word or Excel file of the old kind, or has a password", "save it as .docx or .xlsx, without a password")
	case bytes.HasPrefix(data, []byte(binaryPraat)):
		err = in.fail("is a binary Praat file", textGridRemedy)
	default:
		err = in.decode(data)
	}
	if err != nil {
		return nil, in.locate(err)
	}
	if at := strings.Index(in.text, "\x1b["); at >= 0 && colourCode().MatchString(in.text) {
		in.notes.Skip(lineAt(in.text, at), "a terminal's colour codes", colourCode().FindString(in.text))
		in.text = colourCode().ReplaceAllString(in.text, "")
	}
	return in, nil
}

// colourCode is what a program's output has if it was saved from a terminal.
var colourCode = lazy.Regexp(`\x1b\[[\d;]*m`)

// decode sets the text and the encoding.
func (in *input) decode(data []byte) (err error) {
	in.encoding = sniffEncoding(data)
	if in.encoding == windows1252 && whisperCpp().Match(data[:min(len(data), 4096)]) {
		in.encoding = utf8Text // its tokens may hold parts of characters, which its reader joins
	}
	if in.encoding == windows1252 && in.opt.Decode != nil {
		data, err = in.opt.Decode(data)
		if err != nil || bytes.ContainsRune(data, utf8.RuneError) {
			in.line = lineAt(string(data), max(bytes.IndexRune(data, utf8.RuneError), 0))
			return in.fail("there are bytes that the encoding does not have", "name the encoding that the file was saved in")
		}
		in.encoding, in.decoded = utf8Text, true
	}
	in.text, err = in.encoding.decode(data)
	if err != nil {
		return in.fail("is not readable text: "+err.Error(), "save it as UTF-8")
	}
	if at := strings.IndexByte(in.text, 0); at >= 0 && audioStem(in.name) != "" {
		return in.fail("is sound, not a transcript", "give what a recogniser wrote for it")
	} else if at >= 0 {
		in.line = lineAt(in.text, at)
		return in.fail("there is a zero byte, which text does not have", "give a transcript, saved as UTF-8")
	}
	if in.encoding != windows1252 {
		return nil
	}
	if at := strayByte(data); at >= 0 {
		in.line = lineAt(string(data), at)
		return in.fail(fmt.Sprintf("the byte %#x is not UTF-8, unlike the rest of the file", data[at]), "type that character again, or name the file's encoding with --encoding")
	}
	if !declaresLatin().MatchString(in.head()) {
		in.notes.Warnings.Add("is not UTF-8 and was read as Windows-1252; if its letters look wrong, name its encoding with --encoding", "")
	}
	return nil
}

var (
	declaresLatin = lazy.Regexp(`^<\?xml[^>]*encoding=.(?i:ISO-8859-1|windows-1252)["']`)
	whisperCpp    = lazy.Regexp(`^\s*\{\s*"systeminfo"`)
)
