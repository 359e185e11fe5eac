package zlibx

import (
	"encoding/binary"
	"errors"
	"hash"
	"hash/adler32"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/sink"
)

// A Writer compresses what is written to it into a zlib stream. It gathers input,
// so the stream is complete only after Close. The first error is returned by
// every call until Reset.
//
// The output is as predictable as that of a [deflate.Writer].
type Writer struct {
	dst               io.Writer
	level, windowSize int
	body              *deflate.Writer
	sum               hash.Hash32
	header            []byte
	trailer           [checksumSize]byte
	begun, closed     bool
	err               error
}

// NewWriter returns a Writer that compresses to w at the default level.
func NewWriter(w io.Writer) *Writer {
	z, _ := NewWriterLevel(w, DefaultCompression) // the level is valid
	return z
}

// NewWriterLevel is like [NewWriter], at a level from [HuffmanOnly] to
// [MaxCompression]; anything else is an error.
func NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	return NewWriterOptions(w, level, Options{})
}

// NewWriterLevelDict is like [NewWriterLevel], with a preset dictionary, which is
// copied and may be nil.
func NewWriterLevelDict(w io.Writer, level int, dict []byte) (*Writer, error) {
	return NewWriterOptions(w, level, Options{Dict: dict})
}

// NewWriterOptions is like [NewWriterLevel], with options. The header states the
// WindowSize, so that a decoder can set aside just that much.
func NewWriterOptions(w io.Writer, level int, opts Options) (*Writer, error) {
	body, err := deflate.NewWriterOptions(w, level, opts)
	if err != nil {
		return nil, err
	}
	header := appendHeader(nil, level, opts.WindowSize, opts.Dict)
	return &Writer{dst: w, level: level, windowSize: opts.WindowSize, body: body, sum: adler32.New(), header: header}, nil
}

// Reset abandons the current stream and starts one on w, with the same level,
// options and dictionary. A zero Writer has level 0.
func (z *Writer) Reset(w io.Writer) {
	if z.body == nil {
		fresh, _ := NewWriterLevel(w, NoCompression)
		*z = *fresh
	}
	z.body.Reset(w)
	z.sum.Reset()
	z.dst, z.begun, z.closed, z.err = w, false, false, nil
}

// ResetDict is like [Writer.Reset], and also replaces the dictionary with a copy
// of dict, which may be nil.
func (z *Writer) ResetDict(w io.Writer, dict []byte) {
	z.Reset(w)
	z.body.ResetDict(w, dict)
	z.header = appendHeader(z.header[:0], z.level, z.windowSize, dict)
}

var errNoDestination = errors.New("zlib: Writer has no destination: call Reset with one")

// begin writes the header, unless that is done, and returns the Writer's error.
func (z *Writer) begin() error {
	if z.err == nil && !z.begun {
		if z.begun, z.err = true, errNoDestination; z.dst != nil {
			z.err = sink.Write(z.dst, z.header)
		}
	}
	return z.err
}

// Write adds p to the data. After Close it returns [ErrClosed].
func (z *Writer) Write(p []byte) (n int, err error) {
	if z.closed {
		return 0, ErrClosed
	}
	if z.begin() == nil {
		n, z.err = z.body.Write(p)
		z.sum.Write(p[:n])
	}
	return n, z.err
}

// Flush writes out all the data so far, so that a reader can decode it without
// waiting for more; zlib calls this Z_SYNC_FLUSH. After Close it returns [ErrClosed].
func (z *Writer) Flush() error {
	if z.closed {
		return ErrClosed
	}
	if z.begin() == nil {
		z.err = z.body.Flush()
	}
	return z.err
}

// Close writes the rest of the data and the checksum. It does not close the
// destination, and a second call does nothing.
func (z *Writer) Close() error {
	if z.closed || z.begin() != nil {
		return z.err
	}
	if z.err = z.body.Close(); z.err == nil {
		z.err = sink.Write(z.dst, binary.BigEndian.AppendUint32(z.trailer[:0], z.sum.Sum32()))
	}
	z.closed = z.err == nil
	return z.err
}
