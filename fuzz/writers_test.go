package fuzz

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/zlibx"
)

// These tests hold the Writers of all three formats to the same behaviour.

type anyWriter interface {
	io.WriteCloser
	Flush() error
	FullFlush() error
	Reset(io.Writer)
}

type anyCompressingReader interface {
	io.Reader
	Reset(io.Reader)
}

// A writingSide is how to write one format, and how the standard library reads it.
type writingSide struct {
	name     string
	standard func(io.Writer) []anyWriter // from each constructor that the standard library has
	own      func(io.Writer, int, deflate.Options) anyWriter
	reader   func(io.Reader, int, deflate.Options) anyCompressingReader
	open     func(io.Reader) (io.Reader, error)
	trailer  int
}

var writingSides = []writingSide{{
	name: "deflate",
	standard: func(w io.Writer) []anyWriter {
		return []anyWriter{must(deflate.NewWriter(w, 1)), must(deflate.NewWriterDict(w, 6, nil)), new(deflate.Writer)}
	},
	own: func(w io.Writer, level int, opts deflate.Options) anyWriter {
		return must(deflate.NewWriterOptions(w, level, opts))
	},
	reader: func(r io.Reader, level int, opts deflate.Options) anyCompressingReader {
		return must(deflate.NewCompressingReader(r, level, opts))
	},
	open: func(r io.Reader) (io.Reader, error) { return flate.NewReader(r), nil },
}, {
	name: "gzip",
	standard: func(w io.Writer) []anyWriter {
		return []anyWriter{gzipx.NewWriter(w), must(gzipx.NewWriterLevel(w, 1)), new(gzipx.Writer)}
	},
	own: func(w io.Writer, level int, opts deflate.Options) anyWriter {
		return must(gzipx.NewWriterOptions(w, level, opts))
	},
	reader: func(r io.Reader, level int, opts deflate.Options) anyCompressingReader {
		return must(gzipx.NewCompressingReader(r, level, opts))
	},
	open:    func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) },
	trailer: 8,
}, {
	name: "zlib",
	standard: func(w io.Writer) []anyWriter {
		return []anyWriter{zlibx.NewWriter(w), must(zlibx.NewWriterLevel(w, 1)), must(zlibx.NewWriterLevelDict(w, 6, nil)), new(zlibx.Writer)}
	},
	own: func(w io.Writer, level int, opts deflate.Options) anyWriter {
		return must(zlibx.NewWriterOptions(w, level, opts))
	},
	reader: func(r io.Reader, level int, opts deflate.Options) anyCompressingReader {
		return must(zlibx.NewCompressingReader(r, level, opts))
	},
	open:    func(r io.Reader) (io.Reader, error) { return zlib.NewReader(r) },
	trailer: 4,
}}

func eachWritingSide(t *testing.T, test func(*testing.T, writingSide)) {
	for _, side := range writingSides {
		t.Run(side.name, func(t *testing.T) { test(t, side) })
	}
}

func (side writingSide) expect(t *testing.T, stream, want []byte) {
	t.Helper()
	if got, err := io.ReadAll(must(side.open(bytes.NewReader(stream)))); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the standard library reads %d of %d bytes, %v", len(got), len(want), err)
	}
}

// sendOnce writes data, flushes and closes, and returns the errors.
func sendOnce(w anyWriter, data []byte) error {
	_, err := w.Write(data)
	return errors.Join(err, w.Flush(), w.Close())
}

// An undercounter keeps every byte, but reports one too few.
type undercounter struct{ bytes.Buffer }

func (u *undercounter) Write(p []byte) (int, error) { return must(u.Buffer.Write(p)) - 1, nil }

func TestShortCountsMatterOnlyToOwnConstructors(t *testing.T) {
	data := sample.Text(500, 1)
	eachWritingSide(t, func(t *testing.T, side writingSide) {
		for i, w := range side.standard(nil) {
			var out undercounter
			if w.Reset(&out); sendOnce(w, data) != nil {
				t.Errorf("constructor %d: %v", i, w.Close())
			}
			side.expect(t, out.Bytes(), data)
		}
		w := side.own(new(undercounter), 1, deflate.Options{})
		for range 2 {
			if err := sendOnce(w, data); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("NewWriterOptions: %v", err)
			}
			w.Reset(new(undercounter))
		}
	})
}

func TestNilDestinationIsAnError(t *testing.T) {
	named := func(err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), "no destination") {
			t.Errorf("got %v", err)
		}
	}
	write := func(w anyWriter) error { _, err := w.Write([]byte("a")); return err }
	for _, side := range writingSides {
		for _, call := range []func(anyWriter) error{write, anyWriter.Flush, anyWriter.FullFlush, anyWriter.Close} {
			for _, w := range append(side.standard(nil), side.own(nil, 1, deflate.Options{Workers: 2})) {
				named(call(w))
			}
		}
	}
	named(deflate.NewBlockWriter(nil).WriteBlock(nil, deflate.Fixed, false))
	named(new(deflate.BlockWriter).WriteBlock(nil, deflate.Stored, true))
}

func TestCloseAfterFlushEndsInAStoredBlock(t *testing.T) {
	eachWritingSide(t, func(t *testing.T, side writingSide) {
		for _, level := range []int{-2, 0, 1, 6, 10} {
			for _, data := range [][]byte{nil, []byte("hello")} {
				for _, flush := range []func(anyWriter) error{anyWriter.Flush, anyWriter.FullFlush} {
					var out bytes.Buffer
					w := side.own(&out, level, deflate.Options{})
					must(w.Write(data))
					must(0, flush(w))
					must(w.Write(nil))
					must(0, w.Close())
					if body := out.Bytes()[:out.Len()-side.trailer]; !bytes.HasSuffix(body, []byte("\x00\x00\xff\xff\x01\x00\x00\xff\xff")) {
						t.Errorf("level %d, %q: % x", level, data, body)
					}
					side.expect(t, out.Bytes(), data)
				}
			}
		}
	})
}

func TestReaderCanStartAfterAFullFlush(t *testing.T) {
	message := sample.Text(400, 1)
	eachWritingSide(t, func(t *testing.T, side writingSide) {
		for _, level := range []int{1, 6, 10} {
			var opts deflate.Options
			if side.name != "gzip" {
				opts.Dict = message
			}
			var out bytes.Buffer
			w, starts := side.own(&out, level, opts), []int{}
			for range 3 {
				must(0, w.FullFlush())
				starts = append(starts, out.Len())
				for range 3 {
					must(0, w.Flush())
					must(w.Write(message))
				}
			}
			must(0, w.Close())
			for i, start := range starts {
				if got, err := io.ReadAll(flate.NewReader(bytes.NewReader(out.Bytes()[start:]))); err != nil || !bytes.Equal(got, bytes.Repeat(message, 9-3*i)) {
					t.Errorf("level %d, from flush %d: %d bytes, %v", level, i, len(got), err)
				}
			}
		}
	})
}

func TestCompressingReaderGivesTheWritersBytes(t *testing.T) {
	long := slices.Concat(sample.Random(700_000, 1), sample.Log(400_000, 1))
	eachWritingSide(t, func(t *testing.T, side writingSide) {
		for _, opts := range []deflate.Options{{}, {Workers: 3, Rsyncable: true, WindowSize: 512}} {
			r := side.reader(bytes.NewReader(long), 1, opts)
			must(r.Read(make([]byte, 20))) // Reset has output to drop
			for _, data := range [][]byte{nil, long[len(long)-3000:], long} {
				if len(data) == len(long) && testing.Short() && side.name != "deflate" {
					continue
				}
				var want bytes.Buffer
				w := side.own(&want, 1, opts)
				must(w.Write(data))
				must(0, w.Close())
				r.Reset(iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(data))))
				if len(data) < len(long) {
					must(0, iotest.TestReader(r, want.Bytes()))
				} else if !bytes.Equal(must(io.ReadAll(r)), want.Bytes()) {
					t.Errorf("%+v: other bytes", opts)
				}
			}
		}
	})
}

func TestCompressingReaderTakesItsHeader(t *testing.T) {
	r := must(gzipx.NewCompressingReader(strings.NewReader("data"), 6, gzipx.Options{}))
	if r.Name = "name"; must(gzip.NewReader(r)).Name != "name" {
		t.Error("the name is lost")
	}
	r.Reset(strings.NewReader("data"))
	r.Extra = make([]byte, 1<<16)
	if got, err := io.ReadAll(r); err == nil || len(got) > 0 {
		t.Errorf("a header that cannot be stored: %d bytes, %v", len(got), err)
	}
}

type stalledSource struct{}

func (stalledSource) Read([]byte) (int, error) { return 0, nil }

func TestCompressingReaderReportsItsSource(t *testing.T) {
	eachWritingSide(t, func(t *testing.T, side writingSide) {
		for want, src := range map[error]io.Reader{
			iotest.ErrTimeout: iotest.TimeoutReader(strings.NewReader("and then io.EOF")),
			io.ErrNoProgress:  stalledSource{},
		} {
			r := side.reader(src, 6, deflate.Options{})
			got, err := io.ReadAll(r)
			if more, again := io.ReadAll(r); err != want || again != want || len(more) > 0 {
				t.Errorf("got %v, then %d bytes and %v; want %v", err, len(more), again, want)
			}
			if d, err := side.open(bytes.NewReader(got)); err == nil {
				if _, err := io.ReadAll(d); err == nil {
					t.Error("the stream passes for a whole one")
				}
			}
		}
		if _, err := io.ReadAll(side.reader(nil, 6, deflate.Options{})); err == nil {
			t.Error("a nil source is accepted")
		}
	})
}
