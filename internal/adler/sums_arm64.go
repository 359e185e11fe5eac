//go:build !purego

package adler

const (
	hasKernel = true
	kernelRow = 64
)

// weights are each byte's place from the end of a row.
//
//lint:ignore U1000 Only the assembly uses it.
var weights = func() (w [kernelRow]uint16) {
	for i := range w {
		w[i] = uint16(kernelRow - i)
	}
	return w
}()

// sumsKernel is sums for the first n bytes of data, which has from one row to
// maxPiece. It copies them to dst, unless that is empty.
func sumsKernel(dst, data []byte) (n int, plain, weighted uint64) {
	n = min(len(data)/kernelRow, 256) * kernelRow // or a column would overflow
	plain, weighted = sumsNEON(dst, data[:n])
	return n, plain, weighted
}

//go:noescape
func sumsNEON(dst, data []byte) (plain, weighted uint64)
