package ledger

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/streamgen"
	"github.com/gzx/gzx/lz77"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func raw(stream []byte) source.Fields { return source.Read(bytes.NewReader(stream), source.Raw) }

func blockOf(kind deflate.BlockType, tokens []lz77.Token) []byte {
	var stream bytes.Buffer
	must(0, deflate.NewBlockWriter(&stream).WriteBlock(tokens, kind, true))
	return stream.Bytes()
}

func TestPricesMatchWhatWasSpent(t *testing.T) {
	tokens := lz77.BruteForce(sample.Text(2000, 1))
	for kind := range deflate.Dynamic + 1 {
		b := Record(raw(blockOf(kind, tokens)), 0, 1).Kept[0]
		if price := [...]int64{b.Stored, b.Fixed, b.Dynamic}[kind]; b.Type != kind || b.Bits() != price {
			t.Errorf("%v: %+v", kind, b.Spending)
		}
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		counts  []uint64
		lengths []uint8
		limit   int
		want    string
	}{
		{[]uint64{1, 1, 2, 2}, []uint8{2, 2, 2, 2}, 15, "as long as the merges make it"},
		{[]uint64{1, 1, 2, 2}, []uint8{3, 3, 2, 1}, 15, "a tie"},
		{[]uint64{1, 1, 2, 4}, []uint8{2, 2, 2, 2}, 2, "limit of 2 bits, and the best code that fits takes 2 bits more"},
		{[]uint64{1, 1, 2, 4}, []uint8{2, 2, 2, 2}, 15, "the symbols take 2 bits more"},
		{[]uint64{0, 3}, []uint8{1, 1}, 15, "a symbol that never occurs"},
	} {
		a := Alphabet{Name: words.LitLen, Counts: c.counts, Codes: must(huffman.Canonical(c.lengths)), Limit: c.limit}
		if got := a.Verdict(); !strings.Contains(got, c.want) {
			t.Errorf("%v for %v: %s", c.lengths, c.counts, got)
		}
	}
}

// In anyone's stream, the token taken is among the choices at what it did cost,
// every choice stands for the data there, and none is longer than the first match.
func TestChoices(t *testing.T) {
	for seed := range uint64(4) {
		stream, data := streamgen.Generate(seed, 1500)
		trace := Record(raw(stream), 1<<20, 0)
		for _, token := range trace.Tokens[:min(len(trace.Tokens), 300)] {
			choices, taken, at := trace.Choices(&token).Shown, 0, int(token.Start)
			for _, c := range choices {
				if got := must(lz77.Expand(slices.Clone(data[:at]), []lz77.Token{c.Token})); !bytes.HasPrefix(data, got) {
					t.Fatalf("at %d, %v is not the data", at, c.Token)
				}
				// 258 has a second spelling, with five extra bits.
				if c.Taken && (token.IsStored() || c.Bits == token.Cost() || token.Size == lz77.MaxLength) {
					taken++
				}
			}
			longer := choices[min(1, len(choices)-1)].Token.Length() + 1
			if longer = max(longer, lz77.MinLength); at+longer <= len(data) && longer <= lz77.MaxLength &&
				bytes.Contains(data[max(0, at-lz77.MaxDistance):at+longer-1], data[at:at+longer]) || taken != 1 {
				t.Fatalf("seed %d, at %d, which cost %d: %+v", seed, at, token.Cost(), choices)
			}
		}
	}
}

func TestSavingsAddUpToTheDifference(t *testing.T) {
	theirs, data := streamgen.Generate(3, 20_000)
	files := [][]byte{theirs, must(deflate.Compress(nil, data, 0)), must(deflate.Compress(nil, data, 1)), append(must(deflate.Compress(nil, data, 9)), "more"...)}
	for _, a := range files {
		for _, b := range files {
			c := must(Compare(raw(a), raw(b)))
			for _, lines := range [][]Line{c.ByUse, c.ByCause} {
				var sum Line
				for _, line := range lines {
					sum.Bits = [2]int64{sum.Bits[0] + line.Bits[0], sum.Bits[1] + line.Bits[1]}
				}
				if sum.Bits != [2]int64{8 * int64(len(a)), 8 * int64(len(b))} || sum.Saved() != c.Total.Saved() {
					t.Fatalf("%v, for %d and %d bytes", lines, len(a), len(b))
				}
			}
			if same := bytes.Equal(a, b); same != (len(c.Largest) == 0) {
				t.Errorf("%d stretches differ between files of %d and %d bytes", len(c.Largest), len(a), len(b))
			}
		}
	}
}

func TestOtherDataIsNotCompared(t *testing.T) {
	for other, want := range map[string]string{"hahahaXa": "byte 6 on", "hahaha": "byte 6 on", "hahahahaha": "byte 8 on", "": "byte 0 on"} {
		a, b := blockOf(deflate.Fixed, lz77.BruteForce([]byte("hahahaha"))), blockOf(deflate.Fixed, lz77.BruteForce([]byte(other)))
		for range 2 {
			if _, err := Compare(raw(a), raw(b)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: %v", other, err)
			}
			a, b = b, a
		}
	}
}
