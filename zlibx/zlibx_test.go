package zlibx_test

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/zlibx"
)

func Example() {
	var stream bytes.Buffer
	w := zlibx.NewWriter(&stream)
	fmt.Fprintln(w, "hello, hello, hello")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("header % x\n", stream.Bytes()[:2])

	r, err := zlibx.NewReader(&stream)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output:
	// header 78 9c
	// hello, hello, hello
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func finish(w io.WriteCloser, data []byte) {
	must(w.Write(data))
	must(0, w.Close())
}

func read(r io.Reader, opts zlibx.Options) ([]byte, error) {
	d, err := zlibx.NewReaderOptions(r, opts)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(d)
}

func TestAgainstTheStandardLibrary(t *testing.T) {
	data := sample.Mixed(20_000, 1)
	for level := zlib.HuffmanOnly; level <= zlib.BestCompression; level++ {
		for _, dict := range [][]byte{nil, {}, data[5000:9000]} {
			var ours, theirs bytes.Buffer
			finish(must(zlibx.NewWriterLevelDict(&ours, level, dict)), data)
			finish(must(zlib.NewWriterLevelDict(&theirs, level, dict)), data)
			if !bytes.Equal(ours.Bytes()[:2], theirs.Bytes()[:2]) || ours.Len() > zlibx.Bound(len(data)) {
				t.Errorf("level %d: header % x, %d bytes", level, ours.Bytes()[:2], ours.Len())
			}
			if dict == nil && !bytes.Equal(ours.Bytes(), must(zlibx.Compress(nil, data, level))) {
				t.Errorf("level %d: Writer and Compress differ", level)
			}
			if len(dict) == 0 && !bytes.Equal(must(zlibx.Decompress(nil, theirs.Bytes(), len(data))), data) {
				t.Errorf("level %d: Decompress gives wrong data", level)
			}
			if got := must(io.ReadAll(must(zlib.NewReaderDict(&ours, dict)))); !bytes.Equal(got, data) {
				t.Errorf("level %d: compress/zlib reads wrong data", level)
			}
			theirs.WriteString("TAIL")
			if got := must(io.ReadAll(must(zlibx.NewReaderDict(&theirs, dict)))); !bytes.Equal(got, data) || theirs.String() != "TAIL" {
				t.Errorf("level %d: wrong data, or %q left", level, &theirs)
			}
		}
	}
}

func TestDictionaryChangesOnReset(t *testing.T) {
	var w zlibx.Writer
	var r zlibx.Decompressor
	for _, dict := range []string{"first", "second"} {
		var stream bytes.Buffer
		w.ResetDict(&stream, []byte(dict))
		finish(&w, []byte(dict))
		if err := r.Reset(bytes.NewReader(stream.Bytes()), []byte("other")); err != zlibx.ErrDictionary || r.Close() != err {
			t.Errorf("with another dictionary: %v", err)
		}
		if _, err := zlibx.Decompress(nil, stream.Bytes(), 100); err != zlibx.ErrDictionary {
			t.Errorf("with no dictionary: %v", err)
		}
		size := int64(stream.Len())
		must(0, r.Reset(&stream, []byte(dict)))
		if got := must(io.ReadAll(&r)); string(got) != dict || r.InputOffset() != size || r.OutputOffset() != int64(len(dict)) {
			t.Errorf("got %q at offsets %d and %d", got, r.InputOffset(), r.OutputOffset())
		}
	}
	if _, err := w.Write([]byte("late")); err != zlibx.ErrClosed || w.Close() != nil {
		t.Errorf("Write after Close: %v", err)
	}
}

func TestHeaderStatesTheWindow(t *testing.T) {
	for bits := 8; bits <= 15; bits++ {
		var stream bytes.Buffer
		finish(must(zlibx.NewWriterOptions(&stream, 6, zlibx.Options{WindowSize: 1 << bits})), []byte("data"))
		if got := int(stream.Bytes()[0]>>4) + 8; got != bits || string(must(io.ReadAll(must(zlib.NewReader(&stream))))) != "data" {
			t.Errorf("a window of %d bits is stated as %d", bits, got)
		}
	}
}

func TestErrors(t *testing.T) {
	good := must(zlibx.Compress(nil, []byte("data"), 6))
	check := func(stream []byte, limit int, want error) {
		t.Helper()
		_, streamErr := read(iotest.OneByteReader(bytes.NewReader(stream)), zlibx.Options{MaxSize: int64(limit)})
		if _, err := zlibx.Decompress(nil, stream, limit); err != want || streamErr != want {
			t.Errorf("% x: %v and %v, want %v", stream, err, streamErr, want)
		}
	}
	for n := range good {
		check(good[:n], 4, io.ErrUnexpectedEOF)
	}
	check(good, 4, nil)
	check(good, 3, zlibx.ErrTooLarge)
	check(append(bytes.Clone(good[:len(good)-1]), 0), 4, zlibx.ErrChecksum)
	for _, header := range []string{"\x78\x9d", "\x79\x18", "\x88\x1c"} {
		check(append([]byte(header), good[2:]...), 4, zlibx.ErrHeader)
	}

	broken := errors.New("broken")
	r, pipe := io.Pipe()
	r.CloseWithError(broken)
	w := zlibx.NewWriter(pipe)
	if err := w.Flush(); err != broken || w.Close() != broken {
		t.Errorf("a failed sink: %v", err)
	}
}

func TestNoAllocationInSteadyState(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties pools")
	}
	data := sample.Text(5000, 1)
	stream, room := must(zlibx.Compress(nil, data, 6)), make([]byte, 0, 10_000)
	var in bytes.Reader
	var r zlibx.Decompressor
	w := zlibx.NewWriter(nil)
	allocs := testing.AllocsPerRun(20, func() {
		in.Reset(stream)
		w.Reset(io.Discard)
		must(0, r.Reset(&in, nil))
		must(r.WriteTo(w))
		must(0, w.Close())
		must(zlibx.Decompress(room, stream, len(data)))
		must(zlibx.Compress(room, data, 6))
	})
	if allocs > 0 {
		t.Errorf("%v allocations", allocs)
	}
}
