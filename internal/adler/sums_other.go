//go:build !(amd64 || arm64) || purego

package adler

const (
	hasKernel = false
	kernelRow = 1
)

func sumsKernel(_, _ []byte) (n int, plain, weighted uint64) { panic("no kernel") }
