// Package detect reads gzip, zlib or raw DEFLATE, whichever the input is, and says
// which. HTTP needs that: a body marked "deflate" comes as either of the last two.
//
// It decides by the first two bytes, and never goes back on that:
//
//   - 1f 8b is gzip. No raw stream starts so, since that block type is reserved.
//   - A valid zlib header is zlib: method 8, a window of at most 32 KiB, and a
//     multiple of 31 (RFC 1950 §2.2). As raw DEFLATE it would be a stored block with
//     a padding bit set, which the format allows but encoders do not write.
//   - Anything else is raw DEFLATE, which has no signature and no checksum. So input
//     that is not compressed at all is mostly reported as corrupt or cut short, and
//     now and then decodes to nonsense.
package detect

import (
	"bytes"
	"fmt"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/lookahead"
	"github.com/gzx/gzx/zlibx"
)

// A Format is what a DEFLATE stream is wrapped in.
type Format uint8

const (
	Unknown Format = iota // the first two bytes have not come yet
	Raw                   // RFC 1951
	Zlib                  // RFC 1950
	Gzip                  // RFC 1952
)

// String returns "unknown", "raw", "zlib" or "gzip".
func (f Format) String() string {
	if f > Gzip {
		return fmt.Sprintf("Format(%d)", uint8(f))
	}
	return [...]string{"unknown", "raw", "zlib", "gzip"}[f]
}

// Options are those of package deflate.
type Options = deflate.Options

// A Reader reads the data of a stream in any of the three formats. It behaves as
// the Reader of package deflate, zlibx or gzipx does, errors included.
type Reader struct {
	format  Format
	decoder decoder

	// Until the format is known:
	source lookahead.Source
	opts   Options
}

// A decoder is what the Readers of the three packages have in common.
type decoder interface {
	io.ReadCloser
	io.WriterTo
	InputOffset() int64
	OutputOffset() int64
}

// NewReader finds the format of r and reads the header, if there is one. Input of
// fewer than two bytes gives io.ErrUnexpectedEOF. All options for readers apply,
// and Dict is ignored for gzip.
//
// With Resumable it reads nothing, and the first Read to get two bytes decides.
func NewReader(r io.Reader, opts Options) (*Reader, error) {
	if _, err := deflate.NewWriterOptions(nil, deflate.NoCompression, Options{MaxSize: opts.MaxSize, Workers: opts.Workers}); err != nil {
		return nil, err
	}
	z := &Reader{opts: opts}
	z.source.Reset(r)
	if opts.Resumable {
		z.opts.Dict = bytes.Clone(opts.Dict)
	} else if err := z.open(); err != nil {
		return nil, err
	}
	return z, nil
}

// open sees to it that z has a decoder.
func (z *Reader) open() error {
	if z.decoder != nil {
		return nil
	}
	first, err := z.source.Gather(2)
	if z.source.Release(); err != nil {
		return lookahead.CutShort(err)
	}
	// The decoder carries on in the source's place, with these two bytes.
	var d decoder
	switch z.format = formatOf(first); z.format {
	case Gzip:
		z.opts.Dict = nil
		d, err = gzipx.NewReaderOptions(&z.source, z.opts)
	case Zlib:
		d, err = zlibx.NewReaderOptions(&z.source, z.opts)
	default:
		d, err = deflate.NewReaderOptions(&z.source, z.opts)
	}
	if err == nil {
		z.decoder, z.source, z.opts = d, lookahead.Source{}, Options{}
	}
	return err
}

func formatOf(first []byte) Format {
	if string(first) == "\x1f\x8b" {
		return Gzip
	}
	if _, err := zlibx.Decompress(nil, first, 0); err != zlibx.ErrHeader {
		return Zlib
	}
	return Raw
}

// Format returns the input's format. Only with Resumable can it be [Unknown].
func (z *Reader) Format() Format { return z.format }

// Read implements io.Reader.
func (z *Reader) Read(p []byte) (int, error) {
	if err := z.open(); err != nil {
		return 0, err
	}
	return z.decoder.Read(p)
}

// WriteTo implements io.WriterTo. io.Copy prefers it to Read, so a type that embeds
// a *Reader and limits or counts in its own Read needs its own WriteTo too.
func (z *Reader) WriteTo(w io.Writer) (int64, error) {
	if err := z.open(); err != nil {
		return 0, err
	}
	return z.decoder.WriteTo(w)
}

// Close is that of the format's own Reader. It does not close the input.
func (z *Reader) Close() error {
	if z.decoder == nil {
		return nil
	}
	return z.decoder.Close()
}

// InputOffset returns how many bytes of the input have been decoded.
func (z *Reader) InputOffset() int64 {
	if z.decoder == nil {
		return z.source.Offset()
	}
	return z.decoder.InputOffset()
}

// OutputOffset returns how many bytes of data have been delivered.
func (z *Reader) OutputOffset() int64 {
	if z.decoder == nil {
		return 0
	}
	return z.decoder.OutputOffset()
}
