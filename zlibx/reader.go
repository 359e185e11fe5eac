package zlibx

import (
	"cmp"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/adler"
	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/lookahead"
	"github.com/gzx/gzx/internal/piecereader"
)

// Resetter is implemented by what [NewReader] and [NewReaderDict] return, so
// that it can be used for another stream without allocating.
type Resetter interface {
	// Reset abandons the current stream and reads the header of the one in r,
	// which may need the preset dictionary dict.
	Reset(r io.Reader, dict []byte) error
}

// A Decompressor reads the data that a zlib stream holds. The checksum comes last,
// so what Read delivers is not confirmed until it has returned io.EOF. Any other
// error is returned by every call until Reset; but see [deflate.Options.Resumable].
// Bytes after the stream are ignored.
//
// The zero value is ready for Reset.
type Decompressor struct {
	source  lookahead.Source
	stream  inflate.Stream
	output  piecereader.Reader
	place   place
	dictSum uint32
}

// A place is the part of the stream that comes next.
type place uint8

const (
	atHeader place = iota
	inBody
	atTrailer
)

// NewReader reads a header from r and returns a [*Decompressor] for the stream.
// Unless r is also an io.ByteReader, that may take more from it than it needs.
func NewReader(r io.Reader) (io.ReadCloser, error) { return NewReaderDict(r, nil) }

// NewReaderDict is like [NewReader], with a preset dictionary. It is ignored if
// the stream needs none, and the error is [ErrDictionary] if it needs another.
func NewReaderDict(r io.Reader, dict []byte) (io.ReadCloser, error) {
	d := new(Decompressor)
	if err := d.Reset(r, dict); err != nil {
		return nil, err
	}
	return d, nil
}

// NewReaderOptions is like [NewReader], with the options Dict, MaxSize and
// Resumable.
func NewReaderOptions(r io.Reader, opts Options) (*Decompressor, error) {
	if _, err := deflate.NewWriterOptions(nil, NoCompression, Options{MaxSize: opts.MaxSize}); err != nil {
		return nil, err
	}
	d := new(Decompressor)
	d.output.MaxSize, d.output.Resumable = opts.MaxSize, opts.Resumable
	if err := d.Reset(r, opts.Dict); err != nil {
		return nil, err
	}
	return d, nil
}

// Reset implements [Resetter]. The options stay, and MaxSize counts from 0 again.
func (d *Decompressor) Reset(r io.Reader, dict []byte) error {
	d.source.Reset(r)
	d.stream.Reset(&d.source, dict)
	d.output.Reset((*producer)(d), &d.source)
	d.place, d.dictSum = atHeader, adler.Checksum(dict)
	if d.output.Resumable {
		return nil
	}
	err := d.readHeader()
	if d.source.Release(); err != nil {
		d.output.Fail(err)
	}
	return err
}

func (d *Decompressor) readHeader() error {
	header, err := d.source.Gather(headerSize)
	if err != nil {
		return lookahead.CutShort(err)
	}
	hasDict, err := parseHeader(header)
	if hasDict {
		err = d.expectSum(headerSize, d.dictSum, ErrDictionary)
	}
	if err != nil {
		return err
	}
	if d.source.TakeField(); hasDict {
		d.output.Preset(len(d.stream.Window()))
	} else {
		d.stream.Reset(&d.source, nil)
	}
	d.stream.StartAdler()
	d.place = inBody
	return nil
}

// expectSum reads a checksum, which has at bytes of the field before it, and
// returns mismatch if it is not sum.
func (d *Decompressor) expectSum(at int, sum uint32, mismatch error) error {
	field, err := d.source.Gather(at + checksumSize)
	if err != nil {
		return lookahead.CutShort(err)
	}
	return expectAt(field, at, sum, mismatch)
}

// producer keeps the methods of a piecereader.Producer out of Decompressor's.
type producer Decompressor

func (p *producer) Rest(over bool) { p.stream.Rest(over) }

func (p *producer) Produce(r piecereader.Request) (piece []byte, pause piecereader.Pause, err error) {
	d := (*Decompressor)(p)
	defer d.source.Release()
	if d.place == atHeader {
		if err := d.readHeader(); err != nil {
			return nil, pause, err
		}
	}
	if d.place == inBody {
		if piece, pause, err = d.stream.Produce(r); err != io.EOF {
			return piece, pause, err
		}
		if d.place = atTrailer; r.PutsOff(piece, &d.source, checksumSize) {
			return piece, piecereader.Before(&d.source, checksumSize), nil
		}
	}
	return piece, pause, cmp.Or(d.expectSum(0, d.stream.Adler(), ErrChecksum), io.EOF)
}

// Read implements io.Reader. Like compress/zlib's, it returns at a flush, at the
// end, and after each 32 KiB of data. It also returns what it has when the source
// has run dry, unless that exactly fills p.
func (d *Decompressor) Read(p []byte) (int, error) { return d.output.Read(p) }

// WriteTo implements io.WriterTo: it writes the rest of the data to w, saving
// the copy that Read makes.
//
// io.Copy prefers it to Read. So a type that embeds a *Decompressor and limits or
// counts in its own Read needs its own WriteTo too, or io.Copy goes round it.
func (d *Decompressor) WriteTo(w io.Writer) (int64, error) { return d.output.WriteTo(w) }

// Close returns the error that the stream has met, if any. It neither closes the
// input nor reads the rest of it.
func (d *Decompressor) Close() error {
	if err := d.output.Err(); err != io.EOF {
		return err
	}
	return nil
}

// InputOffset returns how many bytes of the stream have been decoded. At io.EOF
// that is its length, even if more was read from the input.
func (d *Decompressor) InputOffset() int64 { return d.source.Offset() }

// OutputOffset returns how many bytes of data have been delivered.
func (d *Decompressor) OutputOffset() int64 { return d.output.Offset() }
