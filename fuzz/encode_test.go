package fuzz

import (
	"bytes"
	"cmp"
	"compress/flate"
	"io"
	"slices"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// material is what an encoder's script copies from, so that a short input can
// make long data.
var material = slices.Concat(sample.Mixed(100_000, 1), sample.Text(30_000, 2), sample.Log(30_000, 3),
	sample.Flipping(80_000, 4), sample.Random(40_000, 5), sample.Flipping(15_000, 6), sample.Letters(120_000, "ACGT", 7), sample.Flipping(105_000, 8))

// perform runs a script on w, two bytes a step, and returns the data and the
// stream since the last Reset. Each write is split into pieces of at most limit.
func perform(w *deflate.Writer, script, text []byte, budget, limit int) (data, stream []byte) {
	var out bytes.Buffer
	w.Reset(&out)
	for step := range slices.Chunk(script, 2) {
		op, arg := step[0], int(step[len(step)-1])
		var p []byte
		switch op % 8 {
		case 0:
			must(0, w.Flush())
		case 1:
			out.Reset()
			w.Reset(&out)
			data = nil
		case 2, 3:
			p = text[arg*len(text)/256:]
		case 4:
			p = bytes.Repeat(text[:min(len(text), 1+int(op/8))], arg)
		case 5: // what has been written before
			p = data[arg*len(data)/256:]
		default:
			p = material[arg*1000:]
			p = p[:min(len(p), 1<<(op/8%19)+arg)]
		}
		p = p[:min(len(p), budget)]
		budget -= len(p)
		for piece := range slices.Chunk(p, limit) {
			must(w.Write(piece))
		}
		data = append(data, p...)
	}
	must(0, w.Close())
	return data, out.Bytes()
}

// FuzzEncode runs any sequence of Write, Flush and Reset at any settings.
func FuzzEncode(f *testing.F) {
	for level := range byte(15) {
		f.Add(level, uint16(level)*4099, []byte("\x02\x00\x00\x00\x66\x10\x0c\xff\x05\x20\x01\x00\x56\xd0\x05\x00"), sample.Text(300, 1))
		f.Add(level, uint16(0), []byte("\x96\x00\x05\x00\x8e\x80"), []byte{})
		f.Add(level, uint16(0), []byte("\x7e\xa0\x76\xf2\x6e\x70\x05\xc0\x7e\xff"), []byte{}) // kinds that flip
		f.Add(level, uint16(0), []byte("\x96\xff\x05\xe0"), []byte{})                         // DNA, and then some of it again
	}
	f.Fuzz(func(t *testing.T, levelByte byte, settings uint16, script, text []byte) {
		level := int(levelByte%15) + deflate.HuffmanOnly
		opts := deflate.Options{Rsyncable: settings&1 != 0}
		if settings&2 != 0 {
			opts.Strategy = deflate.Strategy(settings >> 8 % 4)
		}
		if settings&4 != 0 {
			opts.WindowSize = 256 << (settings >> 10 % 8)
		}
		if settings&8 != 0 {
			opts.Dict = text
		}
		budget := 20_000
		if settings&0x30 == 0 && level <= 6 {
			budget = 560_000 // into the next chunk
		} else if settings&0x30 == 0 && level <= 10 {
			budget = 100_000 // long enough for regions
		}
		script = script[:min(len(script), 64)]
		data, stream := perform(must(deflate.NewWriterOptions(nil, level, opts)), script, text, budget, budget)
		if got, err := io.ReadAll(flate.NewReaderDict(bytes.NewReader(stream), opts.Dict)); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("compress/flate reads %d of %d bytes, %v", len(got), len(data), err)
		}
		checkStrict(t, stream, level, opts)

		opts.Workers = 2
		kernel.Without(func() {
			if _, again := perform(must(deflate.NewWriterOptions(nil, level, opts)), script, text, budget, 1000); !bytes.Equal(again, stream) {
				t.Fatal("two workers, short writes and no kernels give other bytes")
			}
		})
	})
}

// checkStrict sees that a stream keeps to its options, and that each of its codes
// is complete and has at least two codewords.
func checkStrict(t *testing.T, stream []byte, level int, opts deflate.Options) {
	reach := int64(cmp.Or(opts.WindowSize, format.WindowSize))
	switch {
	case level == deflate.HuffmanOnly || opts.Strategy == deflate.StrategyHuffman:
		reach = 0
	case opts.Strategy == deflate.StrategyRLE:
		reach = 1
	}
	var lengths []uint8
	var litLenCount int64
	for f, err := range inspect.Fields(bytes.NewReader(stream), inspect.Raw, opts.Dict) {
		switch {
		case err != nil:
			t.Fatal(err)
		case f.Kind == inspect.Trailing, f.Kind == inspect.Distance && f.Value > reach,
			f.Kind == inspect.BlockType && (level == 0 && f.Value != format.BlockStored || opts.Strategy == deflate.StrategyFixed && f.Value == format.BlockDynamic):
			t.Fatalf("%v at bit %d: %s", f.Kind, f.Bit, f.Meaning())
		case f.Kind == inspect.LitLenCount:
			litLenCount = f.Value
		case f.Kind == inspect.CodeLengths:
			lengths = append(lengths, f.Data...)
		case lengths != nil:
			for _, code := range [][]uint8{lengths[:litLenCount], lengths[litLenCount:]} {
				if len(code)-bytes.Count(code, []byte{0}) < 2 || huffman.Validate(code) != nil {
					t.Fatalf("an incomplete code before bit %d: %v", f.Bit, code)
				}
			}
			lengths = nil
		}
	}
}
