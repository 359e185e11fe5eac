// Package source gives decoders their input in bulk, without taking bytes that
// follow the stream from a reader whose owner expects to find them there.
//
// An io.ByteReader carries that expectation. Going byte by byte is slow, so
// where the reader's type lets unused bytes be handed back, a Source looks
// ahead and does that instead.
package source

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"strings"
)

// The sizes of a Source's own reads. They start small, since many streams are,
// and double while the input keeps filling them.
const (
	firstRead = 2 << 10
	// A large read of a file or socket saves system calls.
	largestRead = 64 << 10
	// A large read from memory only adds to what is copied and handed back.
	largestRewindableRead = 16 << 10
)

// maxEmptyReads is how often in a row a reader may return neither data nor error.
const maxEmptyReads = 100

// A kind is a way of getting bytes from a reader.
type kind uint8

const (
	plain      kind = iota // no promise holds: read ahead freely
	rewindable             // read ahead, then seek back
	buffered               // look into a bufio.Reader
	buffer                 // look into a bytes.Buffer
	bytewise               // any other io.ByteReader: never read ahead
)

// A Source is a reader with a view of the bytes that come next. The zero value
// is ready for Reset.
type Source struct {
	reader     io.Reader
	byteReader io.ByteReader // the same reader, if bytewise
	kind       kind
	section    io.SectionReader // the reader after ResetAt

	view   []byte // bytes at hand
	used   int    // how many of them are consumed
	offset int64  // of view[0]

	storage  []byte
	readSize int
	err      error // came with the bytes in view, and is due after them
}

// Reset starts reading from r, at offset 0.
func (s *Source) Reset(r io.Reader) {
	*s = Source{reader: r, section: s.section, storage: s.storage, readSize: firstRead}
	if r != &s.section {
		s.section = io.SectionReader{}
	}
	switch r := r.(type) {
	case *bytes.Reader, *strings.Reader:
		s.kind = rewindable
	case *bufio.Reader:
		s.kind = buffered
	case *bytes.Buffer:
		s.kind = buffer
	case io.ByteReader:
		s.kind, s.byteReader = bytewise, r
	default:
		s.readSize = max(2*firstRead, len(s.storage))
	}
}

// ResetAt starts reading from r at offset, and counts on from there.
func (s *Source) ResetAt(r io.ReaderAt, offset int64) {
	s.section = *io.NewSectionReader(r, offset, math.MaxInt64-offset)
	s.Reset(&s.section)
	s.offset = offset
}

// ReadAhead has s ask for size bytes at a time, where its reader allows, until
// Reset. Release then no longer hands bytes back to a bufio.Reader.
func (s *Source) ReadAhead(size int) {
	if s.kind == buffered {
		s.Release()
		s.kind = plain
	}
	if s.kind == plain || s.kind == rewindable {
		s.readSize = size
	}
}

// Offset returns the position of the next byte to be consumed.
func (s *Source) Offset() int64 { return s.offset + int64(s.used) }

// ByteReader returns the reader if no byte may be taken from it before it is
// known to be needed, and otherwise nil. When the view is empty, a caller in a
// hurry may read from it directly, and then has to call Count.
func (s *Source) ByteReader() io.ByteReader {
	if s.err != nil {
		return nil // Fill has an error to deliver first
	}
	return s.byteReader
}

// Count records that n bytes were consumed without passing through s.
func (s *Source) Count(n int64) { s.offset += n }

// Buffered returns a number of bytes that can be had without a read that may
// block; it is 0 only if there are none.
func (s *Source) Buffered() int { return len(s.View()) }

// View returns bytes that come next and can be had without blocking. They stay
// unconsumed until Skip, and are valid until any other call.
func (s *Source) View() []byte {
	if s.used == len(s.view) {
		switch s.kind {
		case rewindable:
			_ = s.read(s.readSize) // only io.EOF can occur, and an empty view says the same
		case buffered:
			s.Release()
			r := s.reader.(*bufio.Reader)
			s.view, _ = r.Peek(r.Buffered())
		case buffer:
			s.Release()
			s.view = s.reader.(*bytes.Buffer).Bytes()
		}
	}
	return s.view[s.used:]
}

// Skip consumes the first n bytes of the view.
func (s *Source) Skip(n int) { s.used += n }

// Fill waits until the view has at least one byte, or returns the reader's
// error. The caller vouches that it will consume the next sure bytes, at least 1.
func (s *Source) Fill(sure int) error {
	if len(s.View()) > 0 {
		return nil
	}
	switch s.kind {
	case plain:
		return s.read(s.readSize)
	case bytewise:
		return s.read(min(sure, s.readSize))
	case buffered:
		_, err := s.reader.(*bufio.Reader).Peek(1)
		return err
	}
	return io.EOF
}

// read replaces a consumed view with up to size bytes from the reader.
func (s *Source) read(size int) error {
	s.offset, s.view, s.used = s.Offset(), nil, 0
	if err := s.err; err != nil {
		s.err = nil
		return err
	}
	if len(s.storage) < size {
		s.storage = make([]byte, size)
	}
	for range maxEmptyReads {
		n, err := s.reader.Read(s.storage[:size])
		if n > 0 {
			s.view, s.err = s.storage[:n], err
			if n == s.readSize && n < largestRead && (s.kind != rewindable || n < largestRewindableRead) {
				s.readSize = min(2*n, largestRead)
			}
			return nil
		}
		if err != nil {
			return err
		}
	}
	return io.ErrNoProgress
}

// Release leaves the reader positioned just after the last byte consumed, where
// its type allows. Call it before returning to the reader's owner.
func (s *Source) Release() {
	switch s.kind {
	case plain, bytewise:
		return
	case rewindable:
		if unread := len(s.view) - s.used; unread > 0 {
			// Seeking back over bytes just read from memory cannot fail.
			_, _ = s.reader.(io.Seeker).Seek(-int64(unread), io.SeekCurrent)
			s.readSize = min(s.readSize, max(firstRead, 4*s.used))
		}
	case buffered:
		_, _ = s.reader.(*bufio.Reader).Discard(s.used) // nor can skipping buffered ones
	case buffer:
		if s.used > 0 {
			s.reader.(*bytes.Buffer).Next(s.used)
		}
	}
	s.offset, s.view, s.used = s.Offset(), nil, 0
}

// ReadByte consumes one byte.
func (s *Source) ReadByte() (byte, error) {
	if s.used == len(s.view) {
		if s.kind == bytewise && s.err == nil {
			b, err := s.byteReader.ReadByte()
			if err == nil {
				s.offset++
			}
			return b, err
		}
		if err := s.Fill(1); err != nil {
			return 0, err
		}
	}
	b := s.View()[0]
	s.used++
	return b, nil
}

// Read consumes up to len(p) bytes, and waits only if there are none at hand.
func (s *Source) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	if err := s.Fill(len(p)); err != nil {
		return 0, err
	}
	n := copy(p, s.View())
	s.used += n
	return n, nil
}
