package gzipx

import (
	"io"

	"github.com/gzx/gzx/internal/piecereader"
)

// A Reader reads the data of a gzip file: that of all its members, end to end.
//
// A member's checksum comes after its data, so what Read delivers is not
// confirmed until it has returned io.EOF. Any other error comes after all the
// data before the fault, and is then returned by every call until Reset; but see
// [deflate.Options.Resumable].
//
// The zero value is ready for Reset.
type Reader struct {
	Header // of the first member; set by NewReader and Reset

	members   memberDecoder
	output    piecereader.Reader
	oneMember bool
	started   bool     // the first header has been read
	workers   *workers // nil unless there are several
}

// NewReader reads the first header from r and returns a Reader for the file. If
// r is empty the error is io.EOF. Unless r is also an io.ByteReader, the Reader
// may take more from it than it needs.
func NewReader(r io.Reader) (*Reader, error) { return NewReaderOptions(r, Options{}) }

// NewReaderOptions is like [NewReader], with the options MaxSize, Resumable and
// Workers.
//
// With Resumable, the Read that gets through the first header sets z.Header, and
// io.EOF after a member is not final either, so a growing file can be followed.
//
// With more than one worker, any long file is decoded on several cores, with the
// same data and errors as on one. r is then read ahead from other goroutines,
// between calls too, until the file has ended, or an error, Close or Reset. If r
// cannot seek and is stalled, one read may still be under way after that.
// Multistream(false) keeps the workers from starting; once they have, it leaves r
// just past the member only if r can seek.
func NewReaderOptions(r io.Reader, opts Options) (*Reader, error) {
	z := new(Reader)
	if opts.MaxSize != 0 || opts.Workers != 0 || len(opts.Dict) > 0 {
		if err := checkOptions(NoCompression, opts); err != nil {
			return nil, err
		}
	}
	z.output.MaxSize, z.output.Resumable = opts.MaxSize, opts.Resumable
	if !opts.Resumable {
		z.workers = newWorkers(opts.Workers)
	}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset abandons the current file and reads the first header from r, as
// [NewReader] does. The options stay, and Multistream is on again.
func (z *Reader) Reset(r io.Reader) error {
	z.workers.reset()
	z.oneMember, z.started = false, false
	z.members.src.Reset(r)
	z.output.Reset((*producer)(z), &z.members.src)
	if z.output.Resumable {
		z.Header, z.members.place, z.members.bgzf = Header{}, atHeader, bgzfStatus{}
		return nil
	}
	err := z.start()
	if err != nil {
		z.Header = Header{}
		z.output.Fail(err)
	}
	return err
}

// start reads the first header.
func (z *Reader) start() error {
	err := z.members.start()
	if z.started = err == nil; z.started {
		z.Header = z.members.headers.header(z.Header)
	}
	return err
}

// Multistream(false) makes the Reader return io.EOF at the end of the first
// member, instead of going on to the next. If the input is an io.ByteReader it
// is then left just past that member. To read the next one, call Reset with the
// same input, which returns io.EOF if there is none, and Multistream(false) again.
func (z *Reader) Multistream(ok bool) { z.oneMember = !ok }

// Read implements io.Reader. Like compress/gzip's, it returns at a flush, at the
// end of a member, and after each 32 KiB of data. It also returns what it has when
// the source has run dry, unless that exactly fills p.
func (z *Reader) Read(p []byte) (int, error) {
	if z.workers != nil {
		z.workers.Lock()
		defer z.workers.Unlock()
	}
	return z.output.Read(p)
}

// WriteTo implements io.WriterTo: it writes the rest of the data to w, saving
// the copy that Read makes.
//
// io.Copy prefers it to Read. So a type that embeds a *Reader and limits or
// counts in its own Read needs its own WriteTo too, or io.Copy goes round it.
func (z *Reader) WriteTo(w io.Writer) (int64, error) {
	if z.workers != nil {
		z.workers.Lock()
		defer z.workers.Unlock()
	}
	return z.output.WriteTo(w)
}

// Close returns the error, if any, that the Reader has met inside a member's
// compressed data. It neither closes the input nor reads the rest of it, so it
// does not check the checksum. With several workers it ends their reading ahead,
// and waits for any read of theirs that is under way: not if another goroutine is
// in Read or WriteTo, and for a quarter of a second at most if the input cannot seek.
func (z *Reader) Close() error {
	if z.workers != nil {
		if !z.workers.close() {
			return nil
		}
		defer z.workers.Unlock()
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
	if z.output.Err() == ErrTrailingData {
		return z.members.end
	}
	return z.members.src.Offset()
}

// OutputOffset returns how many bytes of data have been delivered.
func (z *Reader) OutputOffset() int64 { return z.output.Offset() }

// MissingEndMarker reports whether the file began as BGZF and the last member
// read is not BGZF's end marker. Ask at the end: a BGZF file that was cut between
// two members is valid gzip, and only this shows it.
func (z *Reader) MissingEndMarker() bool { return z.members.bgzf.file && !z.members.bgzf.marked }

// producer keeps the methods of a piecereader.Producer out of Reader's.
type producer Reader

func (z *producer) Rest(over bool) {
	if z.started {
		z.members.stream.Rest(over)
	}
	if over {
		z.workers.handBack()
	}
}

func (z *producer) Produce(r piecereader.Request) (piece []byte, pause piecereader.Pause, err error) {
	m := &z.members
	if !z.started {
		return nil, pause, cutShort((*Reader)(z).start())
	}
	if z.workers != nil && !z.oneMember {
		z.workers.engage(m)
	}
	piece, pause, err = m.produce(r)
	switch {
	case err != nil || pause != piecereader.MemberEnded:
	case z.oneMember:
		z.workers.handBack()
		err = io.EOF
	case m.src.Exhausted():
		pause = piecereader.Ready // so that io.EOF comes with the last bytes
	}
	return piece, pause, err
}
