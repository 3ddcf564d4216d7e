package corpus

import (
	"encoding/binary"
	"fmt"
	"os"

	"github.com/crosstalk-asr/crosstalk/core/format"
)

// spool keeps the hypotheses that were read before their reference utterances. The
// latest are in memory, and the others in a temporary file.
type spool struct {
	// places holds, by the number of an id, the offset of its record plus one.
	places pages[int64]
	// waiting counts the records that were not taken yet.
	waiting int
	// latest holds the records from the offset written on.
	latest  []byte
	written int64
	file    *os.File
	// window holds some of the file's bytes, from the offset windowStart on.
	window      []byte
	windowStart int64
}

// spoolBytes is how much a spool keeps in memory.
var spoolBytes = 16 << 20

// put adds a record: its length, the id, and then each text's count, markup and words.
func (s *spool) put(number int, u *format.Utterance) error {
	if len(s.latest) >= spoolBytes {
		if err := s.flush(); err != nil {
			return spoolError(err)
		}
	}
	start := len(s.latest)
	*s.places.at(number) = s.written + int64(start) + 1
	s.waiting++
	s.latest = appendString(append(s.latest, 0, 0, 0, 0), u.ID)
	for _, t := range u.Texts {
		count := 2 * uint32(t.Count)
		if t.Markup {
			count++
		}
		s.latest = appendString(binary.LittleEndian.AppendUint32(s.latest, count), t.Words)
	}
	binary.LittleEndian.PutUint32(s.latest[start:], uint32(len(s.latest)-start-4))
	return nil
}

func appendString(data []byte, text string) []byte {
	return append(binary.LittleEndian.AppendUint32(data, uint32(len(text))), text...)
}

func cutNumber(record string) (uint32, string) {
	return binary.LittleEndian.Uint32([]byte(record[:4])), record[4:]
}

func cutString(record string) (text, rest string) {
	n, rest := cutNumber(record)
	return rest[:n], rest[n:]
}

func spoolError(err error) error {
	return fmt.Errorf("the sides are in different orders, and the temporary file for pairing them failed: %w; make room in %s, or sort both sides by id", err, os.TempDir())
}

func (s *spool) flush() (err error) {
	if s.file == nil {
		s.file, err = os.CreateTemp("", "crosstalk-*")
		if err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // so that even a killed program leaves nothing; Windows refuses
	}
	_, err = s.file.WriteAt(s.latest, s.written)
	s.latest, s.written = s.latest[:0], s.written+int64(len(s.latest))
	return err
}

func (s *spool) close() {
	if s.file != nil {
		s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}

func (s *spool) has(number int) bool { return s.waiting > 0 && s.places.get(number) != 0 }

// take removes the record of an id that the spool has, and appends its texts.
func (s *spool) take(number int, texts []format.Text) (id string, _ []format.Text, err error) {
	place := s.places.at(number)
	length, err := s.read(*place-1, 4)
	if err != nil {
		return "", nil, err
	}
	data, err := s.read(*place+3, int(binary.LittleEndian.Uint32(length)))
	if err != nil {
		return "", nil, err
	}
	id, record := cutString(string(data))
	for record != "" {
		var count uint32
		var words string
		count, record = cutNumber(record)
		words, record = cutString(record)
		texts = append(texts, format.Text{Words: words, Count: int32(count / 2), Markup: count%2 == 1})
	}
	*place = 0
	s.waiting--
	if s.waiting == 0 {
		s.latest, s.written, s.window = s.latest[:0], 0, s.window[:0]
	}
	return id, texts, nil
}

// read returns some bytes, which are valid until the next call.
func (s *spool) read(offset int64, n int) ([]byte, error) {
	if offset >= s.written {
		return s.latest[offset-s.written:][:n], nil
	}
	if offset < s.windowStart || offset+int64(n) > s.windowStart+int64(len(s.window)) {
		const leastRead = 2 << 10 // the next record is often wanted next
		s.window, s.windowStart = append(s.window[:0], make([]byte, min(int64(max(n, leastRead)), s.written-offset))...), offset
		_, err := s.file.ReadAt(s.window, offset)
		if err != nil {
			return nil, spoolError(err)
		}
	}
	return s.window[offset-s.windowStart:][:n], nil
}
