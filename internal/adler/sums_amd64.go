//go:build !purego

package adler

import "golang.org/x/sys/cpu"

const (
	hasKernel = true
	kernelRow = 256
)

// Long runs and stored blocks decode so fast that only AVX-512 keeps up. The
// early processors that lower their clock for it are those without VBMI2.
var useAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX512VBMI2

// weights are each byte's place from the end of a row, less 129 to fit.
//
//lint:ignore U1000 Only the assembly uses it.
var weights = func() (w [kernelRow]int8) {
	for i := range w {
		w[i] = int8(127 - i)
	}
	return w
}()

// sumsKernel is sums for the first n bytes of data, which has from one row to
// maxPiece. It copies them to dst, unless that is empty.
func sumsKernel(dst, data []byte) (n int, plain, weighted uint64) {
	if n = len(data); useAVX512 {
		plain, weighted = sumsAVX512(dst, data)
	} else {
		n -= n % (kernelRow / 2)
		plain, weighted = sumsAVX2(dst, data[:n])
	}
	return n, plain, weighted
}

//go:noescape
func sumsAVX2(dst, data []byte) (plain, weighted uint64)

//go:noescape
func sumsAVX512(dst, data []byte) (plain, weighted uint64)
