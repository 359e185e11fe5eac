// Package inspect is the plain DEFLATE decoder. It reads codewords bit by bit,
// in the order of RFC 1951, and reports every field that it reads: where it lies,
// its raw bits and what they mean.
//
// Use it to see why a file is the size it is, or just where and how it is
// corrupt; or read it to learn the format, starting from bits.go and going on to
// code.go, block.go and the wrappers. It is also the oracle against which the
// fast decoder of package deflate is tested.
package inspect

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
)

// A Format is a DEFLATE stream's wrapping.
type Format uint8

const (
	Raw  Format = iota // none: RFC 1951
	Zlib               // RFC 1950
	Gzip               // RFC 1952, with any number of members
)

// Fields decodes r and yields its fields in order. They cover each bit of the
// input exactly once, padding and any bytes after the end included. dict is the
// preset dictionary of a raw or zlib stream, or nil.
//
// If the input is corrupt or cut short, the last pair has an [*Error]. An error
// from r is passed on as it is. Memory is bounded whatever the input.
func Fields(r io.Reader, format Format, dict []byte) iter.Seq2[Field, error] {
	return func(yield func(Field, error) bool) {
		if r == nil {
			yield(Field{}, errors.New("inspect: the source is nil"))
			return
		}
		d := &decoder{in: bufio.NewReader(r), yield: yield}
		switch format {
		case Raw:
			d.stream(dict)
			d.trailingBytes()
		case Zlib:
			d.zlibStream(dict)
			d.trailingBytes()
		case Gzip:
			d.gzipFile()
		default:
			d.err = fmt.Errorf("inspect: unknown format %d", format)
		}
		if d.err != nil && d.err != errStopped {
			yield(Field{}, d.err)
		}
	}
}

// errStopped ends decoding when the caller has left its loop.
var errStopped = errors.New("stopped")

// Decode returns the data that src holds, or what comes before an error. It
// ignores bytes after the end, and puts no limit on the size of the data.
func Decode(src []byte, format Format, dict []byte) (data []byte, err error) {
	for field, err := range Fields(bytes.NewReader(src), format, dict) {
		if err != nil {
			return data, err
		}
		data = append(data, field.Output()...)
	}
	return data, nil
}

// An Error says where an input is corrupt, and why. If the input merely ends too
// soon, it wraps io.ErrUnexpectedEOF.
type Error struct {
	Bit     int64  // where the field starts, from the start of the input
	Field   Kind   // that is at fault
	Rule    string // what is wrong
	RFC     int    // 1950, 1951 or 1952
	Section string // of that RFC
}

const cutShort = "the input ends inside it"

func (e *Error) Error() string {
	return fmt.Sprintf("%v at byte %d, bit %d: %s (RFC %d §%s)", e.Field, e.Bit/8, e.Bit%8, e.Rule, e.RFC, e.Section)
}

// Unwrap returns io.ErrUnexpectedEOF if the input was cut short, and otherwise nil.
func (e *Error) Unwrap() error {
	if e.Rule == cutShort {
		return io.ErrUnexpectedEOF
	}
	return nil
}
