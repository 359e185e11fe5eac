package adler

import (
	"bytes"
	"fmt"
	"hash/adler32"
	"testing"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/testkit/guard"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// variants are the ways to run a function: with each kernel, and with the twin.
var variants = map[string]func(func()){"kernel": func(f func()) { f() }, "twin": kernel.Without}

// wantStandard sums data in two calls, copies it to room in two more, and
// compares with the standard library.
func wantStandard(t *testing.T, room, data []byte, cut int) {
	t.Helper()
	want := adler32.Checksum(data)
	for name, run := range variants {
		run(func() {
			if got := Update(Checksum(data[:cut]), data[cut:]); got != want {
				t.Fatalf("%s, %d bytes cut at %d: got %08x, want %08x", name, len(data), cut, got, want)
			}
			clear(room)
			if got := Copy(Copy(Initial, room, data[:cut]), room[cut:], data[cut:]); got != want || !bytes.Equal(room, data) {
				t.Fatalf("%s, %d bytes cut at %d: Copy gives %08x, want %08x and a true copy", name, len(data), cut, got, want)
			}
		})
	}
}

func TestEveryLengthInsideItsBuffer(t *testing.T) {
	for _, side := range guard.Sides {
		data, room := guard.Copy(t, side, sample.Random(1100, 1)), guard.Copy(t, side, make([]byte, 1100))
		for n := range len(data) + 1 {
			wantStandard(t, room[:n], data[:n], 0)
			wantStandard(t, room[n:], data[n:], n%2*(len(data)-n)/3)
		}
	}
}

func TestCopyLeavesItsNeighbours(t *testing.T) {
	data := bytes.Repeat([]byte{1}, 600)
	for start := range 70 {
		for n := 250; n < len(data); n += 1 + start {
			room := make([]byte, 1000)
			if Copy(Initial, room[start:], data[:n]); bytes.Count(room, data[:1]) != n || !bytes.Equal(room[start:][:n], data[:n]) {
				t.Fatalf("%d bytes to offset %d: others were written", n, start)
			}
		}
	}
}

// Lanes come closest to overflowing when every byte is 255, or only those whose
// weights have one sign.
func TestLargestSums(t *testing.T) {
	for _, stripe := range []int{1, 64, 128, 4 * maxPiece} {
		data := bytes.Repeat([]byte{255}, 2*maxPiece+1000)
		for i := range data {
			data[i] *= byte(1 - i/stripe%2)
		}
		wantStandard(t, make([]byte, len(data)), data, 0)
		wantStandard(t, make([]byte, len(data)), data, stripe%len(data))
	}
}

func TestRepeat(t *testing.T) {
	for _, n := range []int{0, 1, 258, modulus - 1, modulus, modulus + 1, 300_000} {
		for _, b := range []byte{0, 1, 255} {
			want := adler32.Checksum(append([]byte("start"), bytes.Repeat([]byte{b}, n)...))
			if got := Repeat(Checksum([]byte("start")), b, n); got != want {
				t.Errorf("%d times %d: got %08x, want %08x", n, b, got, want)
			}
		}
	}
}

func FuzzUpdate(f *testing.F) {
	f.Add(sample.Random(700, 1), uint8(200), uint(300))
	f.Fuzz(func(t *testing.T, piece []byte, repeats uint8, cut uint) {
		data := bytes.Repeat(piece, 1+int(repeats))
		wantStandard(t, make([]byte, len(data)), data, int(cut%uint(len(data)+1)))
	})
}

func BenchmarkUpdate(b *testing.B) {
	for _, size := range []int{1000, 32 << 10, 256 << 10, 4 << 20} {
		data := sample.Random(size, 1)
		for name, run := range variants {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				b.SetBytes(int64(size))
				run(func() {
					for b.Loop() {
						Checksum(data)
					}
				})
			})
		}
	}
}

// BenchmarkCopy copies in pieces like those of stored blocks.
func BenchmarkCopy(b *testing.B) {
	const size, piece = 2 << 20, 32<<10 - 5
	data, room := sample.Random(size, 1), make([]byte, size)
	for name, move := range map[string]func(dst, src []byte){
		"bare":   func(dst, src []byte) { copy(dst, src) },
		"summed": func(dst, src []byte) { Copy(Initial, dst, src) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(size / (piece + 5) * piece)
			for b.Loop() {
				for i := range size / (piece + 5) {
					move(room[i*piece:], data[i*(piece+5)+5:][:piece])
				}
			}
		})
	}
}
