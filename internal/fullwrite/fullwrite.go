// Package fullwrite writes to a user's io.Writer.
package fullwrite

import (
	"errors"
	"io"
)

var errNoDestination = errors.New("no destination: the io.Writer is nil")

// A Policy says what to make of a count that is short and comes with no error.
type Policy uint8

const (
	// IgnoreCount is what the standard library's compressors do, and programs
	// lean on it: gorilla/websocket keeps every byte but reports up to 4 too few.
	IgnoreCount Policy = iota
	// CheckCount makes it io.ErrShortWrite.
	CheckCount
)

// Write writes p, unless it is empty. A nil w is an error.
func (policy Policy) Write(w io.Writer, p []byte) error {
	if w == nil {
		return errNoDestination
	}
	if len(p) == 0 {
		return nil
	}
	n, err := w.Write(p[:len(p):len(p)]) // the spare capacity may hold other streams' bytes
	if err == nil && n < len(p) && policy == CheckCount {
		return io.ErrShortWrite
	}
	return err
}

// Write is CheckCount.Write.
func Write(w io.Writer, p []byte) error { return CheckCount.Write(w, p) }
