// Package source reads the fields of a file that has DEFLATE inside, and makes
// such a file of plain data.
//
// A PNG or a zip archive is read as a gzip file of several members is: as one
// run of fields that covers each of its bits once, with positions in the file.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/ziplocal"
)

// A Format is a kind of file, spelled as --format takes it.
type Format string

const (
	Plain Format = "" // not compressed, as far as can be told
	Gzip  Format = "gzip"
	Zlib  Format = "zlib"
	Raw   Format = "raw"
	PNG   Format = "png"
	Zip   Format = "zip"
)

// Noun says what a file of this format is.
func (f Format) Noun() string {
	switch f {
	case Gzip:
		return "a gzip file"
	case Zlib:
		return "a zlib stream"
	case Raw:
		return "a raw DEFLATE stream"
	case PNG:
		return "a PNG picture"
	case Zip:
		return "a zip archive"
	}
	return "plain data"
}

// PeekSize is how much of a file Recognise needs.
const PeekSize = 4096

// Recognise tells a file's format from its first PeekSize bytes, or from all of
// a shorter one. Raw DEFLATE has no mark, and passes for Plain.
func Recognise(start []byte) Format {
	start = start[:min(len(start), PeekSize)]
	switch {
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		return Gzip
	case bytes.HasPrefix(start, []byte(pngSignature)):
		return PNG
	case bytes.HasPrefix(start, []byte(ziplocal.Magic)), bytes.HasPrefix(start, []byte(zipEndMark)):
		return Zip
	case seemsZlib(start):
		return Zlib
	}
	return Plain
}

// seemsZlib looks past the header, since text such as "x^2" starts with a valid one.
func seemsZlib(start []byte) bool {
	if len(start) < 3 || start[0]&0x8f != 8 || (int(start[0])<<8|int(start[1]))%31 != 0 {
		return false
	}
	// These start no text in UTF-8, and most streams: so they mark a damaged one too.
	if start[0] == 0x78 && (start[1] == 0x01 || start[1] == 0x9c || start[1] == 0xda) {
		return true
	}
	var err error
	for _, err = range inspect.Fields(bytes.NewReader(start), inspect.Zlib, nil) {
	}
	return err == nil || len(start) == PeekSize && errors.Is(err, io.ErrUnexpectedEOF)
}

// Fields yields a file's fields in order, each valid until the next. If the file
// is corrupt, the last pair has an error and no field.
type Fields = iter.Seq2[*Field, error]

// Read returns the fields of r. Memory is bounded whatever the input.
func Read(r io.Reader, format Format) Fields {
	return func(yield func(*Field, error) bool) {
		out := &emitter{yield: yield}
		var err error
		switch format {
		case Gzip:
			err = out.stream(r, inspect.Gzip)
		case Zlib:
			err = out.stream(r, inspect.Zlib)
		case Raw:
			err = out.stream(r, inspect.Raw)
		case PNG:
			err = readPNG(out, r)
		case Zip:
			err = readZip(out, r)
		default:
			err = fmt.Errorf("unknown format %q", format)
		}
		if err != nil && !out.stopped {
			yield(nil, err)
		}
	}
}

// An emitter hands fields to the caller's loop, for as long as that goes on.
type emitter struct {
	yield   func(*Field, error) bool
	field   Field // one for all, or each would be allocated
	stopped bool
}

func (e *emitter) emit(f Field) bool {
	e.field = f
	e.stopped = e.stopped || !e.yield(&e.field, nil)
	return !e.stopped
}

func (e *emitter) stream(r io.Reader, format inspect.Format) error {
	var err error
	for e.field.Field, err = range inspect.Fields(r, format, nil) { // straight into place: this is most of the work
		if err != nil || !e.yield(&e.field, nil) {
			break
		}
	}
	return err
}

// A stretch is some bytes of a PNG or a zip archive that are not DEFLATE.
type stretch struct {
	at, size          int64
	part, note, entry string
}

// outside emits a stretch, as several fields if its width would not fit an int.
func (e *emitter) outside(s stretch) {
	const most = 1 << 24
	for ; s.size > 0; s.at, s.size, s.entry = s.at+most, s.size-most, "" {
		n := min(s.size, most)
		e.emit(Field{Field: inspect.Field{Bit: 8 * s.at, Width: int(8 * n), Value: n}, Part: s.part, Note: s.note, Entry: s.entry})
	}
}
