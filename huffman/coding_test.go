package huffman

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func decoders(codes []Code) []Decoder { return []Decoder{must(TreeOf(codes)), must(NewTable(codes))} }

// roundTrip codes each symbol that occurs once, and returns the stream.
func roundTrip(t interface{ Fatalf(string, ...any) }, codes []Code) (message []int, packed []byte) {
	for symbol, code := range codes {
		if code.Len > 0 {
			message = append(message, symbol)
		}
	}
	packed, bits, err := Encode(codes, message)
	if err != nil || int64(len(packed)) != (bits+7)/8 {
		t.Fatalf("%d bits in %d bytes, error %v", bits, len(packed), err)
	}
	for _, d := range decoders(codes) {
		if got, err := Decode[int](d, packed, bits); err != nil || !slices.Equal(got, message) {
			t.Fatalf("%T: got %d symbols that are not the %d sent, error %v", d, len(got), len(message), err)
		}
	}
	return message, packed
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		counts := anyCounts(64).Draw(t, "counts")
		roundTrip(t, must(NewTree(counts).Codes()))
		roundTrip(t, must(Canonical(must(Lengths(counts, 7)))))
	})
	roundTrip(t, nil)
	roundTrip(t, []Code{{}, {0, 1}})
}

func TestMillionSymbols(t *testing.T) {
	counts := make([]uint64, 1_000_000)
	if testing.Short() {
		counts = counts[:5000]
	}
	for i := range counts {
		counts[i] = 1 << 62 / uint64(i+1)
	}
	if m := measureBest(counts); m.Overhead < 0 || m.Overhead >= 1 {
		t.Errorf("got %+v", m)
	}
	if got := len(NewTree(counts).Merges()); got != len(counts)-1 {
		t.Errorf("%d merges", got)
	}
	lengths := must(Lengths(counts, 20))
	if err := Validate(lengths); err != nil || slices.Max(lengths) > 20 {
		t.Errorf("longest %d, error %v", slices.Max(lengths), err)
	}
	roundTrip(t, must(Canonical(lengths)))
}

func TestEveryCutOfLongCodewords(t *testing.T) {
	codes := must(Canonical(must(Lengths(fibonacci(90), NoLimit))))
	message, packed := roundTrip(t, codes)
	for _, d := range decoders(codes) {
		var start int64
		for i, symbol := range message {
			for extra := range int64(codes[symbol].Len) {
				got, err := Decode[int](d, packed, start+extra)
				if !slices.Equal(got, message[:i]) || errors.Is(err, io.ErrUnexpectedEOF) != (extra > 0) {
					t.Fatalf("%T, %d bits into symbol %d: got %v, %v", d, extra, i, got, err)
				}
			}
			start += int64(codes[symbol].Len)
		}
	}
}

func TestTreeAndTableAgreeOnAnyBits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var codes []Code
		for _, code := range anyCodes.Draw(t, "codes") {
			if more := append(codes, code); CheckPrefixFree(more) == nil {
				codes = more
			}
		}
		both := decoders(codes)
		for n := range 1 << 8 {
			packed, bits := []byte{byte(n), byte(n * 37)}, int64(n%19)
			if tree, table := fmt.Sprint(Decode[int](both[0], packed, bits)), fmt.Sprint(Decode[int](both[1], packed, bits)); tree != table {
				t.Fatalf("%d bits of %08b: tree says %s, table says %s", bits, packed, tree, table)
			}
		}
	})
}

func TestCodingErrors(t *testing.T) {
	codes := make([]Code, 301)
	codes[0], codes[300] = Code{0b0, 1}, Code{0b10, 2}
	for _, symbol := range []rune{-1, 1, 301} {
		if _, _, err := Encode(codes, []rune{0, symbol}); !errors.Is(err, ErrNoCodeword) {
			t.Errorf("symbol %d: got %v", symbol, err)
		}
	}
	for _, d := range append(decoders(codes), new(Tree), new(Table)) {
		if _, err := Decode[int](d, []byte{0b1100_0000}, 2); !errors.Is(err, ErrCorrupt) {
			t.Errorf("%T, unused pattern: got %v", d, err)
		}
		if _, err := Decode[int](d, nil, 1); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%T, missing byte: got %v", d, err)
		}
		if _, err := Decode[int](d, nil, -1); err == nil {
			t.Errorf("%T: a negative bit count was accepted", d)
		}
		if got, err := Decode[byte](d, []byte{0b1000_0000}, 2); err == nil {
			t.Errorf("%T: symbol 300 became the byte %v", d, got)
		}
	}
}
