package gzipx

import (
	"errors"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/sink"
)

// A Writer compresses what is written to it into a gzip file of one member. It
// gathers input, so the file is complete only after Close. The first error is
// returned by every call until Reset.
//
// The output is as predictable as that of a [deflate.Writer].
type Writer struct {
	Header // is written by the first call of Write, Flush or Close

	dst     io.Writer
	level   int
	body    *deflate.Writer
	digest  digest
	scratch []byte
	begun   bool
	closed  bool
	err     error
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

// NewWriterOptions is like [NewWriterLevel], with options. With Workers it
// compresses on several cores, and still writes the same single member.
func NewWriterOptions(w io.Writer, level int, opts Options) (*Writer, error) {
	if len(opts.Dict) > 0 {
		return nil, checkOptions(level, opts)
	}
	body, err := deflate.NewWriterOptions(w, level, opts)
	if err != nil {
		return nil, err
	}
	return &Writer{Header: Header{OS: unknownOS}, dst: w, level: level, body: body}, nil
}

// Reset abandons the current file and starts one on w, with the same level and
// options and an empty Header. A zero Writer has level 0.
func (z *Writer) Reset(w io.Writer) {
	if z.body == nil {
		z.body = new(deflate.Writer)
	}
	z.body.Reset(w)
	*z = Writer{Header: Header{OS: unknownOS}, dst: w, level: z.level, body: z.body, scratch: z.scratch}
}

var errNoDestination = errors.New("gzip: Writer has no destination: call Reset with one")

// begin writes the header, unless that is done, and returns the Writer's error.
func (z *Writer) begin() error {
	if z.err == nil && !z.begun {
		z.begun = true
		if z.dst == nil {
			z.err = errNoDestination
		} else if z.scratch, z.err = z.Header.appendTo(z.scratch[:0], z.level); z.err == nil {
			z.err = sink.Write(z.dst, z.scratch)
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
		z.digest.add(p[:n])
	}
	return n, z.err
}

// Flush writes out all the data so far, so that a reader can decode it without
// waiting for more; zlib calls this Z_SYNC_FLUSH. After Close it does nothing.
func (z *Writer) Flush() error {
	if !z.closed && z.begin() == nil {
		z.err = z.body.Flush()
	}
	return z.err
}

// Close writes the rest of the data and the trailer. It does not close the
// destination, and a second call does nothing.
func (z *Writer) Close() error {
	if z.closed || z.begin() != nil {
		return z.err
	}
	if z.err = z.body.Close(); z.err == nil {
		z.scratch = z.digest.appendTo(z.scratch[:0])
		z.err = sink.Write(z.dst, z.scratch)
	}
	z.closed = z.err == nil
	return z.err
}
