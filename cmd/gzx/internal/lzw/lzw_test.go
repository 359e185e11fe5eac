package lzw

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// encode is a plain compress, for the forms that today's cannot write rightly:
// 9 bits, and no block mode. In block mode it clears the table every so many codes.
func encode(data []byte, flags byte, clearEvery int) []byte {
	out := append([]byte(Magic), flags)
	limit, first := 1<<(flags&widthMask), literals+int(flags>>7)
	table, width, bits, count := map[[2]int]int{}, minWidth, 0, 0
	put := func(code int) {
		for i := range width {
			if bits%8 == 0 {
				out = append(out, 0)
			}
			out[len(out)-1] |= byte(code>>i&1) << (bits % 8)
			bits++
		}
	}
	setWidth := func(next int) {
		for bits%(8*width) != 0 {
			put(0)
		}
		width, bits = next, 0
	}
	for len(data) > 0 {
		code := int(data[0])
		for data = data[1:]; len(data) > 0 && table[[2]int{code, int(data[0])}] != 0; data = data[1:] {
			code = table[[2]int{code, int(data[0])}]
		}
		put(code)
		free := first + len(table)
		if free == 1<<width && (free < limit || width == minWidth) {
			setWidth(width + 1)
		}
		if count++; flags&blockMode != 0 && count%clearEvery == 0 {
			put(clearCode)
			setWidth(minWidth)
			clear(table)
		} else if len(data) > 0 && free < limit {
			table[[2]int{code, int(data[0])}] = free
		}
	}
	return out
}

var shared Decoder // so that each test also shows that nothing carries over

func decode(src io.Reader) ([]byte, error) {
	var out bytes.Buffer
	err := shared.Decode(&out, bufio.NewReader(src))
	return out.Bytes(), err
}

func through(t testing.TB, input []byte, program string, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(testenv.Program(t, program), args...)
	cmd.Stdin = bytes.NewReader(input)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v", program, args, err)
	}
	return out
}

// varied fills a table of 16 bits, and has long strings too.
func varied() []byte {
	if testing.Short() {
		return sample.Mixed(20_000, 1)
	}
	return bytes.Join([][]byte{sample.Text(60_000, 1), make([]byte, 40_000), sample.Random(120_000, 1), sample.Log(80_000, 1)}, nil)
}

func TestEveryWidthAndMode(t *testing.T) {
	data := varied()
	for width := byte(minWidth); width <= maxWidth; width++ {
		for _, flags := range []byte{width, width | blockMode} {
			t.Run(fmt.Sprintf("%#x", flags), func(t *testing.T) {
				packed := encode(data, flags, 1<<width+1001)
				if got, err := decode(iotest.HalfReader(bytes.NewReader(packed))); err != nil || !bytes.Equal(got, data) {
					t.Errorf("%d of %d bytes, %v", len(got), len(data), err)
				}
				if !bytes.Equal(through(t, packed, "gzip", "-d"), data) {
					t.Error("gzip reads the sample otherwise")
				}
			})
		}
	}
}

func TestFilesFromCompress(t *testing.T) {
	data := varied()
	for width := 10; width <= maxWidth; width++ {
		packed := through(t, data, "compress", "-fc", fmt.Sprint("-b", width))
		if got, err := decode(bytes.NewReader(packed)); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%d bits: %d of %d bytes, %v", width, len(got), len(data), err)
		}
	}
}

// A file would have to hold 2 GB to get this far, so the table is filled directly.
func TestLongestStringsFit(t *testing.T) {
	d := &shared
	if err := d.readHeader(bufio.NewReader(strings.NewReader(Magic + "\x10"))); err != nil {
		t.Fatal(err)
	}
	want := []byte{0}
	for d.previous = 0; d.free < d.limit; d.previous = d.free - 1 {
		want = append(want, byte(d.free))
		d.define(byte(d.free))
	}
	d.width, d.used = maxWidth, flushSize-1
	if _, err := d.decodeGroup(bytes.Repeat([]byte{0xff}, maxWidth)); err != nil || !bytes.Equal(d.out[flushSize-1:d.used], bytes.Repeat(want, 8)) {
		t.Errorf("wrong data, %v", err)
	}
}

func TestEndsAndDamage(t *testing.T) {
	for _, test := range []struct{ after, data, fault string }{
		{"\x90", "", ""},
		{"\x90a\x00", "a", ""},
		{"\x90a\x02\x02", "aaa", ""},
		{"\x10a\x00\x02", "aaa", ""},
		{"\x90a" + strings.Repeat("\x00", 9), "a" + strings.Repeat("\x00", 7), ""},
		{"", "", "unexpected EOF"},
		{"\x90a", "", "unexpected EOF"},
		{"\x90\x01\x01", "", "code 257 is used before"},
		{"\x90a\x04\x02", "a", "code 258 is used before"},
		{"\x89a\x04\x02", "a", "-b9"},
		{"\x91a\x00", "", "17 bits"},
		{"\x88a\x00", "", "8 bits"},
		{"\xb0a\x00", "", "reserved flag"},
	} {
		got, err := decode(strings.NewReader(Magic + test.after))
		if string(got) != test.data || (err == nil) != (test.fault == "") || !strings.Contains(fmt.Sprint(err), test.fault) {
			t.Errorf("%q: got %q, %v; want %q, %s", test.after, got, err, test.data, test.fault)
		}
	}
}

func TestReadErrorIsNoEnd(t *testing.T) {
	packed, broken := encode([]byte("some text to cut"), 0x90, 99), errors.New("broken")
	for n := range len(packed) + 1 {
		if _, err := decode(io.MultiReader(bytes.NewReader(packed[:n]), iotest.ErrReader(broken))); err != broken {
			t.Errorf("after %d bytes: %v", n, err)
		}
	}
}

// plainDecode is the textbook decoder. It stops at the first code that has no string.
func plainDecode(flags byte, codes []byte) (out []byte, ok bool) {
	limit, first := 1<<(flags&widthMask), literals+int(flags>>7)
	var table []string
	previous, width, start := "", minWidth, 0
	for bit := 0; bit+width <= 8*len(codes); {
		code := 0
		for i := range width {
			code |= int(codes[bit/8]>>(bit%8)&1) << i
			bit++
		}
		current, next, grows := "", width, previous != "" && first+len(table) < limit
		switch {
		case code < literals:
			current = string([]byte{byte(code)})
		case code < first:
			table, grows = nil, false
		case code-first < len(table):
			current = table[code-first]
		case code-first == len(table) && grows:
			current = previous + previous[:1]
		default:
			return out, false
		}
		if grows {
			table = append(table, previous+current[:1])
		}
		out, previous = append(out, current...), current
		if free := first + len(table); current == "" {
			next = minWidth
		} else if free == 1<<width && (free < limit || width == minWidth) {
			next++
		}
		if current == "" || next != width {
			bit += (8*width - (bit-start)%(8*width)) % (8 * width)
			width, start = next, bit
		}
	}
	return out, true
}

// FuzzLZW takes its input as codes, to compare with the textbook, and as data, to get back.
func FuzzLZW(f *testing.F) {
	for _, flags := range []byte{0x09, 0x89, 0x0b, 0x90} {
		f.Add(flags, uint16(300), encode(sample.Mixed(1500, uint64(flags)), flags, 400)[HeaderSize:])
	}
	f.Fuzz(func(t *testing.T, flags byte, clearEvery uint16, input []byte) {
		flags = flags&blockMode | (minWidth + (flags-minWidth)%8)
		input = input[:min(len(input), 4<<10)] // the output may be its square
		want, ok := plainDecode(flags, input)
		got, err := decode(bytes.NewReader(append(append([]byte(Magic), flags), input...)))
		if !bytes.Equal(got, want) || errors.As(err, new(Error)) == ok {
			t.Fatalf("%d bytes and %v, want %d and ok = %v", len(got), err, len(want), ok)
		}
		if got, err := decode(bytes.NewReader(encode(input, flags, int(clearEvery)+1))); err != nil || !bytes.Equal(got, input) {
			t.Fatalf("%d of %d bytes came back, %v", len(got), len(input), err)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	const size = 4 << 20
	for name, data := range map[string][]byte{"text": sample.Text(size, 1), "log": sample.Log(size, 1), "noise": sample.Random(size, 1)} {
		packed := through(b, data, "compress", "-fc")
		b.Run(name, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				if err := shared.Decode(io.Discard, bufio.NewReaderSize(bytes.NewReader(packed), 128<<10)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
