package deflate_test

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/lz77"
)

// These tests rule out kinds of fault that other decoders have shipped.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// byteReaders presents a stream as each kind of io.ByteReader that is treated
// differently.
func byteReaders(stream []byte) map[string]io.Reader {
	return map[string]io.Reader{
		"bytes.Reader":   bytes.NewReader(stream),
		"strings.Reader": strings.NewReader(string(stream)),
		"bytes.Buffer":   bytes.NewBuffer(stream),
		"bufio.Reader":   bufio.NewReader(bytes.NewReader(stream)),
		"small bufio":    bufio.NewReaderSize(iotest.HalfReader(bytes.NewReader(stream)), 16),
		"other":          struct{ *bytes.Reader }{bytes.NewReader(stream)},
	}
}

func TestIncompleteDistanceCodes(t *testing.T) {
	for stream, want := range map[string]string{"05c0010900000080a0adfe3f2104": "aa", "0dc0010900000080a0adfe3f515a": "aaaa"} {
		if got, err := deflate.Decompress(nil, must(hex.DecodeString(stream)), 10); string(got) != want || err != nil {
			t.Errorf("%s: %q, %v", stream, got, err)
		}
	}
}

// openPipe has nothing more to give, and fails the test if it is waited on.
type openPipe struct {
	*bytes.Reader
	t *testing.T
}

func (p openPipe) check() {
	if p.Len() == 0 {
		p.t.Error("waited for input while holding output")
	}
}

func (p openPipe) Read(b []byte) (int, error) { p.check(); return p.Reader.Read(b) }
func (p openPipe) ReadByte() (byte, error)    { p.check(); return p.Reader.ReadByte() }

func TestFlushedDataComesBeforeAnyWait(t *testing.T) {
	for _, stream := range []string{"2ac8cc4b07000000ffff", "2ac8cc4b0708"} {
		pipe := func() openPipe { return openPipe{bytes.NewReader(must(hex.DecodeString(stream))), t} }
		for _, r := range []io.Reader{pipe(), bufio.NewReader(pipe()), struct{ io.Reader }{pipe()}} {
			p := make([]byte, 100)
			if n, err := deflate.NewReader(r).Read(p); string(p[:n]) != "ping" || err != nil {
				t.Errorf("%s through %T: %q, %v", stream, r, p[:n], err)
			}
		}
	}
}

func TestBytesAfterTheStreamAreLeft(t *testing.T) {
	tail := append([]byte("TAIL"), sample.Random(100, 1)...)
	for _, size := range []int{0, 1, 100, 5000, 200_000} {
		data := sample.Mixed(size, 1)
		for _, level := range []int{0, 6} {
			stream := must(deflate.Compress(nil, data, level))
			for name, r := range byteReaders(append(bytes.Clone(stream), tail...)) {
				d := must(deflate.NewReaderOptions(r, deflate.Options{}))
				if !bytes.Equal(must(io.ReadAll(d)), data) || !bytes.Equal(must(io.ReadAll(r)), tail) {
					t.Errorf("%s, %d bytes at level %d: wrong data or tail", name, size, level)
				}
				if d.InputOffset() != int64(len(stream)) || d.OutputOffset() != int64(size) {
					t.Errorf("%s: offsets %d and %d, want %d and %d", name, d.InputOffset(), d.OutputOffset(), len(stream), size)
				}
			}
		}
	}
}

func TestEveryPrefixIsCutShort(t *testing.T) {
	data := sample.Text(1800, 1)
	tokens := lz77.Tokenize(data)
	var stream bytes.Buffer
	w := deflate.NewBlockWriter(&stream)
	for i, kind := range []deflate.BlockType{deflate.Dynamic, deflate.Stored, deflate.Fixed} {
		must(0, w.WriteBlock(tokens[i*len(tokens)/3:(i+1)*len(tokens)/3], kind, i == 2))
	}
	for n := range stream.Len() {
		want, err := deflate.Decompress(nil, stream.Bytes()[:n], len(data))
		if err != io.ErrUnexpectedEOF || !bytes.HasPrefix(data, want) {
			t.Fatalf("%d bytes: %v", n, err)
		}
		for name, r := range byteReaders(stream.Bytes()[:n]) {
			if got, err := io.ReadAll(deflate.NewReader(r)); err != io.ErrUnexpectedEOF || !bytes.Equal(got, want) {
				t.Fatalf("%s, %d bytes: %d of %d bytes, %v", name, n, len(got), len(want), err)
			}
		}
	}
}

func TestReadAndWriteToMix(t *testing.T) {
	data := sample.Mixed(300_000, 1)
	r := deflate.NewReader(bytes.NewReader(must(deflate.Compress(nil, data, 1))))
	var got bytes.Buffer
	must(r.Read(nil))
	must(io.CopyN(&got, r, 1))
	must(r.Read(nil))
	must(io.Copy(&got, r))
	for range 3 {
		if n, err := r.Read(make([]byte, 1)); n != 0 || err != io.EOF || r.Close() != nil {
			t.Errorf("after the end: %d, %v", n, err)
		}
	}
	if !bytes.Equal(got.Bytes(), data) {
		t.Error("wrong data")
	}
}

func TestResetMakesANewReader(t *testing.T) {
	dict := sample.Text(40_000, 1)
	data := dict[20_000:21_000]
	stream := compress(t, data, 6, deflate.Options{Dict: dict})
	var r deflate.Decompressor
	for _, before := range [][]byte{must(deflate.Compress(nil, sample.Mixed(300_000, 2), 1)), {7}, nil} {
		must(0, r.Reset(bytes.NewReader(before), nil))
		_, _ = io.CopyN(io.Discard, &r, 100_000)
		must(0, r.Reset(bytes.NewReader(stream), dict))
		if got, err := io.ReadAll(&r); err != nil || !bytes.Equal(got, data) || r.Close() != nil {
			t.Errorf("with the dictionary: %d bytes, %v", len(got), err)
		}
		// Nothing of an earlier stream may be reachable.
		must(0, r.Reset(bytes.NewReader(stream), nil))
		if got, err := io.ReadAll(&r); len(got) > 0 || !errors.As(err, new(deflate.CorruptInputError)) || r.Close() != err {
			t.Errorf("without it: %d bytes, %v", len(got), err)
		}
	}
}

// BenchmarkWorstCases, in the folder fuzz, shows that the time is linear.
func TestFloodsOfTinyBlocks(t *testing.T) {
	const blocks = 5000
	for _, kind := range []deflate.BlockType{deflate.Stored, deflate.Fixed, deflate.Dynamic} {
		var stream bytes.Buffer
		w := deflate.NewBlockWriter(&stream)
		for i := range blocks {
			must(0, w.WriteBlock([]lz77.Token{lz77.Literal('a')}[:i%2], kind, i == blocks-1))
		}
		if got := must(io.ReadAll(deflate.NewReader(&stream))); string(got) != strings.Repeat("a", blocks/2) {
			t.Errorf("%v: %d bytes", kind, len(got))
		}
	}
}

func TestOutputLimit(t *testing.T) {
	data := make([]byte, 1<<20)
	stream := must(deflate.Compress(nil, data, 6))
	for limit, want := range map[int]error{1: deflate.ErrTooLarge, len(data) - 1: deflate.ErrTooLarge, len(data): nil, math.MaxInt: nil} {
		r := must(deflate.NewReaderOptions(bytes.NewReader(stream), deflate.Options{MaxSize: int64(limit)}))
		n, err := r.WriteTo(io.Discard)
		out, oneShotErr := deflate.Decompress([]byte("kept"), stream, limit)
		if n != int64(min(limit, len(data))) || err != want || oneShotErr != want || len(out)-4 > limit || string(out[:4]) != "kept" {
			t.Errorf("limit %d: %d bytes and %v; %d bytes and %v", limit, n, err, len(out)-4, oneShotErr)
		}
		if limit == 1 && r.InputOffset() > 100 {
			t.Errorf("decoded %d bytes of input to deliver one", r.InputOffset())
		}
	}
	if _, err := deflate.Decompress(nil, stream, -1); err == nil {
		t.Error("a negative limit was accepted")
	}
}

func TestDecompressCannotReachIntoDst(t *testing.T) {
	stream := compress(t, []byte("secret secret"), 6, deflate.Options{Dict: []byte("secret secret")})
	if got, err := deflate.Decompress([]byte("secret secret"), stream, 100); err == nil {
		t.Errorf("got %q", got)
	}
}

func TestSourceErrorIsPassedOn(t *testing.T) {
	broken := errors.New("broken")
	stream := must(deflate.Compress(nil, sample.Text(5000, 1), 6))
	r := deflate.NewReader(io.MultiReader(bytes.NewReader(stream[:1000]), iotest.ErrReader(broken)))
	if got, err := io.ReadAll(r); len(got) == 0 || err != broken {
		t.Errorf("%d bytes, %v", len(got), err)
	}
}

// Read copies stored bytes past the window where it can see that nothing needs them.
func TestAMatchReachesIntoStoredBlocks(t *testing.T) {
	const window = 32 << 10
	for _, size := range []int{2*window - 1, 2 * window, 3*window - 1, 3 * window, 3*window + 1, 150_000} {
		data := sample.Random(size, 1)
		var stream bytes.Buffer
		w := deflate.NewBlockWriter(&stream)
		for block := range slices.Chunk(data, 16_383) {
			tokens := make([]lz77.Token, len(block))
			for i, b := range block {
				tokens[i] = lz77.Literal(b)
			}
			must(0, w.WriteBlock(tokens, deflate.Stored, false))
		}
		must(0, w.WriteBlock([]lz77.Token{lz77.Match(258, window)}, deflate.Fixed, true))
		data = append(data, data[size-window:][:258]...)
		for _, readSize := range []int{4096, 5000, window, 1 << 20} {
			var got bytes.Buffer
			r := struct{ io.Reader }{deflate.NewReader(bytes.NewReader(stream.Bytes()))}
			if _, err := io.CopyBuffer(struct{ io.Writer }{&got}, r, make([]byte, readSize)); err != nil || !bytes.Equal(got.Bytes(), data) {
				t.Errorf("%d stored bytes, read %d at a time: %d bytes, %v", size, readSize, got.Len(), err)
			}
		}
	}
}

func TestInputOffsetAfterCorruptDataIsTheSameFromEverySource(t *testing.T) {
	dict := sample.Text(30_000, 1)
	stream := compress(t, slices.Concat([]byte("start"), dict[100:300], dict), 6, deflate.Options{Dict: dict})
	sources, offsets := byteReaders(stream), map[int64]string{}
	sources["single bytes"] = iotest.OneByteReader(bytes.NewReader(stream))
	for name, source := range sources {
		r := must(deflate.NewReaderOptions(source, deflate.Options{}))
		if _, err := io.ReadAll(r); err == nil {
			t.Fatal("a stream was read without its dictionary")
		}
		offsets[r.InputOffset()] = name
	}
	if len(offsets) != 1 {
		t.Errorf("the offsets are %v", offsets)
	}
}
