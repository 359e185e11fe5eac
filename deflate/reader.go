package deflate

import (
	"io"

	"github.com/gzx/gzx/internal/inflate"
	"github.com/gzx/gzx/internal/lookahead"
	"github.com/gzx/gzx/internal/piecereader"
)

// Reader is an input from which a [Decompressor] takes nothing past the end of
// the stream. From any other io.Reader it may read ahead.
//
// A *bufio.Reader, *bytes.Reader, *bytes.Buffer or *strings.Reader is read at
// full speed. Any other Reader has to be read a byte at a time, at about a quarter
// of that.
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
// data before the fault, and is then returned by every call until Reset; but see
// [Options.Resumable].
//
// The zero value is ready for Reset.
type Decompressor struct {
	source lookahead.Source
	stream inflate.Stream
	output piecereader.Reader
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

// NewReaderOptions is like [NewReader], with the options Dict, MaxSize and
// Resumable.
func NewReaderOptions(r io.Reader, opts Options) (*Decompressor, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	d := new(Decompressor)
	d.output.MaxSize, d.output.Resumable = opts.MaxSize, opts.Resumable
	d.start(r, opts.Dict)
	return d, nil
}

func (d *Decompressor) start(r io.Reader, dict []byte) {
	d.source.Reset(r)
	d.stream.Reset(&d.source, dict)
	d.stream.Prime(d.source.TakeField())
	d.output.Reset(&d.stream, &d.source)
	d.output.Preset(len(dict))
}

// Reset implements [Resetter]. The options stay, and MaxSize counts from 0 again.
func (d *Decompressor) Reset(r io.Reader, dict []byte) error {
	d.start(r, dict)
	return nil
}

// Read implements io.Reader. Like compress/flate's, it returns at a flush, at the
// end, and after each 32 KiB of data. It also returns what it has when the source
// has run dry, unless that exactly fills p.
func (d *Decompressor) Read(p []byte) (int, error) { return d.output.Read(p) }

// WriteTo implements io.WriterTo: it writes the rest of the data to w, saving
// the copy that Read makes.
//
// io.Copy prefers it to Read. So a type that embeds a *Decompressor and limits or
// counts in its own Read needs its own WriteTo too, or io.Copy goes round it.
func (d *Decompressor) WriteTo(w io.Writer) (int64, error) { return d.output.WriteTo(w) }

// Close returns the error that the stream has met, if any. It does not close
// the underlying reader.
func (d *Decompressor) Close() error {
	if err := d.output.Err(); err != io.EOF {
		return err
	}
	return nil
}

// InputOffset returns how many compressed bytes have been decoded. At io.EOF
// that is the length of the stream, even if more was read from the input.
func (d *Decompressor) InputOffset() int64 { return d.source.Offset() }

// OutputOffset returns how many bytes of data have been delivered.
func (d *Decompressor) OutputOffset() int64 { return d.output.Offset() }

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
