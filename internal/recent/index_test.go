package recent

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/lz77"
)

// FuzzParse cuts data into messages, some of them skipped, and checks that each
// one's tokens stay within the window and stand for it.
func FuzzParse(f *testing.F) {
	f.Add(uint16(0), []byte{1, 2, 3, 20, 0, 4, 5, 30}, sample.Text(1500, 1))
	f.Add(uint16(0xffff), []byte{1, 63, 200, 30, 9, 63}, bytes.Repeat([]byte("ab"), 300))
	f.Add(uint16(0x55f5), []byte{7, 63, 63, 255, 255, 255, 255, 63, 63, 17}, sample.Mixed(9000, 1))
	f.Fuzz(func(t *testing.T, settings uint16, cuts, text []byte) {
		bits := func(first, count int) int { return int(settings) >> first & (1<<count - 1) }
		effort := Effort{Size: Size(bits(0, 2)), GrowAt: 100 * bits(2, 2), Retries: bits(4, 3), Lazy: bits(7, 3), Crowded: uint16(bits(10, 3) << 12)}
		window := 256 << bits(13, 3)
		text = append(text, 0)
		data := []byte{0} // there is always some history
		var x Index
		defer x.Reset()
		for _, cut := range cuts[:min(len(cuts), 16)] {
			size := 1 + (MaxMessage-1)*int(cut%64)*int(cut%64)/(63*63)
			if cut >= 192 {
				size *= 5
			}
			data = slices.Clone(data[max(0, len(data)-window):])
			start := len(data)
			for len(data) < start+size {
				data = append(data, text[:min(len(text), start+size-len(data))]...)
			}
			if cut >= 192 {
				x.Skip(size)
				continue
			}
			tokens := x.Parse(nil, slices.Clip(data), start, window, &effort)
			got, err := lz77.Expand(data[:start:start], tokens)
			if err != nil || !bytes.Equal(got, data) || slices.ContainsFunc(tokens, func(t lz77.Token) bool { return t.Distance() > window }) {
				t.Fatalf("%d bytes after %d: %s, %v", size, start, lz77.Format(tokens), err)
			}
		}
	})
}
