//go:build !purego

package adler

func init() {
	if useAVX512 {
		variants["AVX2"] = func(f func()) {
			defer func() { useAVX512 = true }()
			useAVX512 = false
			f()
		}
	}
}
