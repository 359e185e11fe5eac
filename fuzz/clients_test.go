package fuzz

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/zlibx"
)

// These are habits of real programs, which the standard library's Readers allow.

// eachWriter runs f on each format, with gzx's Reader and gzx's or the standard
// library's Writer. They end a stream differently.
func eachWriter(t *testing.T, f func(t *testing.T, format string, reader, writer codec)) {
	for format, all := range codecs {
		for _, writer := range all[:2] {
			t.Run(writer.name, func(t *testing.T) { f(t, format, all[0], writer) })
		}
	}
}

func TestAnExactReadTakesTheTrailer(t *testing.T) {
	eachWriter(t, func(t *testing.T, format string, reader, writer codec) {
		for _, size := range []int{5, 4096, 40_000} {
			data := sample.Text(size, 1)
			stream := writer.encode(data, 1)
			types := slices.Clone(sourceTypes)
			for cut := range 14 { // a buffer that ends anywhere near the stream's end
				types = append(types, sourceType{name: "cut bufio.Reader", open: throughBufio(len(stream)-cut, hidden)})
			}
			for _, s := range types {
				source, left := s.open(slices.Concat(stream, []byte("NEXT")))
				r := must(reader.newReader(source))
				must(io.ReadFull(r, make([]byte, size)))
				if err := r.Close(); err != nil || left != nil && left() != len("NEXT") {
					t.Errorf("%d bytes from %s: %q is left, %v", size, s.name, must(io.ReadAll(source)), err)
				}
				if format == "zlib" {
					source, _ = s.open(append(slices.Clone(stream[:len(stream)-1]), ^stream[len(stream)-1]))
					r = must(reader.newReader(source))
					if must(io.ReadFull(r, make([]byte, size))); r.Close() != zlib.ErrChecksum {
						t.Errorf("%d bytes from %s: a wrong checksum gives %v", size, s.name, r.Close())
					}
				}
			}
		}
	})
}

// An endingReader says io.EOF along with its last bytes.
type endingReader struct{ *bytes.Reader }

func (r endingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if r.Len() == 0 {
		err = io.EOF
	}
	return n, err
}

func TestMessagesFromASourceThatIsRefilled(t *testing.T) {
	eachWriter(t, func(t *testing.T, _ string, reader, writer codec) {
		var in bytes.Reader
		for _, source := range []io.Reader{&in, ownByteReader{&in}, endingReader{&in}, hidden(&in), bufio.NewReaderSize(&in, 16)} {
			var wire bytes.Buffer
			var r io.Reader
			w := must(writer.newWriter(&wire, 1)).(flushingWriter)
			for i, size := range []int{5, 350, 1, 5000, 40_000, 350} {
				message, got := sample.Mixed(size, uint64(i)), make([]byte, size)
				wire.Reset()
				must(w.Write(message))
				must(0, w.Flush())
				if in.Reset(wire.Bytes()); r == nil {
					r = must(reader.newReader(source))
				}
				if _, err := io.ReadFull(r, got); err != nil || !bytes.Equal(got, message) {
					t.Fatalf("message %d from %T: %v", i, source, err)
				}
			}
		}
	})
}

func TestOtherBytesBetweenMessages(t *testing.T) {
	eachWriter(t, func(t *testing.T, _ string, reader, writer codec) {
		var wire bytes.Buffer
		w := must(writer.newWriter(&wire, 1)).(flushingWriter)
		for range 3 {
			must(io.WriteString(w, "message"))
			must(0, w.Flush())
			wire.WriteByte('|')
		}
		for _, s := range sourceTypes {
			source, left := s.open(wire.Bytes())
			if left == nil {
				continue
			}
			r, got := must(reader.newReader(source)), make([]byte, len("message"))
			for range 3 {
				if _, err := io.ReadFull(r, got); err != nil || string(got) != "message" || must(source.(io.ByteReader).ReadByte()) != '|' {
					t.Fatalf("%s: %q, %v", s.name, got, err)
				}
			}
		}
	})
}

func TestOneReadGivesAShortStreamWhole(t *testing.T) {
	eachWriter(t, func(t *testing.T, _ string, reader, writer codec) {
		for _, data := range [][]byte{sample.Text(5000, 1), sample.Random(12_000, 1), sample.Mixed(30_000, 1)} {
			stream, room := writer.encode(data, 6), make([]byte, 64<<10)
			for _, s := range sourceTypes {
				source, _ := s.open(stream)
				n, err := must(reader.newReader(source)).Read(room)
				if !s.runsDry && !bytes.Equal(room[:n], data) || s.inMemory && err != io.EOF {
					t.Errorf("%s: %d of %d bytes, %v", s.name, n, len(data), err)
				}
			}
		}
	})
}

// A seamedReader joins two parts, as a WebSocket library joins a message and the
// flush marker that was stripped from it. Its ReadByte makes up a zero at the seam.
type seamedReader struct{ parts []*bytes.Reader }

func (r *seamedReader) Read(p []byte) (int, error) {
	if r.parts[0].Len() == 0 && len(r.parts) > 1 {
		r.parts = r.parts[1:]
	}
	return r.parts[0].Read(p)
}

func (r *seamedReader) ReadByte() (byte, error) {
	if r.parts[0].Len() == 0 && len(r.parts) > 1 {
		r.parts = r.parts[1:]
		return 0, nil
	}
	return r.parts[0].ReadByte()
}

func TestStoredLengthsAreTakenWithRead(t *testing.T) {
	for size := range 300 {
		var wire bytes.Buffer
		data, w := sample.Text(size, 1), must(deflate.NewWriter(&wire, 6))
		must(w.Write(data))
		must(0, w.Flush())
		source := &seamedReader{[]*bytes.Reader{bytes.NewReader(wire.Bytes()[:wire.Len()-4]), bytes.NewReader([]byte("\x00\x00\xff\xff\x01\x00\x00\xff\xff"))}}
		if got, err := io.ReadAll(deflate.NewReader(source)); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("%d of %d bytes, %v", len(got), size, err)
		}
	}
}

func TestErrorsAreTheStandardLibrarys(t *testing.T) {
	ours := []error{gzipx.ErrChecksum, gzipx.ErrHeader, zlibx.ErrChecksum, zlibx.ErrHeader, zlibx.ErrDictionary}
	if !slices.Equal(ours, []error{gzip.ErrChecksum, gzip.ErrHeader, zlib.ErrChecksum, zlib.ErrHeader, zlib.ErrDictionary}) {
		t.Error("the values differ")
	}
	for _, c := range codecs["raw"][:2] {
		_, err := c.decode(strings.NewReader("\x07"))
		if !errors.As(err, new(deflate.CorruptInputError)) || !errors.Is(err, flate.CorruptInputError(1)) {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func TestNilSourcesAndDestinations(t *testing.T) {
	for _, all := range codecs {
		c := all[0]
		for _, source := range []io.Reader{nil, (*bytes.Reader)(nil), (*bytes.Buffer)(nil), (*strings.Reader)(nil), (*bufio.Reader)(nil)} {
			if _, err := c.decode(source); err == nil || !strings.Contains(err.Error(), "source to read from is nil") {
				t.Errorf("%s from %T: %v", c.name, source, err)
			}
		}
		r := must(c.newReader(bytes.NewReader(c.encode([]byte("data"), 1))))
		if _, err := r.(io.WriterTo).WriteTo(nil); err == nil || string(must(io.ReadAll(r))) != "data" {
			t.Errorf("%s to nil: %v", c.name, err)
		}
	}
}
