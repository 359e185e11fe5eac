// Package lookahead gives decoders their input in bulk, without taking bytes that
// follow the stream from a reader whose owner expects to find them there.
//
// An io.ByteReader carries that expectation. Going byte by byte is slow, so
// where the reader's type shows its bytes or takes them back, a Source looks
// ahead and does that instead.
//
// lookahead.go has the view of the input, read.go gets bytes from the reader,
// and field.go collects a header or trailer that may arrive in parts.
package lookahead

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"strings"
)

// A kind is a way of getting bytes from a reader.
type kind uint8

const (
	plain       kind = iota // no promise holds: read ahead freely
	bytewise                // an io.ByteReader of unknown type: never read ahead
	lent                    // look into a Lender
	bufioReader             // look into its buffer
	// The rest are in memory, so they never wait.
	bytesBuffer   // look into it
	bytesReader   // likewise
	stringsReader // read ahead, then seek back
)

// A Source is a reader with a view of the bytes that come next. An error of the
// reader's is not final: the next call asks it again. The zero value is ready
// for Reset.
type Source struct {
	input
	section io.SectionReader // the reader after ResetAt
	field   []byte           // see Gather
	storage storage
}

// An input is the part of a Source that Reset clears.
type input struct {
	reader     io.Reader
	byteReader io.ByteReader // the same reader, if bytewise
	lender     Lender        // the same reader, if lent
	kind       kind
	dry        bool  // the reader last gave less than there was room for
	failed     bool  // see Failed
	err        error // is due after the bytes in view
	readSize   int

	view   []byte // bytes at hand
	used   int    // how many of them are consumed
	offset int64  // of view[0]
}

// Reset starts reading from r, at offset 0. If r is itself a Source, s carries on
// in its place instead, and r is not to be used again.
func (s *Source) Reset(r io.Reader) {
	s.input, s.field = input{reader: r, readSize: firstRead}, s.field[:0]
	if r != &s.section {
		s.section = io.SectionReader{}
	}
	isNil := false
	switch r := r.(type) {
	case *Source:
		*s = *r
	case *bufio.Reader:
		s.kind, isNil = bufioReader, r == nil
	case *bytes.Buffer:
		s.kind, isNil = bytesBuffer, r == nil
	case *bytes.Reader:
		s.kind, isNil = bytesReader, r == nil
	case *strings.Reader:
		s.kind, isNil = stringsReader, r == nil
	case Lender:
		s.kind, s.lender = lent, r
	case io.ByteReader:
		s.kind, s.byteReader = bytewise, r
	default:
		s.readSize = max(firstRead, len(s.storage.large))
	}
	if isNil {
		s.kind, s.reader = plain, nil
	}
}

// ResetAt starts reading from r at offset, and counts on from there.
func (s *Source) ResetAt(r io.ReaderAt, offset int64) {
	s.section = *io.NewSectionReader(r, offset, math.MaxInt64-offset)
	s.Reset(&s.section)
	s.offset = offset
}

// Offset returns the position of the next byte to be consumed.
func (s *Source) Offset() int64 { return s.offset + int64(s.used) }

// ByteReader returns the reader if no byte may be taken from it before it is
// known to be needed, and otherwise nil. When the view is empty, a caller in a
// hurry may read from it directly, and then has to call Count and Defer.
func (s *Source) ByteReader() io.ByteReader {
	if s.err != nil {
		return nil // Fill has an error to deliver first
	}
	return s.byteReader
}

// Count records that n bytes were consumed without passing through s.
func (s *Source) Count(n int64) { s.offset += n }

// Defer makes err, which the reader returned, the result of the next Fill.
func (s *Source) Defer(err error) { s.err = err }

// Buffered returns how many bytes can be had without a read that may block.
func (s *Source) Buffered() int {
	switch s.kind {
	case lent:
		return len(s.lender.Lent()) - s.used
	case bufioReader:
		return s.reader.(*bufio.Reader).Buffered() - s.used
	case bytesBuffer:
		return s.reader.(*bytes.Buffer).Len() - s.used
	case bytesReader:
		return s.reader.(*bytes.Reader).Len() - s.used
	case stringsReader:
		return s.reader.(*strings.Reader).Len() + len(s.view) - s.used
	}
	return len(s.view) - s.used
}

// MayWait reports whether asking for n bytes could block.
func (s *Source) MayWait(n int) bool {
	return s.kind <= bufioReader && s.err == nil && s.Buffered() < n
}

// Exhausted reports whether asking for a byte is sure to fail at once.
func (s *Source) Exhausted() bool { return s.Buffered() == 0 && !s.MayWait(1) }

// Dry reports whether the reader has shown that it has no more for now, by giving
// less than there was room for. An io.ByteReader of unknown type never shows that.
func (s *Source) Dry() bool { return s.dry }

// A viewer takes what is written to it for a view, and reports nothing as written.
// That is how a bytes.Reader shows the rest of its slice without a copy.
type viewer []byte

func (v *viewer) Write(p []byte) (int, error) {
	*v = p
	return 0, nil
}

// View returns bytes that come next and can be had without blocking. They stay
// unconsumed until Skip, and are valid until any other call.
func (s *Source) View() []byte {
	if s.used == len(s.view) {
		s.Release()
		switch s.kind {
		case lent:
			s.view = s.lender.Lent()
		case bufioReader:
			r := s.reader.(*bufio.Reader)
			s.view, _ = r.Peek(r.Buffered())
			s.dry = len(s.view) < cap(s.view) // the view's capacity ends where the buffer does
		case bytesBuffer:
			s.view = s.reader.(*bytes.Buffer).Bytes()
		case bytesReader:
			_, _ = s.reader.(*bytes.Reader).WriteTo((*viewer)(&s.view))
		case stringsReader:
			_ = s.refill(s.readSize) // only io.EOF can occur, and an empty view says the same
		}
	}
	return s.view[s.used:]
}

// Skip consumes the first n bytes of the view.
func (s *Source) Skip(n int) { s.used += n }

// Release leaves the reader positioned just after the last byte consumed, where
// its type allows. Call it before returning to the reader's owner.
func (s *Source) Release() {
	if len(s.view) == 0 {
		return
	}
	// Moving over bytes that are in memory cannot fail.
	switch s.kind {
	case plain, bytewise:
		return
	case lent:
		s.lender.Consume(s.used)
	case bufioReader:
		_, _ = s.reader.(*bufio.Reader).Discard(s.used)
	case bytesBuffer:
		s.reader.(*bytes.Buffer).Next(s.used)
	case bytesReader:
		_, _ = s.reader.(*bytes.Reader).Seek(int64(s.used), io.SeekCurrent)
	case stringsReader:
		_, _ = s.reader.(*strings.Reader).Seek(int64(s.used-len(s.view)), io.SeekCurrent)
		s.readSize = min(s.readSize, max(firstRead, 4*s.used), largestRewoundRead)
	}
	s.offset, s.view, s.used = s.Offset(), nil, 0
}
