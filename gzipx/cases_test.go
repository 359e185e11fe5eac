package gzipx_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"flag"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
)

var huge = flag.Bool("huge", false, "run the cases of several GiB")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func member(data string) []byte { return must(gzipx.Compress(nil, []byte(data), 6)) }

func withHeader(h gzipx.Header, data string) ([]byte, error) {
	var file bytes.Buffer
	w := gzipx.NewWriter(&file)
	w.Header = h
	_, err := io.WriteString(w, data)
	err = errors.Join(err, w.Close())
	return file.Bytes(), err
}

// inputs presents a file as each kind of reader that is treated differently.
func inputs(file []byte) map[string]io.Reader {
	return map[string]io.Reader{
		"bytes.Reader":  bytes.NewReader(file),
		"bytes.Buffer":  bytes.NewBuffer(file),
		"bufio.Reader":  bufio.NewReaderSize(bytes.NewReader(file), 16),
		"io.ByteReader": struct{ *bytes.Reader }{bytes.NewReader(file)},
		"io.Reader":     iotest.DataErrReader(bytes.NewReader(file)),
		"one byte":      iotest.OneByteReader(bytes.NewReader(file)),
	}
}

func readAll(r io.Reader, opts gzipx.Options) ([]byte, error) {
	z, err := gzipx.NewReaderOptions(r, opts)
	if err != nil {
		return nil, err
	}
	defer z.Close()
	return io.ReadAll(z)
}

// wantRead checks every way of reading a file. The error must be wantErr itself.
func wantRead(t *testing.T, file []byte, want string, wantErr error) {
	t.Helper()
	for name, r := range inputs(file) {
		if got, err := readAll(r, gzipx.Options{}); string(got) != want || err != wantErr {
			t.Errorf("%s: %d bytes and %v, want %d and %v", name, len(got), err, len(want), wantErr)
		}
	}
	if got, err := gzipx.Decompress([]byte("kept"), file, len(want)); string(got) != "kept"+want || err != wantErr {
		t.Errorf("Decompress: %d bytes and %v, want %d and %v", len(got)-4, err, len(want), wantErr)
	}
}

func TestJoinedMembers(t *testing.T) {
	wantRead(t, slices.Concat(member("a"), member(""), member("b")), "ab", nil)
	for _, boundary := range []int{2048, 4096, 12288} {
		for size := boundary - 1; size <= boundary+1; size++ {
			data := sample.Random(size-23, 1)
			first := must(gzipx.Compress(nil, data, gzipx.NoCompression))
			if len(first) != size {
				t.Fatalf("the first member has %d bytes, not %d", len(first), size)
			}
			wantRead(t, append(first, member("b")...), string(data)+"b", nil)
		}
	}
}

func TestWhatFollowsTheLastMember(t *testing.T) {
	for tail, want := range map[string]error{
		"\x00": nil, string(make([]byte, 10_000)): nil,
		"\n": gzipx.ErrTrailingData, "TAIL": gzipx.ErrTrailingData, "\x00\x00x": gzipx.ErrTrailingData, "\x1fx": gzipx.ErrTrailingData,
		"\x1f": io.ErrUnexpectedEOF, "\x1f\x8b\x08": io.ErrUnexpectedEOF, string(member("")[:12]): io.ErrUnexpectedEOF,
	} {
		wantRead(t, append(member("data"), tail...), "data", want)
	}
	z := must(gzipx.NewReader(bytes.NewReader(append(member("data"), "TAIL"...))))
	if _, err := io.ReadAll(z); !errors.Is(err, gzipx.ErrHeader) || z.InputOffset() != int64(len(member("data"))) || z.OutputOffset() != 4 {
		t.Errorf("%v at offsets %d and %d", err, z.InputOffset(), z.OutputOffset())
	}

	badMethod := slices.Concat(member("data"), member(""))
	badMethod[len(member("data"))+2] = 7
	_, err := readAll(bytes.NewReader(badMethod), gzipx.Options{})
	if !errors.Is(err, gzipx.ErrHeader) || errors.Is(err, gzipx.ErrTrailingData) || !strings.Contains(err.Error(), "method") {
		t.Errorf("a second member with a bad header: %v", err)
	}
}

func TestEveryPrefixIsCutShort(t *testing.T) {
	file := must(withHeader(gzipx.Header{Name: "n", Comment: "c", Extra: []byte("x")}, string(sample.Text(300, 1))))
	for n := 1; n < len(file); n++ {
		for name, r := range inputs(file[:n]) {
			if _, err := readAll(r, gzipx.Options{Workers: n % 3}); err != io.ErrUnexpectedEOF {
				t.Fatalf("%s, %d bytes: %v", name, n, err)
			}
		}
	}
	if _, err := gzipx.NewReader(strings.NewReader("")); err != io.EOF {
		t.Errorf("empty input: %v", err)
	}
}

func TestEveryHeaderField(t *testing.T) {
	want := gzipx.Header{Comment: "Ärger", Extra: []byte{0, 1, 2}, ModTime: time.Unix(1e9, 0), Name: "café", OS: 3}
	file := must(withHeader(want, "data"))
	for name, r := range inputs(file) {
		if diff := cmp.Diff(want, must(gzipx.NewReader(r)).Header); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	if diff := cmp.Diff(want, gzipx.Header(must(gzip.NewReader(bytes.NewReader(file))).Header)); diff != "" {
		t.Errorf("compress/gzip: %s", diff)
	}
}

func TestLongNames(t *testing.T) {
	for _, n := range []int{511, 512, 30_000, 64 << 10} {
		text := strings.Repeat("é", n)
		z := must(gzipx.NewReader(bytes.NewReader(must(withHeader(gzipx.Header{Name: text, Comment: text}, "")))))
		if z.Name != text || z.Comment != text {
			t.Errorf("%d characters were not read back", n)
		}
	}
	tooLong := strings.Repeat("a", 64<<10+1)
	for _, h := range []gzipx.Header{{Name: tooLong}, {Comment: tooLong}, {Extra: make([]byte, 1<<16)}, {Name: "名"}, {Name: "a\x00"}, {Name: "\xff"}} {
		if file, err := withHeader(h, "data"); err == nil || len(file) > 0 {
			t.Errorf("wrote %d bytes, %v", len(file), err)
		}
	}
	wantRead(t, []byte("\x1f\x8b\x08\x08\x00\x00\x00\x00\x00\x03"+tooLong+"\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"), "", gzipx.ErrHeader)
}

func TestRawNames(t *testing.T) {
	for _, raw := range []string{"名前.txt", "\xff\xfe"} {
		var h gzipx.Header
		h.SetRawName([]byte(raw))
		file := must(withHeader(h, ""))
		z, std := must(gzipx.NewReader(bytes.NewReader(file))), must(gzip.NewReader(bytes.NewReader(file)))
		if !bytes.Contains(file, []byte(raw+"\x00")) || string(z.RawName()) != raw || z.Name != std.Name {
			t.Errorf("%q came back as %q", raw, z.RawName())
		}
	}
}

func TestHeaderCRCAndFlags(t *testing.T) {
	file := must(hex.DecodeString("1f8b081a0000000000036e006300dc4303000000000000000000"))
	wantRead(t, file, "", nil)
	file[14] ^= 1
	wantRead(t, file, "", gzipx.ErrHeader)

	reserved := member("")
	reserved[3] = 1 << 5
	wantRead(t, reserved, "", gzipx.ErrHeader)
}

func TestModTime(t *testing.T) {
	for given, want := range map[time.Time]time.Time{
		{}: {}, time.Unix(-1, 0): {}, time.Unix(1<<32, 0): {}, time.Unix(1<<32+5, 0): {},
		time.Unix(1<<31, 0): time.Unix(1<<31, 0), time.Unix(1<<32-1, 9): time.Unix(1<<32-1, 0),
	} {
		if got := must(gzipx.NewReader(bytes.NewReader(must(withHeader(gzipx.Header{ModTime: given}, ""))))).ModTime; !got.Equal(want) {
			t.Errorf("%v came back as %v", given, got)
		}
	}
}

func TestTrailerIsCheckedAndNotTrusted(t *testing.T) {
	for i := 1; i <= 8; i++ {
		file := member("data")
		file[len(file)-i] ^= 0xff
		wantRead(t, file, "data", gzipx.ErrChecksum)
		if out, _ := gzipx.Decompress(nil, file, math.MaxInt); cap(out) > 1<<10 {
			t.Errorf("room was made for %d bytes", cap(out))
		}
	}
}

func TestErrorPositionCountsFromTheFile(t *testing.T) {
	first := member("data")
	file := slices.Concat(first, member("")[:10], []byte{7})
	_, streamErr := readAll(bytes.NewReader(file), gzipx.Options{})
	_, oneShotErr := gzipx.Decompress(nil, file, 10)
	for _, err := range []error{streamErr, oneShotErr} {
		if corrupt := new(deflate.DataError); !errors.As(err, &corrupt) || corrupt.Bit != int64(len(first)+10)*8+1 {
			t.Errorf("got %v", err)
		}
	}
}

func TestOneMemberAtATime(t *testing.T) {
	for name, r := range inputs(slices.Concat(member("one"), member("two"), []byte("TAIL"))) {
		if _, ok := r.(io.ByteReader); !ok {
			continue
		}
		var z gzipx.Reader
		for _, want := range []string{"one", "two"} {
			if err := z.Reset(r); err != nil || z.InputOffset() != 10 {
				t.Fatalf("%s: %v at offset %d", name, err, z.InputOffset())
			}
			z.Multistream(false)
			if got := must(io.ReadAll(&z)); string(got) != want {
				t.Errorf("%s: got %q, want %q", name, got, want)
			}
		}
		if rest := must(io.ReadAll(r)); string(rest) != "TAIL" {
			t.Errorf("%s: %q is left", name, rest)
		}
		if err := z.Reset(r); err != io.EOF || z.Close() != nil {
			t.Errorf("%s: Reset at the end: %v", name, err)
		}
	}
}

// stalled is an input that has no more to give, and fails the test if waited on.
type stalled struct{ t *testing.T }

func (s stalled) Read([]byte) (int, error) {
	s.t.Error("waited for input while holding output")
	return 0, io.EOF
}

func TestOutputComesBeforeAnyWait(t *testing.T) {
	file := member("ping")
	for n := len(file) - 8; n <= len(file); n++ {
		z := must(gzipx.NewReader(io.MultiReader(bytes.NewReader(file[:n]), stalled{t})))
		if n, err := z.Read(make([]byte, 100)); n != 4 || err != nil {
			t.Errorf("got %d bytes, %v", n, err)
		}
	}
}

func TestReaderBehaves(t *testing.T) {
	data := sample.Mixed(100_000, 1)
	file := must(gzipx.Compress(nil, data, 1))
	if err := iotest.TestReader(must(gzipx.NewReader(bytes.NewReader(file))), data); err != nil {
		t.Error(err)
	}
	z := must(gzipx.NewReader(bytes.NewReader(file)))
	var got bytes.Buffer
	must(io.CopyN(&got, z, 1))
	must(io.Copy(&got, z))
	if n, err := z.Read(make([]byte, 1)); !bytes.Equal(got.Bytes(), data) || n != 0 || err != io.EOF {
		t.Errorf("%d bytes, then %d and %v", got.Len(), n, err)
	}
	for limit, want := range map[int]error{1: gzipx.ErrTooLarge, 2*len(data) - 1: gzipx.ErrTooLarge, 2 * len(data): nil} {
		got, err := readAll(bytes.NewReader(slices.Concat(file, file)), gzipx.Options{MaxSize: int64(limit)})
		_, oneShotErr := gzipx.Decompress(nil, slices.Concat(file, file), limit)
		if len(got) != limit || err != want || oneShotErr != want {
			t.Errorf("limit %d: %d bytes, %v and %v", limit, len(got), err, oneShotErr)
		}
	}
}

// failing fails its k-th call, and counts any after that.
type failing struct{ k, late int }

var errSink = errors.New("sink failed")

func (f *failing) Write(p []byte) (int, error) {
	if f.k--; f.k < 0 {
		f.late++
	} else if f.k == 0 {
		return 0, errSink
	}
	return len(p), nil
}

type resettableWriter interface {
	io.WriteCloser
	Flush() error
	Reset(io.Writer)
}

func TestFirstSinkErrorSticks(t *testing.T) {
	data, before := make([]byte, 1_200_000), runtime.NumGoroutine()
	for _, workers := range []int{1, 3} {
		opts := gzipx.Options{Workers: workers}
		for _, w := range []resettableWriter{must(gzipx.NewWriterOptions(nil, 1, opts)), must(gzipx.NewBGZFWriter(nil, 1, opts))} {
			for k := 1; ; k++ {
				sink := &failing{k: k}
				w.Reset(sink)
				_, _ = w.Write(data)
				_ = w.Flush()
				_, _ = w.Write(data[:10])
				err := w.Close()
				if sink.k > 0 {
					calls := sink.k
					if _, late := w.Write(data); err != nil || late != gzipx.ErrClosed || w.Close() != nil || sink.k != calls {
						t.Errorf("%T after Close: %v, %v", w, err, late)
					}
					break
				}
				if err != errSink || w.Close() != errSink || sink.late > 0 {
					t.Fatalf("%T, call %d: %v, and %d calls after", w, k, err, sink.late)
				}
			}
		}
	}
	wantGoroutines(t, before)
}

func wantGoroutines(t *testing.T, want int) {
	t.Helper()
	for tries := 0; runtime.NumGoroutine() > want; tries++ {
		if time.Sleep(time.Millisecond); tries > 5000 {
			t.Fatalf("%d goroutines, want %d", runtime.NumGoroutine(), want)
		}
	}
}

func TestWritersAgree(t *testing.T) {
	data := sample.Mixed(600_000, 1)
	var zero gzipx.Writer
	for level, w := range map[int]*gzipx.Writer{0: &zero, 1: must(gzipx.NewWriterOptions(nil, 1, gzipx.Options{Workers: 3})), -1: gzipx.NewWriter(nil)} {
		var file bytes.Buffer
		w.Name = "forgotten by Reset"
		w.Reset(&file)
		must(w.Write(data))
		if err := w.Close(); err != nil || !bytes.Equal(file.Bytes(), must(gzipx.Compress(nil, data, level))) || file.Len() > gzipx.Bound(len(data)) {
			t.Errorf("level %d: Writer and Compress differ, %v", level, err)
		}
	}
	if _, err := gzipx.NewWriterOptions(nil, 6, gzipx.Options{Dict: data}); err == nil {
		t.Error("a dictionary was accepted")
	}
}

func TestNoAllocationInSteadyState(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector empties pools")
	}
	data := sample.Text(5000, 1)
	file, room := must(withHeader(gzipx.Header{Name: "name", ModTime: time.Unix(1, 0)}, string(data))), make([]byte, 0, 10_000)
	var in bytes.Reader
	var z gzipx.Reader
	w := gzipx.NewWriter(nil)
	allocs := testing.AllocsPerRun(20, func() {
		in.Reset(file)
		w.Reset(io.Discard)
		must(0, z.Reset(&in))
		must(z.WriteTo(w))
		must(0, w.Close())
		must(gzipx.Decompress(room, file, len(data)))
		must(gzipx.Compress(room, data, 6))
	})
	if allocs > 0 {
		t.Errorf("%v allocations", allocs)
	}
}

// pattern is endless data in which every 64 KiB starts with its own offset.
type pattern struct{}

func (pattern) ReadAt(p []byte, offset int64) (int, error) {
	clear(p)
	for start := offset &^ 0xffff; start < offset+int64(len(p)); start += 1 << 16 {
		for i := range int64(8) {
			if at := start + i - offset; at >= 0 && at < int64(len(p)) {
				p[at] = byte(start >> (8 * i))
			}
		}
	}
	return len(p), nil
}

// Level 0 takes the compressed side past 4 GiB too.
func TestPast4GiB(t *testing.T) {
	if !*huge {
		t.Skip("needs -huge")
	}
	const size = 4<<30 + 12345
	for _, level := range []int{0, 1} {
		r, pipe := io.Pipe()
		go func() {
			w := must(gzipx.NewWriterLevel(pipe, level))
			_, err := io.Copy(w, io.NewSectionReader(pattern{}, 0, size))
			pipe.CloseWithError(errors.Join(err, w.Close()))
		}()
		z := must(gzipx.NewReader(r))
		got, want := make([]byte, 1<<20), make([]byte, 1<<20)
		for offset := int64(0); offset < size; offset += int64(len(got)) {
			n := must(io.ReadFull(z, got[:min(int64(len(got)), size-offset)]))
			if must(pattern{}.ReadAt(want, offset)); !bytes.Equal(got[:n], want[:n]) {
				t.Fatalf("level %d: wrong data at %d", level, offset)
			}
		}
		if _, err := z.Read(got); err != io.EOF || z.OutputOffset() != size || level == 0 && z.InputOffset() < size {
			t.Errorf("level %d: %v at offsets %d and %d", level, err, z.InputOffset(), z.OutputOffset())
		}
	}
}
