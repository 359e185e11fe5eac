package zlibx

import (
	"encoding/binary"
	"hash"
	"hash/adler32"
	"io"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/outlet"
	"github.com/gzx/gzx/internal/source"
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
// error is returned by every call until Reset. Bytes after the stream are ignored.
//
// The zero value is ready for Reset.
type Decompressor struct {
	source    source.Source
	stream    inflate.Stream
	outlet    outlet.Outlet
	sum       hash.Hash32
	atTrailer bool
	scratch   [checksumSize]byte
	maxSize   int64
}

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

// NewReaderOptions is like [NewReader], with the options Dict and MaxSize.
func NewReaderOptions(r io.Reader, opts Options) (*Decompressor, error) {
	if _, err := deflate.NewWriterOptions(nil, NoCompression, Options{MaxSize: opts.MaxSize}); err != nil {
		return nil, err
	}
	d := &Decompressor{maxSize: opts.MaxSize}
	if err := d.Reset(r, opts.Dict); err != nil {
		return nil, err
	}
	return d, nil
}

// Reset implements [Resetter]. The output limit stays, and counts from 0 again.
func (d *Decompressor) Reset(r io.Reader, dict []byte) error {
	if d.sum == nil {
		d.sum = adler32.New()
	}
	d.sum.Reset()
	d.atTrailer = false
	d.source.Reset(r)
	d.outlet.Reset((*producer)(d), d.maxSize)
	err := d.readHeader(dict)
	if d.source.Release(); err != nil {
		d.outlet.Fail(err)
	}
	return err
}

func (d *Decompressor) readHeader(dict []byte) error {
	if err := d.take(headerSize); err != nil {
		return err
	}
	hasDict, err := parseHeader(d.scratch[:])
	if hasDict {
		err = d.expect(adler32.Checksum(dict), ErrDictionary)
	} else {
		dict = nil
	}
	d.stream.Reset(&d.source, dict)
	return err
}

// take reads n bytes into d.scratch.
func (d *Decompressor) take(n int) error {
	_, err := io.ReadFull(&d.source, d.scratch[:n])
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// expect reads a checksum, and returns mismatch if it is not sum.
func (d *Decompressor) expect(sum uint32, mismatch error) error {
	err := d.take(checksumSize)
	if err == nil && binary.BigEndian.Uint32(d.scratch[:]) != sum {
		return mismatch
	}
	return err
}

// producer keeps Next out of Decompressor's methods.
type producer Decompressor

func (p *producer) Next(hint int) (piece []byte, err error) {
	d := (*Decompressor)(p)
	defer d.source.Release()
	if !d.atTrailer {
		piece, err = d.stream.Next(hint)
		if d.sum.Write(piece); err != io.EOF {
			return piece, err
		}
		if d.atTrailer = true; len(piece) > 0 && d.source.Buffered() < checksumSize {
			return piece, nil // the checksum may be long in coming
		}
	}
	if err := d.expect(d.sum.Sum32(), ErrChecksum); err != nil {
		return piece, err
	}
	return piece, io.EOF
}

// Read implements io.Reader. It waits for input only when it has no data to
// return.
func (d *Decompressor) Read(p []byte) (int, error) { return d.outlet.Read(p) }

// WriteTo implements io.WriterTo: it writes the rest of the data to w, saving
// the copy that Read makes.
func (d *Decompressor) WriteTo(w io.Writer) (int64, error) { return d.outlet.WriteTo(w) }

// Close returns the error that the stream has met, if any. It neither closes the
// input nor reads the rest of it.
func (d *Decompressor) Close() error {
	if err := d.outlet.Err(); err != io.EOF {
		return err
	}
	return nil
}

// InputOffset returns how many bytes of the stream have been decoded. At io.EOF
// that is its length, even if more was read from the input.
func (d *Decompressor) InputOffset() int64 { return d.source.Offset() }

// OutputOffset returns how many bytes of data have been delivered.
func (d *Decompressor) OutputOffset() int64 { return d.outlet.Offset() }
