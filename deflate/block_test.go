package deflate

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/lz77"
)

var blockSamples = map[string][]byte{
	"empty":   nil,
	"one":     {'x'},
	"run":     make([]byte, 5000),
	"text":    sample.Text(3000, 1),
	"random":  sample.Random(2*format.MaxStored+1, 2),
	"mixture": sample.Mixed(100_000, 3),
}

func count(tokens []lz77.Token) *lz77.Histogram {
	h := new(lz77.Histogram)
	h.Add(tokens...)
	return h
}

func wantDecodes(t *testing.T, stream, want []byte) {
	t.Helper()
	if got, err := io.ReadAll(flate.NewReader(bytes.NewReader(stream))); err != nil || !bytes.Equal(got, want) {
		t.Errorf("compress/flate reads %d bytes and %v, want %d bytes", len(got), err, len(want))
	}
}

func TestPricesAreExact(t *testing.T) {
	for name, data := range blockSamples {
		tokens := lz77.Tokenize(data)
		prices := Price(count(tokens))
		for kind, want := range map[BlockType]int64{Stored: prices.Stored, Fixed: prices.Fixed, Dynamic: prices.Dynamic} {
			var stream bytes.Buffer
			w := NewBlockWriter(&stream)
			if err := w.WriteBlock(tokens, kind, false); err != nil {
				t.Fatal(err)
			}
			if got := int64(stream.Len())*8 + int64(w.coder.count); got != want {
				t.Errorf("%s as %v: wrote %d bits, priced at %d", name, kind, got, want)
			}
			if err := w.WriteBlock(nil, kind, true); err != nil {
				t.Fatal(err)
			}
			wantDecodes(t, stream.Bytes(), data)
		}
	}
}

func TestStoredPriceAtEveryBitOffset(t *testing.T) {
	for offset := range uint(8) {
		var c blockCoder
		c.reserve(8)
		c.write(0, offset)
		c.writeStored([]byte("abc"), false)
		if got, want := int64(len(c.out)*8)-int64(offset), storedBits(3, offset); got != want {
			t.Errorf("offset %d: wrote %d bits, priced at %d", offset, got, want)
		}
	}
}

func TestBlocksShareTheirHistory(t *testing.T) {
	data := sample.Text(150_000, 1)
	var stream bytes.Buffer
	w, kind := NewBlockWriter(&stream), Stored
	for block := range slices.Chunk(lz77.Tokenize(data), 1001) {
		if err := w.WriteBlock(block, kind, false); err != nil {
			t.Fatal(err)
		}
		kind = (kind + 1) % 3
	}
	if err := w.WriteBlock(nil, Fixed, true); err != nil {
		t.Fatal(err)
	}
	wantDecodes(t, stream.Bytes(), data)
}

func TestBlockWriterRefusesWithoutWriting(t *testing.T) {
	var stream bytes.Buffer
	w, a := NewBlockWriter(&stream), lz77.Literal('a')
	for _, tokens := range [][]lz77.Token{{a, lz77.Match(2, 1)}, {a, lz77.Match(3, 2)}, {lz77.Match(3, 1)}, {1 << 30}} {
		if w.WriteBlock(tokens, Dynamic, true) == nil {
			t.Errorf("%v was accepted", tokens)
		}
	}
	if w.WriteBlock(nil, 3, true) == nil {
		t.Error("block type 3 was accepted")
	}
	if err := w.WriteBlock([]lz77.Token{a}, Fixed, true); err != nil {
		t.Fatal(err)
	}
	if err := w.WriteBlock(nil, Fixed, true); !errors.Is(err, ErrClosed) {
		t.Errorf("after the final block: %v", err)
	}
	wantDecodes(t, stream.Bytes(), []byte("a"))
}

func TestSearchedCodeIsCompleteAndNoLarger(t *testing.T) {
	saved := int64(0)
	for name, data := range blockSamples {
		tokens := lz77.Tokenize(data)
		h := count(tokens)
		var c blockCoder
		prices := c.price(h, format.MaxCodeBits)
		plain := c.dynamic.bits(h)
		c.dynamic.search(h)
		if c.dynamic.bits(h) > plain {
			t.Errorf("%s: %d bits became %d", name, plain, c.dynamic.bits(h))
		}
		saved += plain - c.dynamic.bits(h)
		if err := errors.Join(huffman.Validate(c.dynamic.litLen[:]), huffman.Validate(c.dynamic.dist[:])); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		table := c.beginCoded(Dynamic, prices, true)
		c.writeTokens(table, tokens)
		c.endCoded(table)
		c.align()
		wantDecodes(t, c.out, data)
	}
	if saved == 0 {
		t.Error("the search saved nothing")
	}
}

func TestBlocksEndWhereTheDataChanges(t *testing.T) {
	const change = 30_123
	data := slices.Concat(sample.Letters(change, "abcdefghijklmnopqrstuvwxyz", 1), sample.Letters(41_000, "ABCDEFGHIJKLMNOPQRSTUVWXYZ", 2))
	r, _ := newRecipe(DefaultCompression, &Options{})
	var e encoder
	e.reset(&r)
	e.tokens = e.matcher.Parse(nil, data, 0)
	if blocks := e.split(); len(blocks) > 3 || blocks[0].counts.Bytes != change {
		t.Errorf("%d blocks, the first of %d bytes; want it to have %d", len(blocks), blocks[0].counts.Bytes, change)
	}
}

func TestTinyInputsAtEveryLevel(t *testing.T) {
	for level := HuffmanOnly; level <= MaxCompression; level++ {
		for n := range 12 {
			stream, err := Compress(nil, make([]byte, n), level)
			if err != nil {
				t.Fatal(err)
			}
			wantDecodes(t, stream, make([]byte, n))
		}
	}
}
