package gzipx

import (
	"errors"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/fullwrite"
)

// A Writer compresses what is written to it into a gzip file of one member. It
// gathers input, so the file is complete only after Close. The first error is
// returned by every call until Reset.
//
// Its output is as predictable, and its memory as small, as a [deflate.Writer]'s.
type Writer struct {
	Header // is written by the first call of Write, Flush or Close

	dst     io.Writer
	counts  fullwrite.Policy
	level   int
	body    *deflate.Writer
	digest  digest
	scratch []byte
	begun   bool
	closed  bool
	err     error
}

// NewWriter returns a Writer that compresses to w at the default level. As in
// compress/gzip, only the errors from w count, and not the sizes that it reports.
func NewWriter(w io.Writer) *Writer {
	z, _ := NewWriterLevel(w, DefaultCompression) // the level is valid
	return z
}

// NewWriterLevel is like [NewWriter], at a level from [HuffmanOnly] to
// [MaxCompression]; anything else is an error.
func NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	body, err := deflate.NewWriter(w, level)
	if err != nil {
		return nil, err
	}
	return &Writer{Header: Header{OS: unknownOS}, dst: w, level: level, body: body}, nil
}

// NewWriterOptions is like [NewWriterLevel], with options. With Workers it
// compresses on several cores, and still writes the same single member. If w
// reports a short write with no error, this Writer returns [io.ErrShortWrite].
func NewWriterOptions(w io.Writer, level int, opts Options) (*Writer, error) {
	if len(opts.Dict) > 0 {
		return nil, checkOptions(level, opts)
	}
	body, err := deflate.NewWriterOptions(w, level, opts)
	if err != nil {
		return nil, err
	}
	return &Writer{Header: Header{OS: unknownOS}, dst: w, counts: fullwrite.CheckCount, level: level, body: body}, nil
}

// Reset abandons the current file and starts one on w, with the same level and
// options and an empty Header. A zero Writer has level 0.
func (z *Writer) Reset(w io.Writer) {
	if z.body == nil {
		z.body = new(deflate.Writer)
	}
	z.body.Reset(w)
	*z = Writer{Header: Header{OS: unknownOS}, dst: w, counts: z.counts, level: z.level, body: z.body, scratch: z.scratch}
}

var errNoDestination = errors.New("gzip: Writer has no destination: call Reset with one")

// begin writes the header, unless that is done, and returns the Writer's error.
func (z *Writer) begin() error {
	if z.err == nil && !z.begun {
		z.begun = true
		if z.dst == nil {
			z.err = errNoDestination
		} else if z.scratch, z.err = z.Header.appendTo(z.scratch[:0], z.level); z.err == nil {
			z.err = z.counts.Write(z.dst, z.scratch)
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
func (z *Writer) Flush() error { return z.flush((*deflate.Writer).Flush) }

// FullFlush is like [Writer.Flush], but nothing after it refers to anything before
// it, so that a raw DEFLATE reader can start there; zlib calls this Z_FULL_FLUSH.
func (z *Writer) FullFlush() error { return z.flush((*deflate.Writer).FullFlush) }

func (z *Writer) flush(flushBody func(*deflate.Writer) error) error {
	if !z.closed && z.begin() == nil {
		z.err = flushBody(z.body)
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
		z.err = z.counts.Write(z.dst, z.scratch)
	}
	z.closed = z.err == nil
	return z.err
}
