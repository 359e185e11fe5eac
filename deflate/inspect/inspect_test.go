package inspect_test

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/testkit/sample"
)

func ExampleFields() {
	stream := []byte{0xcb, 0x48, 0x44, 0x40, 0x00} // "hahahahahaha"
	for f, err := range inspect.Fields(bytes.NewReader(stream), inspect.Raw, nil) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%2d +%d %-12v %s\n", f.Bit, f.Width, f.Kind, f.Meaning())
	}
	// Output:
	//  0 +1 BFINAL       the last block
	//  1 +2 BTYPE        fixed codes
	//  3 +8 literal      'h'
	// 11 +8 literal      'a'
	// 19 +7 length       copy 10 bytes (symbol 264)
	// 26 +5 distance     from 2 back (symbol 1)
	// 31 +7 end-of-block the block ends
	// 38 +2 padding      up to the end of the byte
}

func ExampleDecode() {
	data, err := inspect.Decode([]byte{0xcb, 0x48, 0x44, 0x20, 0x00}, inspect.Raw, nil)
	fmt.Printf("%s\n%v\n", data, err)
	// Output:
	// ha
	// distance at byte 3, bit 2: distance reaches back before the start of the data (RFC 1951 §3.2.3)
}

// spell packs bits in the order in which they are written. A ^ marks the bit at
// which an error is expected.
func spell(text string) (stream []byte, mark int64) {
	var n int64
	for _, c := range text {
		switch c {
		case '^':
			mark = n
		case '0', '1':
			if n%8 == 0 {
				stream = append(stream, 0)
			}
			stream[n/8] |= byte(c-'0') << (n % 8)
			n++
		}
	}
	return stream, mark
}

func TestEachRule(t *testing.T) {
	const (
		fixed   = "1 10"                 // final, type 1
		a       = "10010001"             // the literal 'a' in the fixed code
		dynamic = "1 01 00000 00000"     // final, type 2, 257 and 1 codes
		repeats = "0000 100 000 100 000" // 16 is 0, 18 is 1
		ones    = "0111 000 000 100" +   // 18 lengths: 18 is 1
			"000 000 000 000 000 000 000" + // 0, 8, 7, 9, 6, 10, 5
			"000 000 000 000 000 000 000 100" // 11, 4, 12, 3, 13, 2, 14; and 1 is 0
		zeros138, zeros118, zeros117, zeros116 = "1 1111111", "1 1101011", "1 0101011", "1 1001011"
	)
	for text, want := range map[string]format.Rule{
		"1 ^11": format.ReservedBlockType,
		"1 00 00000 10000000 00000000 ^11111111 11111111":                format.StoredLengthMismatch,
		"1 01 ^01111 00000 0000":                                         format.TooManyLitLenCodes,
		"1 01 00000 ^01111 0000":                                         format.TooManyDistCodes,
		dynamic + "0000 ^000 000 000 000":                                format.BadCodeLengthCode, // empty
		dynamic + "0000 ^100 000 000 000":                                format.BadCodeLengthCode, // one codeword
		dynamic + "0000 ^100 100 100 000":                                format.BadCodeLengthCode, // over-subscribed
		dynamic + repeats + "^0 00":                                      format.RepeatWithoutLength,
		dynamic + repeats + zeros138 + "^" + zeros138:                    format.RepeatPastEnd,
		dynamic + repeats + "^" + zeros138 + "1 1011011":                 format.MissingEndOfBlock,
		dynamic + ones + "^0 0" + zeros138 + zeros116 + "0 0":            format.BadLitLenCode,   // three of one bit
		dynamic + ones + zeros138 + zeros118 + "0 0" + "^1":              format.BadLitLenSymbol, // only 0 is assigned
		"1 01 00000 01000" + ones + "^0" + zeros138 + zeros117 + "0 000": format.BadDistCode,
		fixed + "^11000110":                                              format.BadLitLenSymbol, // 286
		fixed + a + "0000001 ^11110":                                     format.BadDistSymbol,   // 30
		fixed + a + "0000001 ^00001":                                     format.DistanceTooFar,  // 2
	} {
		stream, bit := spell(text)
		_, err := inspect.Decode(stream, inspect.Raw, nil)
		if got := new(inspect.Error); !errors.As(err, &got) || got.Rule != want.Broken || got.Section != want.Section || got.Bit != bit {
			t.Errorf("%s:\n got %v\nwant %s at bit %d", text, err, want.Broken, bit)
		}
	}
}

func wrapped(t *testing.T, data, dict []byte) map[inspect.Format][]byte {
	var gz, z bytes.Buffer
	gzipWriter := gzip.NewWriter(&gz)
	gzipWriter.Header = gzip.Header{Name: strings.Repeat("n", 64), Comment: "c", Extra: make([]byte, 100)}
	zlibWriter, err := zlib.NewWriterLevelDict(&z, 6, dict)
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range []io.WriteCloser{gzipWriter, zlibWriter} {
		if _, err := w.Write(data); errors.Join(err, w.Close()) != nil {
			t.Fatal("writing failed")
		}
	}
	return map[inspect.Format][]byte{inspect.Gzip: gz.Bytes(), inspect.Zlib: z.Bytes(), inspect.Raw: z.Bytes()[6 : z.Len()-4]}
}

func TestFieldsHoldEveryBit(t *testing.T) {
	data, dict := sample.Mixed(200_000, 1), sample.Mixed(1000, 1)
	for kind, file := range wrapped(t, data, dict) {
		file = append(bytes.Clone(file), "TAIL"...)
		var got []byte
		var next int64
		for f, err := range inspect.Fields(bytes.NewReader(file), kind, dict) {
			if err != nil || f.Bit != next || f.Width == 0 {
				t.Fatalf("format %d, at bit %d: %+v, %v", kind, next, f, err)
			}
			for i := range min(f.Width, 64) {
				if at := next + int64(i); uint64(file[at/8]>>(at%8)&1) != f.Bits>>i&1 {
					t.Fatalf("wrong raw bits in %+v", f)
				}
			}
			if f.Kind != inspect.Literal && f.Meaning() == "" {
				t.Fatalf("%v has no meaning", f.Kind)
			}
			got, next = append(got, f.Output()...), next+int64(f.Width)
		}
		if next != 8*int64(len(file)) || !bytes.Equal(got, data) {
			t.Errorf("format %d: %d bits of %d, and %d bytes of %d", kind, next, 8*len(file), len(got), len(data))
		}
	}
}

func TestDamagedWrappers(t *testing.T) {
	data, dict := sample.Text(200, 1), []byte("dict")
	files := wrapped(t, data, dict)
	for kind, file := range files {
		for n := range file {
			if got, err := inspect.Decode(file[:n], kind, dict); !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.HasPrefix(data, got) {
				t.Fatalf("format %d, %d bytes: %v", kind, n, err)
			}
		}
	}
	for _, c := range []struct {
		format inspect.Format
		at     int
		want   inspect.Kind
	}{
		{inspect.Gzip, 0, inspect.GzipMagic}, {inspect.Gzip, 2, inspect.GzipMethod}, {inspect.Gzip, 3, inspect.GzipFlags},
		{inspect.Gzip, -8, inspect.GzipCRC}, {inspect.Gzip, -1, inspect.GzipSize},
		{inspect.Zlib, 0, inspect.ZlibMethod}, {inspect.Zlib, 1, inspect.ZlibFlags}, {inspect.Zlib, 2, inspect.ZlibDictID}, {inspect.Zlib, -1, inspect.ZlibChecksum},
	} {
		file := bytes.Clone(files[c.format])
		file[(c.at+len(file))%len(file)] ^= 0x80
		_, err := inspect.Decode(file, c.format, dict)
		if got := new(inspect.Error); !errors.As(err, &got) || got.Field != c.want {
			t.Errorf("damage to %v: %v", c.want, err)
		}
	}
}

func TestStopsWhenAskedOrWhenTheReaderFails(t *testing.T) {
	file, broken := wrapped(t, []byte("data"), []byte{})[inspect.Gzip], errors.New("broken")
	for n := range len(file) + 1 {
		var last error
		for _, last = range inspect.Fields(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(broken)), inspect.Gzip, nil) {
		}
		if last != broken {
			t.Fatalf("after %d bytes: %v", n, last)
		}
		// The loop panics if the iterator goes on after a break.
		for f := range inspect.Fields(bytes.NewReader(file), inspect.Gzip, nil) {
			if f.Bit >= int64(8*n) {
				break
			}
		}
	}
}

func TestNilSourceIsAnError(t *testing.T) {
	var last error
	for _, last = range inspect.Fields(nil, inspect.Raw, nil) {
	}
	if last == nil || last.Error() != "inspect: the source is nil" {
		t.Errorf("got %v", last)
	}
}
