package fuzz

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	kflate "github.com/klauspost/compress/flate"
	kgzip "github.com/klauspost/compress/gzip"
	kzlib "github.com/klauspost/compress/zlib"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
	"github.com/gzx/gzx/zlibx"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A codec is one library's implementation of one format.
type codec struct {
	name      string
	newWriter func(io.Writer, int) (io.WriteCloser, error)
	newReader func(io.Reader) (io.ReadCloser, error)
}

func newCodec[W io.WriteCloser, R io.ReadCloser](name string, w func(io.Writer, int) (W, error), r func(io.Reader) (R, error)) codec {
	return codec{
		name,
		func(dst io.Writer, level int) (io.WriteCloser, error) { return w(dst, level) },
		func(src io.Reader) (io.ReadCloser, error) { return r(src) },
	}
}

func neverFails(r func(io.Reader) io.ReadCloser) func(io.Reader) (io.ReadCloser, error) {
	return func(src io.Reader) (io.ReadCloser, error) { return r(src), nil }
}

// codecs lists gzx and then its peers, by format.
var codecs = map[string][]codec{
	"raw": {
		newCodec("deflate", deflate.NewWriter, neverFails(deflate.NewReader)),
		newCodec("compress/flate", flate.NewWriter, neverFails(flate.NewReader)),
		newCodec("klauspost/flate", kflate.NewWriter, neverFails(kflate.NewReader)),
	},
	"gzip": {
		newCodec("gzipx", gzipx.NewWriterLevel, gzipx.NewReader),
		newCodec("compress/gzip", gzip.NewWriterLevel, gzip.NewReader),
		newCodec("klauspost/gzip", kgzip.NewWriterLevel, kgzip.NewReader),
	},
	"zlib": {
		newCodec("zlibx", zlibx.NewWriterLevel, zlibx.NewReader),
		newCodec("compress/zlib", zlib.NewWriterLevel, zlib.NewReader),
		newCodec("klauspost/zlib", kzlib.NewWriterLevel, kzlib.NewReader),
	},
}

// oneShots are gzx's Decompress functions, by format.
var oneShots = map[string]func(dst, src []byte, maxSize int) ([]byte, error){
	"raw": deflate.Decompress, "gzip": gzipx.Decompress, "zlib": zlibx.Decompress,
}

func (c codec) encode(data []byte, level int) []byte {
	var stream bytes.Buffer
	w := must(c.newWriter(&stream, level))
	must(w.Write(data))
	must(0, w.Close())
	return stream.Bytes()
}

func (c codec) decode(src io.Reader) ([]byte, error) {
	r, err := c.newReader(src)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func (c codec) wantDecodes(t *testing.T, stream, want []byte, writer string) {
	t.Helper()
	if got, err := c.decode(bytes.NewReader(stream)); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s reads %d of %d bytes from %s, %v", c.name, len(got), len(want), writer, err)
	}
}

func crossData() []byte {
	if testing.Short() {
		return sample.Mixed(20_000, 1)
	}
	return slices.Concat(sample.Mixed(250_000, 1), sample.Text(50_000, 2))
}

func TestGoLibrariesBothWays(t *testing.T) {
	data := crossData()
	for _, all := range codecs {
		ours := all[0]
		for level := deflate.HuffmanOnly; level <= deflate.MaxCompression; level++ {
			stream := ours.encode(data, level)
			for _, peer := range all {
				peer.wantDecodes(t, stream, data, fmt.Sprint(ours.name, " ", level))
				if peer.name != ours.name && level <= deflate.BestCompression {
					ours.wantDecodes(t, peer.encode(data, level), data, fmt.Sprint(peer.name, " ", level))
				}
			}
		}
	}
}

func TestHeadersBothWays(t *testing.T) {
	for _, header := range []gzip.Header{
		{OS: 255},
		{Name: "née.txt", Comment: "ÿ", Extra: []byte("AB\x01\x00c"), ModTime: time.Unix(1<<31, 0), OS: 3},
		{Extra: []byte{}},
	} {
		var ours, theirs bytes.Buffer
		w, std := gzipx.NewWriter(&ours), gzip.NewWriter(&theirs)
		w.Header, std.Header = gzipx.Header(header), header
		must(0, w.Close())
		must(0, std.Close())
		if diff := cmp.Diff(header, must(gzip.NewReader(&ours)).Header); diff != "" {
			t.Errorf("compress/gzip reads ours (-want +got):\n%s", diff)
		}
		if diff := cmp.Diff(header, gzip.Header(must(gzipx.NewReader(&theirs)).Header)); diff != "" {
			t.Errorf("we read compress/gzip's (-want +got):\n%s", diff)
		}
	}
}

func filter(t *testing.T, input []byte, program string, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(testenv.Program(t, program), args...)
	cmd.Stdin = bytes.NewReader(input)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v", program, args, err)
	}
	return out
}

func TestSystemGzipBothWays(t *testing.T) {
	data, ours := crossData(), codecs["gzip"][0]
	for level := deflate.HuffmanOnly; level <= deflate.MaxCompression; level++ {
		if !bytes.Equal(filter(t, ours.encode(data, level), "gunzip", "-c"), data) {
			t.Errorf("gunzip reads wrong data at level %d", level)
		}
		if level >= 1 && level <= 9 {
			ours.wantDecodes(t, filter(t, data, "gzip", fmt.Sprint(-level)), data, fmt.Sprint("gzip ", -level))
		}
	}
}
