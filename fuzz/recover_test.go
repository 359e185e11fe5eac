package fuzz

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/lz77"
)

// A meteredFile counts the bytes read from it.
type meteredFile struct {
	*bytes.Reader
	read int
}

func (f *meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.Reader.ReadAt(p, offset)
	f.read += n
	return n, err
}

// FuzzRecover writes any bytes over a file, or with an empty recipe, takes them for
// the file. blank adds pages of zeros or ones.
func FuzzRecover(f *testing.F) {
	addRecipes(func(r []byte, seed uint32) {
		f.Add(r, seed, sample.Random(int(seed%900), 1), uint16(seed%3*99), uint8(seed))
		file, _ := recipe(r[:9]).file()
		f.Add([]byte{}, seed, file, uint16(0), uint8(0))
	})
	f.Fuzz(func(t *testing.T, r []byte, at uint32, patch []byte, cut uint16, choice uint8) {
		file, data := recipe(r).file()
		var index gzipx.SizedReaderAt
		if packed := new(bytes.Buffer); choice&1 != 0 && gzipx.WriteIndex(packed, bytes.NewReader(file), 4096) == nil {
			index = bytes.NewReader(packed.Bytes())
		}
		if choice&6 == 6 {
			patch = slices.Concat(patch, bytes.Repeat([]byte{-(choice >> 3 & 1)}, 8200))
		}
		place := int(at>>1) % (len(file) + 1)
		file = slices.Concat(file[:place], patch, file[min(len(file), place+len(patch)):])
		file = file[:len(file)-min(len(file), int(cut))]

		var out bytes.Buffer
		var stretches []gzipx.Stretch
		metered := &meteredFile{Reader: bytes.NewReader(file)}
		err := gzipx.Recover(&out, metered, index, gzipx.Options{}, func(s gzipx.Stretch) { stretches = append(stretches, s) })
		if errors.Is(err, gzipx.ErrIndex) && index != nil && out.Len() == 0 {
			return
		}
		z, soundErr := gzipx.NewReader(bytes.NewReader(file))
		var plain []byte
		if soundErr == nil {
			if plain, soundErr = io.ReadAll(z); z.MissingEndMarker() {
				soundErr = io.ErrUnexpectedEOF
			}
		}
		if err != nil && err != gzipx.ErrDamaged || err == nil && (soundErr != nil || !bytes.Equal(out.Bytes(), plain)) || err != nil && soundErr == nil && !z.IsBGZF() && !bytes.Contains(file, []byte("BC\x02\x00")) {
			t.Fatalf("Recover gives %d bytes and %v; a Reader %d and %v", out.Len(), err, len(plain), soundErr)
		}
		// Each run costs a few reads of a page, and takes at least 20 bytes.
		if metered.read > 1500*len(file)+1<<16 || out.Len() > 2*1032*len(file)+len(data) {
			t.Fatalf("%d bytes were read and %d written for a file of %d", metered.read, out.Len(), len(file))
		}
		var offset int64
		for _, s := range stretches {
			part := out.Bytes()[s.Offset:][:s.Size]
			// The patch, or a file nested in the data, may be sound and have data of its own.
			foreign := s.InputOffset < int64(place+len(patch)) && s.InputOffset+s.InputSize > int64(place) || bytes.Contains(data, recipeNested)
			if s.Offset != offset || s.Condition == gzipx.Lost && len(bytes.Trim(part, "?")) > 0 || s.Condition == gzipx.Checked && !foreign && !bytes.Contains(data, part) {
				t.Fatalf("%+v is wrong, in %+v", s, stretches)
			}
			offset += s.Size
		}
		if offset != int64(out.Len()) {
			t.Fatalf("%d bytes were written for %+v", out.Len(), stretches)
		}
	})
}

// BenchmarkRecover runs the inputs that are made to slow recovery, at two sizes.
func BenchmarkRecover(b *testing.B) {
	var dynamic bytes.Buffer
	_ = deflate.NewBlockWriter(&dynamic).WriteBlock(lz77.Tokenize(sample.Text(30, 1)), deflate.Dynamic, true)
	header := dynamic.Bytes()[:dynamic.Len()-8]
	empty, _ := gzipx.Compress(nil, nil, 6)
	for _, c := range []struct {
		name string
		unit []byte
	}{
		{"noise", sample.Random(1<<20, 1)},
		{"zeros", []byte{0}},
		{"block headers", header},
		{"stored headers", []byte("\x00\x00\x00\xff\xff\x00\x00\x00\xff\xff\x07")},
		{"endless names", []byte("\x1f\x8b\x08\x08")},
		{"members apart", slices.Concat(empty, empty, []byte("x"))},
		{"wrong trailers", slices.Concat(empty[:len(empty)-1], []byte("x"))},
	} {
		for _, size := range []int{1 << 20, 4 << 20} {
			file := bytes.Repeat(c.unit, size/len(c.unit))
			b.Run(fmt.Sprint(c.name, "/", size>>20, "MiB"), func(b *testing.B) {
				b.SetBytes(int64(len(file)))
				for b.Loop() {
					if err := gzipx.Recover(io.Discard, bytes.NewReader(file), nil, gzipx.Options{}, nil); err != gzipx.ErrDamaged {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
