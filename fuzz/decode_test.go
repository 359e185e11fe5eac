package fuzz

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/streamgen"
	"github.com/gzx/gzx/zlibx"
)

// maxData keeps an execution short; an input that holds more is passed over.
const maxData = 256 << 10

// A verdict is what a decoder made of an input.
type verdict struct {
	data []byte
	err  error
}

// sources present an input in each way that takes a different path.
var sources = map[string]func([]byte) io.Reader{
	"in memory": func(b []byte) io.Reader { return bytes.NewReader(b) },
	"in pieces": func(b []byte) io.Reader {
		return bufio.NewReaderSize(iotest.HalfReader(bytes.NewReader(b)), 16+len(b)%200)
	},
	"bytewise": func(b []byte) io.Reader { return struct{ *bytes.Reader }{bytes.NewReader(b)} },
}

// decodeEveryWay holds all of gzx's ways of decoding to one verdict, and that to
// the plain decoder's: the same data, and the same rule broken at the same bit.
func decodeEveryWay(t *testing.T, name string, plainFormat inspect.Format, input []byte) (v verdict, ok bool) {
	if v.data, v.err = oneShots[name](nil, input, maxData); v.err == deflate.ErrTooLarge {
		return v, false
	}
	same := func(way string) func([]byte, error) {
		return func(data []byte, err error) {
			if err == io.EOF { // gzip's answer to an empty input
				err = io.ErrUnexpectedEOF
			}
			if !bytes.Equal(data, v.data) || (err == nil) != (v.err == nil) || err != nil && err.Error() != v.err.Error() {
				t.Fatalf("%s: %d bytes and %v, but in one call %d and %v", way, len(data), err, len(v.data), v.err)
			}
		}
	}
	kernel.Without(func() { same("without the kernel")(oneShots[name](make([]byte, 0, len(v.data)), input, maxData)) })
	for way, source := range sources {
		same(way)(codecs[name][0].decode(source(input)))
	}
	if name == "gzip" {
		if z, err := gzipx.NewReaderOptions(bytes.NewReader(input), gzipx.Options{Workers: 2}); err == nil {
			same("two workers")(io.ReadAll(z))
			_ = z.Close() // its error is the one just compared
		}
	}

	data, err := inspect.Decode(input, plainFormat, nil)
	if errors.Is(v.err, gzipx.ErrHeader) && len(input) > 64<<10 {
		return v, true // inspect has no cap on names
	}
	if !bytes.Equal(data, v.data) || !agrees(v.err, err) {
		t.Fatalf("inspect: %d bytes and %v, but the fast decoder %d and %v", len(data), err, len(v.data), v.err)
	}
	return v, true
}

// agrees compares the fast decoder's error with the plain one's.
func agrees(fast, plain error) bool {
	var corrupt *deflate.DataError
	var field *inspect.Error
	switch {
	case !errors.As(plain, &field):
		return fast == nil || fast == gzipx.ErrTrailingData
	case errors.As(fast, &corrupt):
		return corrupt.Bit == field.Bit && corrupt.Rule == field.Rule
	case field.RFC == 1951 || errors.Is(plain, io.ErrUnexpectedEOF):
		return fast == io.ErrUnexpectedEOF && errors.Is(plain, fast)
	}
	// The fast decoder takes several of a wrapper's fields at once, so it may run
	// out of input where the plain one has already found a fault.
	return fast != nil && fast != gzipx.ErrTrailingData
}

// comparePeers holds the standard library and klauspost to a verdict. They may
// deliver less before an error, and the differences that known lists are allowed.
func comparePeers(t *testing.T, name string, input []byte, v verdict, known func(peerErr error) bool) {
	var corrupt *deflate.DataError
	// Known difference: like zlib, gzx refuses a code that has no end-of-block at
	// once. The peers decode tokens in it until they fail.
	endless := errors.As(v.err, &corrupt) && corrupt.Rule == format.MissingEndOfBlock.Broken
	for _, peer := range codecs[name][1:] {
		var data []byte
		r, err := peer.newReader(bytes.NewReader(input))
		if err == nil {
			data, err = io.ReadAll(io.LimitReader(r, 2*maxData))
		}
		if endless && (err != nil || len(data) == 2*maxData) || known != nil && known(err) {
			continue
		}
		if (err == nil) != (v.err == nil) || !bytes.HasPrefix(v.data, data) || err == nil && len(data) != len(v.data) {
			t.Fatalf("%s: %d bytes and %v, but gzx %d and %v", peer.name, len(data), err, len(v.data), v.err)
		}
	}
}

func checkRaw(t *testing.T, stream []byte) {
	if v, ok := decodeEveryWay(t, "raw", inspect.Raw, stream); ok {
		comparePeers(t, "raw", stream, v, nil)
	}
}

// seedStreams returns short streams of each block type, and unusual ones.
func seedStreams(name string) (streams [][]byte) {
	for _, level := range []int{deflate.HuffmanOnly, 0, 1, 12} {
		for _, size := range []int{0, 20, 700} {
			streams = append(streams, codecs[name][0].encode(sample.Text(size, 1), level))
		}
	}
	return append(streams, codecs[name][0].encode(sample.Mixed(9000, 3), 6))
}

// FuzzRaw decodes any bytes as a DEFLATE stream.
func FuzzRaw(f *testing.F) {
	for _, stream := range seedStreams("raw") {
		f.Add(stream)
	}
	for seed := range uint64(20) {
		stream, _ := streamgen.Generate(seed, 300<<(seed%5))
		f.Add(stream)
	}
	f.Fuzz(checkRaw)
}

// FuzzUnusual decodes long generated streams, whole and with one byte damaged.
// Mutation alone seldom makes a stream that stays in the fast loop for long.
func FuzzUnusual(f *testing.F) {
	for seed := range uint64(12) {
		f.Add(seed, uint16(seed*5000), uint32(seed*7919), byte(seed%3))
	}
	f.Fuzz(func(t *testing.T, seed uint64, size uint16, at uint32, damage byte) {
		stream, plain := streamgen.Generate(seed, int(size))
		if got, err := deflate.Decompress(nil, stream, len(plain)); err != nil || !bytes.Equal(got, plain) {
			t.Fatalf("%d of %d bytes, %v", len(got), len(plain), err)
		}
		stream[at%uint32(len(stream))] ^= damage
		checkRaw(t, stream)
	})
}

// FuzzGzip decodes any bytes as a gzip file.
func FuzzGzip(f *testing.F) {
	files := seedStreams("gzip")
	var blocks, named bytes.Buffer
	w, z := must(gzipx.NewBGZFWriter(&blocks, 6, gzipx.Options{})), gzipx.NewWriter(&named)
	for range 3 {
		must(w.Write([]byte("a block")))
		must(0, w.Flush())
	}
	z.Header = gzipx.Header{Name: "name", Comment: "comment", Extra: []byte("extra")}
	must(0, errors.Join(w.Close(), z.Close()))
	headerCRC := []byte("\x1f\x8b\x08\x1a\x00\x00\x00\x00\x00\x03n\x00c\x00\xdc\x43\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00")
	for _, file := range append(files, blocks.Bytes(), named.Bytes(), headerCRC, slices.Concat(files[1], files[4], []byte{0, 0}), slices.Concat(files[1], []byte("tail"))) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		v, ok := decodeEveryWay(t, "gzip", inspect.Gzip, file)
		if !ok {
			return
		}
		var padded, longText, reserved bool
		var text int
		for field := range inspect.Fields(bytes.NewReader(file), inspect.Gzip, nil) {
			if text += len(field.Data); field.Kind != inspect.GzipName && field.Kind != inspect.GzipComment {
				text = 0
			}
			padded = padded || field.Kind == inspect.Trailing && v.err == nil
			longText = longText || text >= 512
			reserved = reserved || field.Kind == inspect.GzipFlags && field.Value>>5 != 0
		}
		comparePeers(t, "gzip", file, v, func(peerErr error) bool {
			// Known differences: the peers refuse zeros after the last member and
			// long names, and ignore reserved flags. klauspost takes a later
			// header that is cut short inside a name for the end of the file.
			return (padded || longText) && peerErr != nil || reserved || peerErr == nil && cutInText(file)
		})
	})
}

// cutInText reports whether a gzip file ends inside a name or comment.
func cutInText(file []byte) bool {
	_, err := inspect.Decode(file, inspect.Gzip, nil)
	var field *inspect.Error
	return errors.As(err, &field) && (field.Field == inspect.GzipName || field.Field == inspect.GzipComment)
}

// FuzzZlib decodes any bytes as a zlib stream.
func FuzzZlib(f *testing.F) {
	for _, stream := range seedStreams("zlib") {
		f.Add(stream)
	}
	var withDict bytes.Buffer
	must(0, must(zlibx.NewWriterLevelDict(&withDict, 6, []byte{})).Close())
	f.Add(withDict.Bytes())
	f.Fuzz(func(t *testing.T, stream []byte) {
		if v, ok := decodeEveryWay(t, "zlib", inspect.Zlib, stream); ok {
			comparePeers(t, "zlib", stream, v, nil)
		}
	})
}
