package zlibx

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/adler"
	"github.com/gzx/gzx/internal/fullwrite"
)

// A Writer compresses what is written to it into a zlib stream. It gathers input,
// so the stream is complete only after Close. The first error is returned by
// every call until Reset.
//
// Its output is as predictable, and its memory as small, as a [deflate.Writer]'s.
type Writer struct {
	dst               io.Writer
	counts            fullwrite.Policy
	level, windowSize int
	body              *deflate.Writer
	sum               uint32
	header            []byte
	trailer           [checksumSize]byte
	begun, closed     bool
	err               error
}

// NewWriter returns a Writer that compresses to w at the default level. As in
// compress/zlib, only the errors from w count, and not the sizes that it reports.
func NewWriter(w io.Writer) *Writer {
	z, _ := NewWriterLevel(w, DefaultCompression) // the level is valid
	return z
}

// NewWriterLevel is like [NewWriter], at a level from [HuffmanOnly] to
// [MaxCompression]; anything else is an error.
func NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	return NewWriterLevelDict(w, level, nil)
}

// NewWriterLevelDict is like [NewWriterLevel], with a preset dictionary, which is
// copied and may be nil.
func NewWriterLevelDict(w io.Writer, level int, dict []byte) (*Writer, error) {
	body, err := deflate.NewWriterDict(w, level, dict)
	if err != nil {
		return nil, err
	}
	return &Writer{dst: w, level: level, body: body, sum: adler.Initial, header: appendHeader(nil, level, 0, dict)}, nil
}

// NewWriterOptions is like [NewWriterLevel], with options. The header states the
// WindowSize, so that a decoder can set aside just that much. If w reports a short
// write with no error, this Writer returns [io.ErrShortWrite].
func NewWriterOptions(w io.Writer, level int, opts Options) (*Writer, error) {
	body, err := deflate.NewWriterOptions(w, level, opts)
	if err != nil {
		return nil, err
	}
	header := appendHeader(nil, level, opts.WindowSize, opts.Dict)
	return &Writer{dst: w, counts: fullwrite.CheckCount, level: level, windowSize: opts.WindowSize, body: body, sum: adler.Initial, header: header}, nil
}

// Reset abandons the current stream and starts one on w, with the same level,
// options and dictionary. A zero Writer has level 0.
func (z *Writer) Reset(w io.Writer) {
	if z.body == nil {
		fresh, _ := NewWriterLevel(w, NoCompression)
		*z = *fresh
	}
	z.body.Reset(w)
	z.sum = adler.Initial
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
			z.err = z.counts.Write(z.dst, z.header)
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
		z.sum = adler.Update(z.sum, p[:n])
	}
	return n, z.err
}

// Flush writes out all the data so far, so that a reader can decode it without
// waiting for more; zlib calls this Z_SYNC_FLUSH. After Close it returns [ErrClosed].
func (z *Writer) Flush() error { return z.flush((*deflate.Writer).Flush) }

// FullFlush is like [Writer.Flush], but nothing after it refers to anything before
// it, so that a raw DEFLATE reader can start there; zlib calls this Z_FULL_FLUSH.
func (z *Writer) FullFlush() error { return z.flush((*deflate.Writer).FullFlush) }

func (z *Writer) flush(flushBody func(*deflate.Writer) error) error {
	if z.closed {
		return ErrClosed
	}
	if z.begin() == nil {
		z.err = flushBody(z.body)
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
		z.err = z.counts.Write(z.dst, binary.BigEndian.AppendUint32(z.trailer[:0], z.sum))
	}
	z.closed = z.err == nil
	return z.err
}
