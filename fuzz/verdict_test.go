package fuzz

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/ahead"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// A recipe spells a gzip file in a few bytes, so that the fuzzer can reach long
// and valid ones. Each byte adds a piece of data, of a kind and size that it gives,
// and then ends a block or a member.
type recipe []byte

var (
	recipeText    = sample.Text(64<<10, 1)
	recipeNoise   = sample.Random(4<<10, 1)
	recipeWriters [4]*gzip.Writer
	recipeNested  []byte
)

func (r recipe) file() (file, data []byte) {
	if recipeWriters[0] == nil {
		for i, level := range []int{gzip.BestSpeed, gzip.BestSpeed, gzip.HuffmanOnly, gzip.NoCompression} {
			recipeWriters[i], _ = gzip.NewWriterLevel(nil, level)
		}
		recipeNested, _ = recipe{0x20, 0x20, 0x23, 0x20, 0x23}.file()
	}
	var packed bytes.Buffer
	var w *gzip.Writer
	for i, step := range r[:min(len(r), 100)] {
		if w == nil {
			w = recipeWriters[int(step>>2)*i%len(recipeWriters)]
			w.Reset(&packed)
		}
		size := 1 + int(step>>5)*int(step>>5)*60
		piece := recipeText[i*500:][:size]
		switch step >> 2 & 7 {
		case 4:
			piece = recipeNoise[:size]
		case 5:
			piece = make([]byte, 8*size)
		case 6:
			piece = recipeNested
		case 7:
			piece = data[len(data)-min(len(data), 20*size):][:min(len(data), size)]
		}
		// Writing to memory cannot fail.
		_, _ = w.Write(piece)
		if data = append(data, piece...); step&3 == 3 {
			_, w = w.Close(), nil
		} else if step&3 != 0 || step < 0x40 {
			_ = w.Flush()
		}
	}
	if w != nil {
		_ = w.Close()
	}
	return packed.Bytes(), data
}

func addRecipes(add func(r []byte, seed uint32)) {
	for seed := range uint32(6) {
		add(sample.Random(60, uint64(seed)), seed*7919)
		add(bytes.Repeat([]byte{0x81 | byte(seed&1)<<1}, 50), seed*104729)
	}
}

// damaged returns a copy of file with patch XORed over it at a place.
func damaged(file []byte, at int, patch []byte) []byte {
	file = bytes.Clone(file)
	for i, b := range patch[:min(len(patch), len(file))] {
		file[(at+i)%len(file)] ^= b
	}
	return file
}

// A reading is all that reading a file shows.
type reading struct {
	data   string
	err    string
	offset int64
}

func (v reading) String() string {
	return fmt.Sprintf("%d bytes from %d, then %s", len(v.data), v.offset, v.err)
}

func readingOf(src io.Reader, workers int, byWriteTo bool) (reading, error) {
	z, err := gzipx.NewReaderOptions(src, gzipx.Options{Workers: workers})
	if err != nil {
		return reading{err: err.Error()}, err
	}
	defer z.Close()
	var data bytes.Buffer
	if byWriteTo {
		_, err = z.WriteTo(&data)
	} else {
		_, err = data.ReadFrom(z)
	}
	return reading{data.String(), fmt.Sprint(err), z.InputOffset()}, err
}

// withTinyChunks runs f with workers whose sizes and timing follow from choice.
func withTinyChunks(choice uint8, f func(workers int)) {
	if runtime.GOMAXPROCS(0) < 4 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	}
	ahead.With(ahead.Tuning{ChunkSize: 512<<(choice&3) + int(choice), Patient: choice&12 != 0}, func() { f(2 + int(choice>>4&3)) })
}

// FuzzWorkers holds many workers, with tiny chunks, to what one does.
func FuzzWorkers(f *testing.F) {
	addRecipes(func(r []byte, seed uint32) {
		f.Add(r, seed, []byte{byte(seed % 3)}, uint16(seed%5), uint8(seed+7))
	})
	f.Fuzz(func(t *testing.T, r []byte, at uint32, patch []byte, cut uint16, choice uint8) {
		file, _ := recipe(r).file()
		file = damaged(file, int(at>>1), patch)
		file = file[:len(file)-min(len(file), int(cut))]
		want, _ := readingOf(bytes.NewReader(file), 1, true)
		var wantIndex, index bytes.Buffer
		wantErr := gzipx.WriteIndex(&wantIndex, bytes.NewReader(file), 4096)
		withTinyChunks(choice, func(workers int) {
			var src io.Reader = bytes.NewReader(file)
			if choice&64 != 0 {
				src = iotest.DataErrReader(iotest.HalfReader(src))
			}
			if got, _ := readingOf(src, workers, choice&128 != 0); got != want {
				t.Fatalf("%d workers give %v; one gives %v", workers, got, want)
			}
			err := gzipx.WriteIndexOptions(&index, bytes.NewReader(file), 4096, gzipx.Options{Workers: workers})
			if fmt.Sprint(err) != fmt.Sprint(wantErr) || !bytes.Equal(index.Bytes(), wantIndex.Bytes()) {
				t.Fatalf("%d workers give another index and %v; one gives %v", workers, err, wantErr)
			}
		})
	})
}

// FuzzVerdict damages a file after its index has been made and opened, most often
// near a checkpoint. The index must pass nothing that a Reader refuses, and deliver
// only bytes that are right and that a Reader delivers too. Since the command falls
// back on a Reader, that makes its verdict and bytes the same with an index or without.
func FuzzVerdict(f *testing.F) {
	addRecipes(func(r []byte, seed uint32) { f.Add(r, seed, []byte{1 << (seed % 8)}, uint8(seed+7)) })
	f.Fuzz(func(t *testing.T, r []byte, at uint32, patch []byte, choice uint8) {
		file, data := recipe(r).file()
		var index bytes.Buffer
		if err := gzipx.WriteIndex(&index, bytes.NewReader(file), 4096+int(choice)); len(file) == 0 {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		indexed, err := gzipx.Open(bytes.NewReader(file), bytes.NewReader(index.Bytes()), gzipx.Options{Workers: int(choice % 4)})
		if err != nil {
			t.Fatal(err)
		}
		place := int(at >> 2)
		if starts := checkpointBytes(index.Bytes()); at&3 != 0 {
			place = max(0, starts[place/32%len(starts)]+place%32-16)
		}
		intact := slices.Clone(file)
		copy(file, damaged(file, place, patch))

		want, wantErr := readingOf(bytes.NewReader(file), 1, true)
		withTinyChunks(choice, func(workers int) {
			if got, _ := readingOf(bytes.NewReader(file), workers, true); got != want {
				t.Fatalf("%d workers give %v; one gives %v", workers, got, want)
			}
		})
		var got bytes.Buffer
		_, err = indexed.WriteTo(&got)
		switch {
		case !bytes.HasPrefix(data, got.Bytes()) || !bytes.HasPrefix([]byte(want.data), got.Bytes()):
			t.Fatalf("the index gives %d bytes, not all right; a Reader gives %v", got.Len(), want)
		case err == nil && (wantErr != nil || got.Len() != len(data)):
			t.Fatalf("the index passes %d bytes; a Reader gives %v", got.Len(), want)
		case err != nil && (!errors.Is(err, gzipx.ErrIndex) || bytes.Equal(file, intact)):
			t.Fatalf("the index gives %v; a Reader gives %v", err, want)
		}
	})
}

// checkpointBytes returns where in the gzip file each checkpoint of an index is.
func checkpointBytes(index []byte) (starts []int) {
	const footerSize, recordSize, bitField = 24, 40, 16
	number := func(fromEnd int) int { return int(binary.LittleEndian.Uint64(index[len(index)-fromEnd:])) }
	for i := number(footerSize); i > 0; i-- {
		starts = append(starts, number(footerSize+i*recordSize-bitField)/8)
	}
	return starts
}
