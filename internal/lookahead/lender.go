package lookahead

import "io"

// A Lender is a reader whose buffers a Source looks into, as into a bufio.Reader's.
type Lender interface {
	io.Reader
	// Lent returns the bytes that come next and are at hand. They stay valid
	// until the next Await.
	Lent() []byte
	// Consume moves past the first n of them.
	Consume(n int)
	// Await waits until there are bytes at hand, or returns the input's error.
	Await() error
}

// Lender returns the reader if it is one, and otherwise nil.
func (s *Source) Lender() Lender { return s.lender }

// Detach ends the use of the reader, so that another can take s's place in front
// of it. It returns what s has taken from the reader and not consumed, which is
// valid until s reads again, and any error that came with that.
func (s *Source) Detach() (unread []byte, rest io.Reader, err error) {
	s.Release()
	return s.view[s.used:], s.reader, s.err
}
