package kernel_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/streamgen"
	"github.com/gzx/gzx/zlibx"
)

var (
	inputs    = flag.Int("inputs", 6000, "how many inputs TestKernelsMatchTwins tries; a tenth with -short")
	firstSeed = flag.Uint64("seed", 0, "the first of its seeds, each of which gives 20 inputs")
)

// stock has data of many kinds, from which inputs are cut.
var stock = sync.OnceValue(func() []byte {
	const n = 32 << 10
	return slices.Concat(sample.Mixed(4*n, 1), sample.Text(n, 1), sample.Log(n, 1), sample.Random(n/2, 1),
		sample.Letters(n/2, "0123456789abcdefghijklmnopqrstuvwxyz", 1), make([]byte, n/2), sample.Mixed(n, 2))
})

// generate splices pieces of the stock and of its own output. Most results are short.
func generate(rng *rand.Rand) []byte {
	size := rng.IntN(2 << 10)
	if rng.IntN(16) == 0 {
		size = rng.IntN(4 << 10 << rng.IntN(6))
	}
	var data []byte
	for len(data) < size {
		from := stock()
		if len(data) > 0 && rng.IntN(3) == 0 {
			from = data
		}
		piece := from[rng.IntN(len(from)):]
		data = append(data, piece[:min(len(piece), 1+rng.IntN(size))]...)
	}
	return data[:size]
}

// both runs f with the kernels and with the twins, and wants the same from each.
func both(t *testing.T, seed uint64, what string, f func() ([]byte, error)) ([]byte, error) {
	got, err := f()
	kernel.Without(func() {
		if want, wantErr := f(); !bytes.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("seed %d, %s: the kernels give %d bytes and %v, the twins %d and %v", seed, what, len(got), err, len(want), wantErr)
		}
	})
	return got, err
}

// inputsPerSeed are some data, and damaged copies of its stream.
const inputsPerSeed = 20

func compareOn(t *testing.T, seed uint64) {
	rng := rand.New(rand.NewPCG(seed, 1951))
	data, level := generate(rng), []int{zlibx.HuffmanOnly, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9}[rng.IntN(11)]
	stream, err := both(t, seed, "Compress", func() ([]byte, error) { return zlibx.Compress(nil, data, level) })
	decompress := func(stream []byte) ([]byte, error) {
		room := len(data) + rng.IntN(2)*1000
		return both(t, seed, "Decompress", func() ([]byte, error) { return zlibx.Decompress(make([]byte, 0, room), stream, room) })
	}
	if got, decodeErr := decompress(stream); err != nil || decodeErr != nil || !bytes.Equal(got, data) {
		t.Fatalf("seed %d: no round trip: %v, %v", seed, err, decodeErr)
	}
	const header = 2
	if seed%8 == 0 {
		body, _ := streamgen.Generate(seed, len(data))
		stream = append(stream[:header], body...)
	}
	for range inputsPerSeed - 1 {
		damaged := slices.Clone(stream)
		for range 1 + rng.IntN(3) {
			damaged[header+rng.IntN(len(damaged)-header)] ^= 1 << rng.IntN(8)
		}
		if rng.IntN(8) == 0 {
			damaged = damaged[:rng.IntN(len(damaged))]
		}
		decompress(damaged)
	}
}

// TestKernelsMatchTwins stands in for fuzzing under qemu, where that cannot start
// its workers. The kernels' own packages test them between unreadable pages.
func TestKernelsMatchTwins(t *testing.T) {
	if !kernel.Enabled {
		t.Skip("no kernels")
	}
	seeds := uint64(*inputs / inputsPerSeed)
	if testing.Short() {
		seeds /= 10
	}
	for i := range seeds {
		compareOn(t, *firstSeed+i)
	}
	t.Log(seeds*inputsPerSeed, "inputs")
}
