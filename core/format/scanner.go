package format

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/crosstalk-asr/crosstalk/core/format/internal/table"
	"github.com/crosstalk-asr/crosstalk/core/transcript"
)

// ErrReadWhole is in the error of a Scanner whose file may be sound, but can be
// read rightly only as a whole, with Read.
var ErrReadWhole = errors.New("must be read whole")

// Scanner reads a file of any size in blocks. It takes UTF-8 files, also gzipped,
// that have one utterance on each line and no times: TRN, Kaldi text, lines of
// text, and tables in CSV, TSV or JSON Lines. It reads them as Read does, but
// leaves it to the caller to check that no id comes twice.
type Scanner struct {
	name   string
	blocks blockReader
	parse  func(*input) ([]Utterance, error)
	// texts describes each text of the file, without its segments.
	texts []*transcript.Transcript
	// ready holds the blocks that were parsed ahead.
	ready []parsedBlock
	// numbered reports that the file has no ids, and rows counts its utterances so far.
	numbered bool
	rows     int
}

type parsedBlock struct {
	utterances []Utterance
	err        error
}

// NewScanner returns a Scanner that gives the reference, as Read does.
func NewScanner(r io.Reader, name string, opt Options) (*Scanner, error) {
	return newScanner(r, name, opt, table.Reference)
}

// NewSystemsScanner returns a Scanner that gives what ReadSystems gives.
func NewSystemsScanner(r io.Reader, name string, opt Options) (*Scanner, error) {
	return newScanner(r, name, opt, table.Systems)
}

// NewSidesScanner returns a Scanner of a table that gives what ReadSides gives.
func NewSidesScanner(r io.Reader, name string, opt Options) (*Scanner, error) {
	return newScanner(r, name, opt, table.Both)
}

func newScanner(r io.Reader, name string, opt Options, side table.Side) (*Scanner, error) {
	s := &Scanner{name: name}
	head, err := s.readHead(r, opt)
	if err != nil {
		return nil, err
	}
	c := named(opt.Format)
	if c == nil {
		c, err = detect(head)
	}
	var first []Utterance
	columns := []string{""}
	switch {
	case err != nil:
		return nil, s.decline("its first lines show no format")
	case c == &csvTable || c == &manifest || c == &jsonTable:
		first, columns, err = s.startTable(head, c, side)
	default:
		first, err = s.startLines(head, c, side)
	}
	if err != nil {
		return nil, err
	}
	s.ready = []parsedBlock{{utterances: first}}
	if err := s.audit(head, c, len(columns)); err != nil {
		return nil, err
	}
	s.describe(head, c, columns, side)
	return s, nil
}

// decline makes the error for a file that must be read whole.
func (s *Scanner) decline(reason string) error {
	return fmt.Errorf("%s %w, because %s", s.name, ErrReadWhole, reason)
}

// readHead returns the lines by which the file is judged.
func (s *Scanner) readHead(r io.Reader, opt Options) (*input, error) {
	buffered := bufio.NewReaderSize(r, 16)
	s.blocks = blockReader{r: buffered}
	if magic, _ := buffered.Peek(2); isGzip(magic) {
		unzipped, err := gzip.NewReader(bufio.NewReaderSize(buffered, 1<<16))
		if err != nil {
			return nil, s.decline("its gzip header is damaged")
		}
		s.blocks.r = unzipped
	}
	head, err := s.readBlock(2 * sampleLines) // some of the lines may be blank
	if errors.Is(err, io.EOF) {
		return nil, s.decline("it is empty")
	} else if err != nil {
		return nil, err
	}
	head.opt = opt
	return head, s.checkText(head.text)
}

// readBlock returns the next block, which has a number of lines at least.
func (s *Scanner) readBlock(lines int) (*input, error) {
	before := s.blocks.lines
	text, err := s.blocks.next(lines)
	switch {
	case errors.Is(err, errLongLine):
		return nil, s.decline("it has very long lines")
	case err != nil && !errors.Is(err, io.EOF):
		return nil, unreadable(s.name, err)
	}
	return &input{name: s.name, text: text, before: before}, err
}

// checkText declines what only the decoding of a whole file handles.
func (s *Scanner) checkText(text string) error {
	switch {
	case !utf8.ValidString(text) || strings.IndexByte(text, 0) >= 0:
		return s.decline("it is not UTF-8 text")
	case strings.IndexByte(text, 0x1b) >= 0:
		return s.decline("it holds a terminal's colour codes")
	case strings.Count(text, "\r") > 0 && strings.Count(text, "\r") != strings.Count(text, "\r\n"):
		return s.decline("some of its lines end with a carriage return alone")
	}
	return nil
}

// audit parses as many utterances as Read looks at for signs of a misreading, and looks at them.
func (s *Scanner) audit(head *input, c *codec, columns int) error {
	for n, parsed := 0, 0; parsed < len(s.ready) && s.ready[parsed].err == nil; parsed++ {
		n += len(s.ready[parsed].utterances)
		if n < auditedSegments && parsed+1 == len(s.ready) && s.blocks.size < mostBlockBytes {
			s.parseAhead()
		}
	}
	for column := range columns {
		var sample auditSample
		for _, b := range s.ready {
			sample.add(b.utterances, column)
		}
		if !sample.hasSpeech {
			return s.decline("it starts with no speech")
		}
		head.warnOfStructure(c, sample.segments, sample.count)
		head.warnOfLikeNames(sample.segments)
	}
	return nil
}

// describe sets the texts.
func (s *Scanner) describe(head *input, c *codec, columns []string, side table.Side) {
	for _, column := range columns {
		s.texts = append(s.texts, head.transcript(transcript.Source{Format: c.name, Column: column}, nil))
	}
	switch side {
	case table.Reference:
		s.texts = []*transcript.Transcript{firstColumn(s.texts)}
	case table.Systems:
		nameByColumn(s.texts)
	case table.Both:
		nameByColumn(s.texts[1:])
	}
}

// Texts describes the texts that each utterance has: their names, their formats and
// the warnings of reading. The transcripts have no segments.
func (s *Scanner) Texts() []*transcript.Transcript { return s.texts }

// Numbered reports that the file has no ids, so that its utterances go by their numbers.
func (s *Scanner) Numbered() bool { return s.numbered }

// Next returns the next utterances, or io.EOF. They stay valid. An error is an
// *Error, or wraps ErrReadWhole.
func (s *Scanner) Next() ([]Utterance, error) {
	if len(s.ready) == 0 {
		s.parseAhead()
	}
	b := s.ready[0]
	if len(s.texts) == 1 { // a reference may have further columns, which are not read
		for i := range b.utterances {
			b.utterances[i].Texts = b.utterances[i].Texts[:1]
		}
	}
	s.ready = slices.Delete(s.ready, 0, 1)
	for i := 0; s.numbered && i < len(b.utterances); i++ {
		b.utterances[i].ID = strconv.Itoa(s.rows + i + 1)
	}
	s.rows += len(b.utterances)
	return b.utterances, b.err
}

// parseAhead parses a block on each core.
func (s *Scanner) parseAhead() {
	const mostAhead = 16
	blocks := make([]parsedBlock, min(runtime.GOMAXPROCS(0), mostAhead))
	var parsers sync.WaitGroup
	for i := range blocks {
		b := &blocks[i]
		in, err := s.readBlock(1)
		if err != nil {
			b.err, blocks = err, blocks[:i+1]
			break
		}
		parsers.Go(func() {
			b.err = s.checkText(in.text)
			if b.err == nil {
				b.utterances, b.err = s.parse(in)
			}
		})
	}
	parsers.Wait()
	s.ready = append(s.ready, blocks...)
}
