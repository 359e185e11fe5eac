package deflate

import (
	"errors"
	"fmt"

	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/piecereader"
)

var (
	// ErrTooLarge means that a stream holds more bytes than the limit allows.
	ErrTooLarge = piecereader.ErrTooLarge
	// ErrClosed means that a stream was written to after its end.
	ErrClosed = errors.New("deflate: write after Close")
)

// A DataError says where a stream is corrupt and why. It is returned as a
// *DataError, which wraps a [CorruptInputError]. Its fields are:
//
//	Bit     int64  // where the offending field starts, in bits from the start of the input
//	Rule    string // what is wrong with it
//	Section string // of RFC 1951
//
// A stream that is merely cut short gives io.ErrUnexpectedEOF instead.
type DataError = inflate.DataError

// CorruptInputError is compress/flate's own type: an int64 byte offset before which
// the input is corrupt. It comes wrapped in a [DataError], so look for it with
// errors.As.
type CorruptInputError = inflate.CorruptInputError

// An InternalError would mean a fault in this package. It is here for programs
// written against compress/flate, and is never returned.
type InternalError string

func (e InternalError) Error() string { return "deflate: internal error: " + string(e) }

// A ReadError is here for programs written against compress/flate.
//
// Deprecated: Never returned; a reader's error is passed on as it is.
type ReadError struct {
	Offset int64
	Err    error
}

func (e *ReadError) Error() string {
	return fmt.Sprintf("deflate: reading at offset %d: %v", e.Offset, e.Err)
}

// A WriteError is here for programs written against compress/flate.
//
// Deprecated: Never returned; a writer's error is passed on as it is.
type WriteError struct {
	Offset int64
	Err    error
}

func (e *WriteError) Error() string {
	return fmt.Sprintf("deflate: writing at offset %d: %v", e.Offset, e.Err)
}
