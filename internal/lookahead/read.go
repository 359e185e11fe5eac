package lookahead

import (
	"bufio"
	"errors"
	"io"
	"sync"
)

// The sizes of a Source's own reads. They start small, since many streams are,
// and double while the input keeps filling them.
const (
	firstRead = 4 << 10
	// A large read of a file or socket saves system calls.
	largestRead = 64 << 10
	// A large read from memory only adds to what is copied and handed back.
	largestRewoundRead = 16 << 10
)

// maxEmptyReads is how often in a row a reader may return neither data nor error.
const maxEmptyReads = 100

// A storage is where a Source's own reads go. Only a busy one has large.
type storage struct{ small, large []byte }

var largeStorage = sync.Pool{New: func() any { return new([largestRead]byte) }}

func (st *storage) take(size int) []byte {
	switch {
	case size <= len(st.large):
	case size > firstRead:
		st.large = largeStorage.Get().(*[largestRead]byte)[:]
	default:
		if st.small == nil {
			st.small = make([]byte, firstRead)
		}
		return st.small[:size]
	}
	return st.large[:size]
}

// Rest gives back the memory for large reads, unless it holds unconsumed bytes.
func (s *Source) Rest() {
	if s.Release(); s.storage.large == nil || s.used < len(s.view) {
		return
	}
	largeStorage.Put((*[largestRead]byte)(s.storage.large))
	s.storage.large, s.readSize = nil, firstRead
	s.offset, s.view, s.used = s.Offset(), nil, 0
}

// Fill waits until the view has at least one byte, or returns the reader's
// error. The caller vouches that it will consume the next sure bytes, at least 1.
func (s *Source) Fill(sure int) (err error) {
	switch {
	case len(s.View()) > 0:
	case s.kind == plain:
		err = s.refill(s.readSize)
	case s.kind == bytewise:
		err = s.refill(min(sure, s.readSize))
	case s.kind == lent:
		err = s.lender.Await()
	case s.kind == bufioReader:
		_, err = s.reader.(*bufio.Reader).Peek(1)
	default:
		err = io.EOF
	}
	s.failed = err != nil
	return err
}

// Failed reports whether s has passed on an error of its reader's since the last
// call. It tells such an error from one that a decoder found in the data.
func (s *Source) Failed() (failed bool) {
	failed, s.failed = s.failed, false
	return failed
}

// refill replaces a consumed view with up to size bytes from the reader.
func (s *Source) refill(size int) error {
	room := s.storage.take(size)
	n, err := s.readInto(room)
	s.offset, s.view, s.used = s.Offset(), room[:n], 0
	if n == s.readSize && n < largestRead {
		s.readSize = min(2*n, largestRead)
	}
	return err
}

// readInto returns at least one byte from the reader, or else an error.
func (s *Source) readInto(p []byte) (n int, err error) {
	if s.reader == nil {
		return 0, errors.New("deflate: the source to read from is nil")
	}
	err, s.err = s.err, nil
	for tries := 0; n == 0 && err == nil; tries++ {
		if tries == maxEmptyReads {
			return 0, io.ErrNoProgress
		}
		n, err = s.reader.Read(p)
	}
	s.dry = n < len(p) && s.kind == plain
	if n == 0 {
		return 0, err
	}
	// A reader that is asked for exactly what is needed may say io.EOF with it and
	// be refilled afterwards, so there the error is dropped, as by io.ReadFull.
	if s.kind == plain || n < len(p) {
		s.err = err
	}
	return n, nil
}

// Read consumes up to len(p) bytes, and waits only if there are none at hand.
func (s *Source) Read(p []byte) (n int, err error) {
	switch {
	case len(p) == 0:
	case s.kind == bytewise && s.used == len(s.view):
		n, err = s.readInto(p)
		s.offset, s.failed = s.offset+int64(n), err != nil
	default:
		err = s.Fill(len(p))
		n = copy(p, s.View())
		s.used += n
	}
	return n, err
}

// ReadByte consumes one byte.
func (s *Source) ReadByte() (byte, error) {
	if r := s.ByteReader(); r != nil && s.used == len(s.view) {
		b, err := r.ReadByte()
		if s.failed = err != nil; err == nil {
			s.offset++
		}
		return b, err
	}
	if err := s.Fill(1); err != nil {
		return 0, err
	}
	b := s.View()[0]
	s.used++
	return b, nil
}
