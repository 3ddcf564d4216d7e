// Package pipe answers the Python package, which keeps the program running as its child.
// Both sides come in one wheel, so the protocol is private and may change.
//
// A request and its reply are each a frame: one byte for the kind, the length of the body
// in eight bytes, and the body. Numbers are little-endian. A reply has the kind of its
// request, and the next request comes only after it.
//
//	Kind  Request                                  Reply
//	w, c  pairs, to align by words or characters   four counts; see pairs.go
//	W, C  the same                                 the counts and the alignments
//	r     a Command, as JSON                       its exit code and output; see command.go
//
// What a command writes to standard error comes at once, before the reply, in frames of
// the kind e. It thus arrives even if the command has to end the program.
package pipe

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

const headerSize = 9

// Serve answers requests until they end or the parent process does, even if one is under
// way. The program should then exit.
func Serve(ctx context.Context, requests io.Reader, replies io.Writer, run Runner) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := server{replies: replies, run: run, ended: make(chan error, 1)}
	go func() { s.end(s.serve(ctx, bufio.NewReader(requests))) }()
	// The requests do not end with the parent if it has forked, since the fork holds the pipe too.
	parent, clock := os.Getppid(), time.Tick(200*time.Millisecond)
	for os.Getppid() == parent {
		select {
		case err := <-s.ended:
			return err
		case <-clock:
		}
	}
	return nil
}

type server struct {
	replies io.Writer
	sending sync.Mutex
	run     Runner
	pairs   pairAligner
	ended   chan error
}

// end makes Serve return, with the first error that it is given.
func (s *server) end(err error) {
	select {
	case s.ended <- err:
	default:
	}
}

func (s *server) serve(ctx context.Context, requests io.Reader) error {
	var body bytes.Buffer
	for {
		kind, err := readFrame(requests, &body)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil // the parent has gone
		}
		if err != nil {
			return err
		}
		reply := newFrame(kind)
		switch kind {
		case 'w', 'W', 'c', 'C':
			s.send(s.pairs.appendReply(reply, body.Bytes(), kind == 'c' || kind == 'C', kind == 'W' || kind == 'C'))
		case 'r':
			// A command may take minutes. Reading goes on meanwhile, to notice the end.
			request := bytes.Clone(body.Bytes())
			go func() { s.send(s.run.appendReply(ctx, reply, request, messages{s})) }()
		default:
			return fmt.Errorf("there is no request of the kind %q; use the Python package that came with this program", kind)
		}
	}
}

func readFrame(r io.Reader, body *bytes.Buffer) (kind byte, err error) {
	var header [headerSize]byte
	_, err = io.ReadFull(r, header[:])
	if err != nil {
		return 0, err
	}
	body.Reset()
	_, err = io.CopyN(body, r, int64(binary.LittleEndian.Uint64(header[1:])))
	return header[0], err
}

// newFrame returns a header, to which the body can be appended.
func newFrame(kind byte) []byte { return []byte{kind, headerSize - 1: 0} }

// messages is a command's standard error.
type messages struct{ *server }

func (m messages) Write(text []byte) (int, error) {
	m.send(append(newFrame('e'), text...), nil)
	return len(text), nil
}

// send completes the header of a frame and writes it.
func (s *server) send(frame []byte, err error) {
	s.sending.Lock()
	defer s.sending.Unlock()
	if err == nil {
		binary.LittleEndian.PutUint64(frame[1:], uint64(len(frame)-headerSize))
		_, err = s.replies.Write(frame)
	}
	if err != nil {
		s.end(err)
	}
}
