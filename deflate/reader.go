package deflate

import (
	"io"

	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/outlet"
	"github.com/gzx/gzx/internal/source"
)

// Reader is an input from which a [Decompressor] takes nothing past the end of
// the stream. From any other io.Reader it may read ahead.
//
// A *bufio.Reader, *bytes.Reader, *bytes.Buffer or *strings.Reader is read at
// full speed. Any other Reader has to be read a byte at a time, which is several
// times slower.
type Reader interface {
	io.Reader
	io.ByteReader
}

// Resetter is implemented by what [NewReader] and [NewReaderDict] return, so
// that it can be used for another stream without allocating.
type Resetter interface {
	// Reset abandons the current stream and starts on the one in r, with the
	// preset dictionary dict, which may be nil.
	Reset(r io.Reader, dict []byte) error
}

// A Decompressor reads the data that a DEFLATE stream holds. It returns io.EOF
// after the final block, whatever follows. Any other error comes after all the
// data before the fault, and is then returned by every call until Reset.
//
// The zero value is ready for Reset.
type Decompressor struct {
	source  source.Source
	stream  inflate.Stream
	outlet  outlet.Outlet
	maxSize int64
}

// NewReader returns a [*Decompressor] for the stream in r.
func NewReader(r io.Reader) io.ReadCloser { return NewReaderDict(r, nil) }

// NewReaderDict is like [NewReader], for a stream written with the preset
// dictionary dict.
func NewReaderDict(r io.Reader, dict []byte) io.ReadCloser {
	d := new(Decompressor)
	d.start(r, dict)
	return d
}

// NewReaderOptions is like [NewReader], with the options Dict and MaxSize.
func NewReaderOptions(r io.Reader, opts Options) (*Decompressor, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	d := &Decompressor{maxSize: opts.MaxSize}
	d.start(r, opts.Dict)
	return d, nil
}

func (d *Decompressor) start(r io.Reader, dict []byte) {
	d.source.Reset(r)
	d.stream.Reset(&d.source, dict)
	d.outlet.Reset(&d.stream, d.maxSize)
}

// Reset implements [Resetter]. The output limit stays, and counts from 0 again.
func (d *Decompressor) Reset(r io.Reader, dict []byte) error {
	d.start(r, dict)
	return nil
}

// Read implements io.Reader. It waits for input only when it has no data to
// return.
func (d *Decompressor) Read(p []byte) (int, error) { return d.outlet.Read(p) }

// WriteTo implements io.WriterTo: it writes the rest of the data to w, saving
// the copy that Read makes.
func (d *Decompressor) WriteTo(w io.Writer) (int64, error) { return d.outlet.WriteTo(w) }

// Close returns the error that the stream has met, if any. It does not close
// the underlying reader.
func (d *Decompressor) Close() error {
	if err := d.outlet.Err(); err != io.EOF {
		return err
	}
	return nil
}

// InputOffset returns how many compressed bytes have been decoded. At io.EOF
// that is the length of the stream, even if more was read from the input.
func (d *Decompressor) InputOffset() int64 { return d.source.Offset() }

// OutputOffset returns how many bytes of data have been delivered.
func (d *Decompressor) OutputOffset() int64 { return d.outlet.Offset() }

// Decompress appends the data of the stream at the start of src to dst, and
// ignores any bytes after the stream. If there are more than maxSize bytes of
// data it returns [ErrTooLarge]. With any error it returns the data before it.
//
// It leaves dst[:len(dst)] alone, may write anywhere in its spare capacity, and
// allocates nothing if that is enough. It is safe for concurrent use.
func Decompress(dst, src []byte, maxSize int) ([]byte, error) {
	dst, _, err := inflate.Append(dst, src, 0, maxSize)
	return dst, err
}
