package fuzz

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/zlibx"
)

// Each exception in this file is a row of "Differences from the standard library"
// in docs/library.md, and is marked "Known".

// A sourceType makes a source, and a function that says how many bytes it has left.
type sourceType struct {
	name     string
	inMemory bool // its end can be seen without waiting
	runsDry  bool // its reads come up short before the end
	open     func([]byte) (r io.Reader, left func() int)
}

func inMemory[R interface {
	io.Reader
	Len() int
}](r R) (io.Reader, func() int) {
	return r, r.Len
}

func throughBufio(size int, filter func(io.Reader) io.Reader) func([]byte) (io.Reader, func() int) {
	return func(b []byte) (io.Reader, func() int) {
		under := bytes.NewReader(b)
		r := bufio.NewReaderSize(filter(under), size)
		return r, func() int { return under.Len() + r.Buffered() }
	}
}

// A plain reader is read ahead, so it has no function for what is left.
func plainReader(filter func(io.Reader) io.Reader) func([]byte) (io.Reader, func() int) {
	return func(b []byte) (io.Reader, func() int) { return filter(bytes.NewReader(b)), nil }
}

func hidden(r io.Reader) io.Reader { return struct{ io.Reader }{r} }

type ownByteReader struct{ *bytes.Reader }

var errBroken = errors.New("the source broke")

// A breakingReader is an own ByteReader that ends in errBroken.
type breakingReader struct{ *bytes.Reader }

func (r breakingReader) Read(p []byte) (int, error) {
	if r.Len() == 0 {
		return 0, errBroken
	}
	return r.Reader.Read(p)
}

func (r breakingReader) ReadByte() (byte, error) {
	if r.Len() == 0 {
		return 0, errBroken
	}
	return r.Reader.ReadByte()
}

// ranOut reports whether err comes of the source's ending too soon.
func ranOut(err error) bool { return err == io.ErrUnexpectedEOF || err == errBroken }

var sourceTypes = []sourceType{
	{"bytes.Reader", true, false, func(b []byte) (io.Reader, func() int) { return inMemory(bytes.NewReader(b)) }},
	{"bytes.Buffer", true, false, func(b []byte) (io.Reader, func() int) { return inMemory(bytes.NewBuffer(b)) }},
	{"strings.Reader", true, false, func(b []byte) (io.Reader, func() int) { return inMemory(strings.NewReader(string(b))) }},
	{"own ByteReader", false, false, func(b []byte) (io.Reader, func() int) { return inMemory(ownByteReader{bytes.NewReader(b)}) }},
	{"own ByteReader that breaks", false, false, func(b []byte) (io.Reader, func() int) { return inMemory(breakingReader{bytes.NewReader(b)}) }},
	{"bufio.Reader", false, false, throughBufio(4096, hidden)},
	{"small bufio.Reader", false, false, throughBufio(17, hidden)},
	{"bufio.Reader of short reads", false, true, throughBufio(100, iotest.HalfReader)},
	{"io.Reader", false, false, plainReader(hidden)},
	{"io.Reader that breaks", false, false, plainReader(func(r io.Reader) io.Reader { return io.MultiReader(r, iotest.ErrReader(errBroken)) })},
	{"io.Reader with an early EOF", false, true, plainReader(iotest.DataErrReader)},
	{"io.Reader of single bytes", false, true, plainReader(iotest.OneByteReader)},
}

// A party is one library's Reader and its source.
type party struct {
	io.ReadCloser
	source io.Reader
	left   func() int
}

// reset starts p's Reader on its source, and makes one first if need be.
func (p *party) reset(f inspect.Format, standard bool, dict []byte) (err error) {
	switch r := p.ReadCloser.(type) {
	case flate.Resetter:
		return r.Reset(p.source, dict)
	case interface{ Reset(io.Reader) error }:
		return r.Reset(p.source)
	}
	switch {
	case f == inspect.Raw && standard:
		p.ReadCloser = flate.NewReaderDict(p.source, dict)
	case f == inspect.Raw:
		p.ReadCloser = deflate.NewReaderDict(p.source, dict)
	case f == inspect.Zlib && standard:
		p.ReadCloser, err = zlib.NewReaderDict(p.source, dict)
	case f == inspect.Zlib:
		p.ReadCloser, err = zlibx.NewReaderDict(p.source, dict)
	case standard:
		p.ReadCloser, err = gzip.NewReader(p.source)
	default:
		p.ReadCloser, err = gzipx.NewReader(p.source)
	}
	return err
}

func (p *party) multistream(ok bool) {
	if z, is := p.ReadCloser.(interface{ Multistream(bool) }); is {
		z.Multistream(ok)
	}
}

// A survey is what the plain decoder finds in an input.
type survey struct {
	size          int   // of the data
	flushes, ends []int // offsets in it of flush markers, and of the ends of gzip members
	cutShort      bool
	// Known: a fixed block that is not the last may be taken for a partial flush.
	innerFixed, emptyFixed bool
	// Known: gzx refuses these and the standard library does not, or only later.
	stricter bool
}

func surveyOf(input []byte, f inspect.Format, dict []byte) (s survey) {
	stopped, final, fixedStart := 0, false, false
	for field, err := range inspect.Fields(bytes.NewReader(input), f, dict) {
		if fault, ok := errors.AsType[*inspect.Error](err); ok {
			s.cutShort = errors.Is(err, io.ErrUnexpectedEOF)
			s.stricter = s.stricter || fault.Rule == format.MissingEndOfBlock.Broken || fault.Rule == format.BadCodeLengthCode.Broken ||
				fault.Field == inspect.GzipFlags && !s.cutShort
			break
		}
		s.size += len(field.Output())
		s.emptyFixed = s.emptyFixed || fixedStart && field.Kind == inspect.EndOfBlock
		fixedStart = field.Kind == inspect.BlockType && field.Value == format.BlockFixed && !final
		s.innerFixed = s.innerFixed || fixedStart
		switch {
		case field.Kind == inspect.BlockFinal:
			final = field.Value == 1
		case field.Kind == inspect.GzipName || field.Kind == inspect.GzipComment:
			s.stricter = s.stricter || len(field.Data) > 200 // Known: the standard library stops at 511
		case field.Kind == inspect.StoredComplement && field.Bits == 0xffff && s.size > stopped && !final:
			s.flushes, stopped = append(s.flushes, s.size), s.size
		case field.Kind == inspect.GzipSize:
			s.ends, stopped = append(s.ends, s.size), s.size
		}
	}
	return s
}

// A duel makes the same calls on gzx's Reader and the standard library's.
type duel struct {
	*testing.T
	format       inspect.Format
	source       sourceType
	ours, theirs party
	dict         []byte
	room         *[2][66 << 10]byte

	survey
	input  []byte // of the present stream, and all after it
	offset int    // in its data
	origin int    // the offset at which the window was empty
	ended  error  // what the standard library's Read ended with
	level  bool   // both sources must stand at the same place
}

// alike reports whether gzx's error stands for the standard library's.
func (d *duel) alike(ours, theirs error) bool {
	var corrupt flate.CorruptInputError
	switch {
	case errors.As(theirs, &corrupt):
		// Known: a *DataError wraps it. Near a cut, either library may see the fault first.
		return errors.As(ours, &corrupt) || d.cutShort && ranOut(ours)
	case ranOut(theirs) && errors.As(ours, &corrupt):
		return int(corrupt) >= len(d.input)-3
	case d.format == inspect.Gzip && len(d.ends) > 0 && (theirs == gzip.ErrHeader || ranOut(theirs)):
		// Known: what follows a member is told apart.
		rest := d.input[min(d.ours.ReadCloser.(*gzipx.Reader).InputOffset(), int64(len(d.input))):]
		padded := (ours == io.EOF || ours == errBroken) && len(rest) == 0 && bytes.HasSuffix(d.input, []byte{0})
		return errors.Is(ours, theirs) || ours == gzipx.ErrTrailingData || padded && !d.cutShort
	}
	return ours == theirs
}

// start resets both Readers, and reports whether there is anything to compare.
func (d *duel) start(input []byte) bool {
	if d.input == nil || len(input) != len(d.input) { // the plain decoder is slow
		d.survey = surveyOf(input, d.format, d.dict)
	}
	d.input, d.offset, d.origin, d.ended, d.level = input, 0, -len(d.dict), nil, true
	if d.stricter {
		return false
	}
	ours, theirs := d.ours.reset(d.format, false, d.dict), d.theirs.reset(d.format, true, d.dict)
	if ours != theirs {
		d.Fatalf("opening: %v, want %v", ours, theirs)
	}
	if z, ok := d.ours.ReadCloser.(*gzipx.Reader); ok && ours == nil {
		if want := d.theirs.ReadCloser.(*gzip.Reader).Header; !reflect.DeepEqual(gzip.Header(z.Header), want) {
			d.Fatalf("header %+v, want %+v", z.Header, want)
		}
	}
	d.compareSources()
	return ours == nil
}

func (d *duel) compareSources() {
	if d.ours.left == nil {
		return
	}
	ours, theirs := d.ours.left(), d.theirs.left()
	if d.level && ours != theirs {
		d.Fatalf("at %d, after %v: %d bytes are left in the source, want %d", d.offset, d.ended, ours, theirs)
	}
	// Each byte from this source may mean a wait, and the look-ahead is a codeword.
	if strings.HasPrefix(d.source.name, "own ByteReader") && d.ended == nil && ours < theirs-4 {
		d.Fatalf("at %d: %d bytes more were taken from the source", d.offset, theirs-ours)
	}
}

// read compares one Read of size bytes.
func (d *duel) read(size int) {
	want, got := d.room[0][:size], d.room[1][:size]
	wanted, theirs := d.theirs.Read(want)
	n, ours := d.ours.Read(got)
	// Known: a Read that does not fill p returns early when the source has run dry.
	// Any source but an own ByteReader shows that at its end.
	early := n < size && (d.source.runsDry || !d.source.inMemory && (theirs != nil || d.cutShort)) || d.innerFixed && (!d.source.inMemory || d.cutShort)
	for early && n < wanted && ours == nil {
		var more int
		more, ours = d.ours.Read(got[n:wanted])
		n += more
	}
	// Known: of a stream that is cut short, gzx gives every token that is whole.
	if n != wanted && !(ranOut(theirs) && n > wanted) && !(d.cutShort && size == 0) || !bytes.HasPrefix(got[:n], want[:wanted]) {
		d.Fatalf("at %d, Read of %d: %d bytes and %v, want %d and %v", d.offset, size, n, ours, wanted, theirs)
	}
	d.offset += wanted
	windowFull := wanted > 0 && (d.offset-d.origin)%format.WindowSize == 0
	// Known: gzx does not wait for another member before it returns this one's data.
	betweenMembers := slices.Contains(d.ends, d.offset)
	if betweenMembers {
		d.origin = d.offset
	}
	late := early || betweenMembers && !(d.source.inMemory && theirs == io.EOF && len(d.ends) == 1) || ranOut(theirs)
	switch {
	case theirs != nil && ours == nil && late:
		rest, err := io.ReadAll(d.ours)
		if ours = cmp.Or(err, io.EOF); len(rest) > 0 && !ranOut(theirs) {
			d.Fatalf("%d bytes after %v", len(rest), theirs)
		}
	case theirs == nil && ours != nil && windowFull:
		// Known: where the input is at hand, gzx sees an end that follows a full window.
		if wanted, theirs = d.theirs.Read(make([]byte, 1)); wanted > 0 {
			d.Fatalf("at %d: %v, before more data", d.offset, ours)
		}
	}
	if !d.alike(ours, theirs) {
		d.Fatalf("at %d, Read of %d: %v, want %v", d.offset, size, ours, theirs)
	}
	d.ended = theirs
	atFlush := theirs == nil && wanted > 0 && !windowFull && slices.Contains(d.flushes, d.offset) && !d.emptyFixed && !(early && n < size && d.source.runsDry)
	d.level = atFlush || ours == theirs && (theirs == io.EOF || theirs == gzip.ErrChecksum || theirs == zlib.ErrChecksum)
	d.compareSources()
}

// readToStop reads exactly up to the next flush or the end, as io.ReadFull does.
func (d *duel) readToStop() {
	goal := d.size
	for _, stop := range slices.Concat(d.flushes, d.ends) {
		if stop > d.offset {
			goal = min(goal, stop)
		}
	}
	for d.offset < goal && d.ended == nil {
		d.read(min(goal-d.offset, 64<<10))
	}
}

func (d *duel) close() {
	// Known: between stops, either library may have decoded further than the other.
	ours, theirs := d.ours.Close(), d.theirs.Close()
	if (d.level || d.ended != nil) && !d.alike(ours, theirs) {
		d.Fatalf("at %d, Close: %v, want %v", d.offset, ours, theirs)
	}
}

func (d *duel) openSources(input []byte) {
	d.ours.source, d.ours.left = d.source.open(input)
	d.theirs.source, d.theirs.left = d.source.open(input)
}

// FuzzBehaviour makes the same calls on gzx and on the standard library, over each
// type of source, and compares data, errors and where the source is left.
func FuzzBehaviour(f *testing.F) {
	for seed := range uint64(108) {
		f.Add(uint8(seed), sample.Random(40, seed), sample.Random(24, seed+1000))
	}
	room := new([2][66 << 10]byte)
	f.Fuzz(func(t *testing.T, kind uint8, recipe, calls []byte) {
		w := wrappings[int(kind)%len(wrappings)]
		d := duel{T: t, room: room, format: w.plain, source: sourceTypes[int(kind)/len(wrappings)%len(sourceTypes)]}
		input, dict := (*choices)(&recipe).input(w)
		t.Logf("%s from %s, %d bytes", w.name, d.source.name, len(input))
		d.dict = dict
		d.openSources(input)
		c := choices(calls[:min(len(calls), 60)])
		for ok := d.start(input); ok && len(c) > 0; {
			switch call := c.below(12); {
			case call < 3:
				d.read(c.size())
			case call < 5:
				d.read(64 << 10)
			case call < 8:
				d.readToStop()
			case call == 8:
				// After Close at its end, compress/zlib's Read takes a second checksum.
				if d.close(); w.plain == inspect.Zlib && d.ended == io.EOF {
					return
				}
			case call == 9:
				on := c.below(3) == 2
				d.ours.multistream(on)
				d.theirs.multistream(on)
			case call == 10 && d.level && d.ours.left != nil:
				ok = d.start(input[len(input)-d.ours.left():])
			case call == 11:
				d.openSources(input)
				ok = d.start(input)
			}
		}
	})
}
