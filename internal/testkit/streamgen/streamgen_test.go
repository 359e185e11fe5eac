package streamgen

import (
	"bytes"
	"compress/flate"
	"io"
	"testing"

	"github.com/gzx/gzx/deflate/inspect"
)

func TestStreamsAreValidAndOdd(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(12) {
		stream, plain := Generate(seed, 120_000)
		if got, err := io.ReadAll(flate.NewReader(bytes.NewReader(stream))); err != nil || !bytes.Equal(got, plain) || len(plain) < 120_000 {
			t.Fatalf("seed %d: compress/flate reads %d of %d bytes, %v", seed, len(got), len(plain), err)
		}
		var last inspect.Field
		var untilDist, blockStart int64
		for f, err := range inspect.Fields(bytes.NewReader(stream), inspect.Raw, nil) {
			if err != nil {
				t.Fatal(err)
			}
			note := func(oddity string, kind inspect.Kind, occurs bool) {
				seen[oddity] = seen[oddity] || f.Kind == kind && occurs
			}
			switch f.Kind {
			case inspect.BlockFinal:
				blockStart = f.Bit
			case inspect.LitLenCount:
				untilDist = f.Value
			case inspect.CodeLengths:
				note("a repeat from literal/length into distance lengths", f.Kind, untilDist > 0 && int64(len(f.Data)) > untilDist)
				note("a repeat of the previous zero", f.Kind, f.Symbol == 16 && f.Data[0] == 0)
				untilDist -= int64(len(f.Data))
			case inspect.Literal:
				note("a 15-bit literal", f.Kind, f.CodeWidth == 15)
			default:
				note("a 15-bit distance", inspect.Distance, f.CodeWidth == 15)
				note("distance 32768", inspect.Distance, f.Value == 32768)
				note("length 258 as symbol 284", inspect.Length, f.Value == 258 && f.Symbol == 284)
				note("length 258 as symbol 285", inspect.Length, f.Symbol == 285)
				note("an empty stored block", inspect.StoredLength, f.Value == 0)
				note("an empty fixed block", inspect.EndOfBlock, last.Kind == inspect.BlockType)
				note("an empty dynamic block", inspect.EndOfBlock, last.Kind == inspect.CodeLengths)
				note("a block of over 8 KiB", inspect.EndOfBlock, f.Bit-blockStart > 8*8<<10)
			}
			last = f
		}
	}
	for oddity, occurred := range seen {
		if !occurred {
			t.Errorf("no stream has %s", oddity)
		}
	}
	if len(seen) != 11 {
		t.Errorf("looked for %d oddities", len(seen))
	}
}
