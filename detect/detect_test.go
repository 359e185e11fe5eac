package detect_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/detect"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/zlibx"
)

func Example() {
	// Two bodies that both came with "Content-Encoding: deflate".
	for _, body := range []string{"\x78\x9c\xcb\xc8\x04\x00\x01\x3b\x00\xd2", "\xcb\xc8\x04\x00"} {
		r, err := detect.NewReader(strings.NewReader(body), detect.Options{MaxSize: 1 << 20})
		if err != nil {
			log.Fatal(err)
		}
		data, err := io.ReadAll(r)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %s\n", r.Format(), data)
	}
	// Output:
	// zlib: hi
	// raw: hi
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var compressors = map[detect.Format]func(dst, src []byte, level int) ([]byte, error){
	detect.Raw: deflate.Compress, detect.Zlib: zlibx.Compress, detect.Gzip: gzipx.Compress,
}

func TestEachFormatAndSource(t *testing.T) {
	for format, compress := range compressors {
		for _, size := range []int{0, 1, 50_000} {
			for _, level := range []int{0, 1, 6} {
				data := sample.Mixed(size, 1)
				stream := must(compress(nil, data, level))
				tail := "TAIL"
				if format == detect.Gzip {
					tail = ""
				}
				var in bytes.Reader
				for _, source := range []io.Reader{&in, struct{ *bytes.Reader }{&in}, iotest.OneByteReader(&in)} {
					in.Reset(append(stream, tail...))
					r := must(detect.NewReader(source, detect.Options{MaxSize: int64(size)}))
					if r.Format() != format || !bytes.Equal(must(io.ReadAll(r)), data) || r.Close() != nil ||
						in.Len() != len(tail) || r.InputOffset() != int64(len(stream)) || r.OutputOffset() != int64(size) {
						t.Errorf("%v of %d bytes at level %d from %T: %v, and %d bytes left", format, size, level, source, r.Format(), in.Len())
					}
				}
			}
		}
	}
}

func TestOptions(t *testing.T) {
	for format, compress := range compressors {
		stream := must(compress(nil, make([]byte, 1000), 6))
		r := must(detect.NewReader(bytes.NewReader(stream), detect.Options{MaxSize: 999, Dict: []byte("unused")}))
		if n, err := io.Copy(io.Discard, r); n != 999 || err != deflate.ErrTooLarge {
			t.Errorf("%v: %d bytes, %v", format, n, err)
		}

		var in bytes.Buffer
		r = must(detect.NewReader(&in, detect.Options{Resumable: true}))
		for _, want := range []detect.Format{detect.Unknown, format} {
			in.WriteByte(stream[r.InputOffset()])
			if _, err := r.Read(make([]byte, 1)); err != io.ErrUnexpectedEOF || r.Format() != want {
				t.Errorf("%v after %d bytes: %v, %v", format, r.InputOffset(), r.Format(), err)
			}
		}
	}
	if _, err := detect.NewReader(nil, detect.Options{MaxSize: -1, Resumable: true}); err == nil {
		t.Error("a negative limit was accepted")
	}
}

func TestBadInput(t *testing.T) {
	for input, want := range map[string]error{
		"": io.ErrUnexpectedEOF, "\x1f": io.ErrUnexpectedEOF, "\x1f\x8b\x07       ": gzipx.ErrHeader, "\x78\xbb1234": zlibx.ErrDictionary,
		"\x1f\x8c": deflate.CorruptInputError(1), "\x78\x9c\x07": deflate.CorruptInputError(3), "\x78\x9dABC": deflate.CorruptInputError(4),
	} {
		r, err := detect.NewReader(strings.NewReader(input), detect.Options{})
		if err == nil {
			_, err = io.ReadAll(r)
		}
		if !errors.Is(err, want) {
			t.Errorf("%q: %v, want %v", input, err, want)
		}
	}
	if _, err := new(detect.Reader).Read(nil); err == nil {
		t.Error("a Reader with no input gives no error")
	}
}
