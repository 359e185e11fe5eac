package gzipx

import (
	"io"

	"github.com/gzx/gzx/internal/outlet"
)

// A Reader reads the data of a gzip file: that of all its members, end to end.
//
// A member's checksum comes after its data, so what Read delivers is not
// confirmed until it has returned io.EOF. Any other error comes after all the
// data before the fault, and is then returned by every call until Reset.
//
// The zero value is ready for Reset.
type Reader struct {
	Header // of the first member; set by NewReader and Reset

	members   memberDecoder
	outlet    outlet.Outlet
	oneMember bool
	maxSize   int64
	workers   int
	blocks    *blockReader // decodes BGZF on several goroutines
}

// NewReader reads the first header from r and returns a Reader for the file. If
// r is empty the error is io.EOF. Unless r is also an io.ByteReader, the Reader
// may take more from it than it needs.
func NewReader(r io.Reader) (*Reader, error) { return NewReaderOptions(r, Options{}) }

// NewReaderOptions is like [NewReader], with the options MaxSize and Workers.
//
// Workers applies to BGZF; any other file needs an index, and a [File]. With more
// than one, r is read ahead from other goroutines, between calls too, until Read
// has returned io.EOF, or Close or Reset has returned.
func NewReaderOptions(r io.Reader, opts Options) (*Reader, error) {
	z := new(Reader)
	if opts.MaxSize != 0 || opts.Workers != 0 || len(opts.Dict) > 0 {
		if err := checkOptions(NoCompression, opts); err != nil {
			return nil, err
		}
		z.maxSize, z.workers = opts.MaxSize, opts.Workers
	}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset abandons the current file and reads the first header from r, as
// [NewReader] does. The options stay, and Multistream is on again.
func (z *Reader) Reset(r io.Reader) error {
	z.blocks.stop()
	z.oneMember = false
	z.outlet.Reset((*producer)(z), z.maxSize)
	z.members.src.Reset(r)
	if err := z.members.start(); err != nil {
		z.Header = Header{}
		z.outlet.Fail(err)
		return err
	}
	z.Header = z.members.headers.header(z.Header)
	return nil
}

// Multistream(false) makes the Reader return io.EOF at the end of the first
// member, instead of going on to the next. If the input is an io.ByteReader it
// is then left just past that member. To read the next one, call Reset with the
// same input, which returns io.EOF if there is none, and Multistream(false) again.
func (z *Reader) Multistream(ok bool) { z.oneMember = !ok }

// Read implements io.Reader. It waits for input only when it has no data to
// return.
func (z *Reader) Read(p []byte) (int, error) { return z.outlet.Read(p) }

// WriteTo implements io.WriterTo: it writes the rest of the data to w, saving
// the copy that Read makes.
func (z *Reader) WriteTo(w io.Writer) (int64, error) { return z.outlet.WriteTo(w) }

// Close returns the error, if any, that the Reader has met inside a member's
// compressed data. It neither closes the input nor reads the rest of it, so it
// does not check the checksum. With several workers it waits for any read of the
// input that is under way.
func (z *Reader) Close() error {
	if z.blocks.stop() && z.outlet.Err() == nil {
		z.outlet.Fail(io.ErrClosedPipe)
	}
	if err := z.members.stream.Err(); err != io.EOF && z.members.place == inBody {
		return err
	}
	return nil
}

// InputOffset returns how many bytes of the file have been decoded. After Reset
// that is the size of the header; after an error, it is where decoding stopped,
// and after ErrTrailingData, where the last member ends.
func (z *Reader) InputOffset() int64 {
	if z.outlet.Err() == ErrTrailingData {
		return z.members.end
	}
	return z.members.src.Offset()
}

// OutputOffset returns how many bytes of data have been delivered.
func (z *Reader) OutputOffset() int64 { return z.outlet.Offset() }

// MissingEndMarker reports whether the file began as BGZF and the last member
// read is not BGZF's end marker. Ask at the end: a BGZF file that was cut between
// two members is valid gzip, and only this shows it.
func (z *Reader) MissingEndMarker() bool { return z.members.bgzf.file && !z.members.bgzf.marked }

// producer keeps Next out of Reader's methods.
type producer Reader

func (z *producer) Next(hint int) ([]byte, error) {
	m := &z.members
	if m.place == atHeader && m.bgzf.file && z.workers > 1 && !z.oneMember {
		if z.blocks == nil {
			z.blocks = newBlockReader(z.workers)
		}
		if piece, ok := z.blocks.next(m); ok {
			return piece, nil
		}
	}
	piece, err := m.step(hint)
	if err == nil && m.place == atHeader && z.oneMember {
		err = io.EOF
	}
	return piece, err
}
