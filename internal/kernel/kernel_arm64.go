//go:build !purego

package kernel

// The kernels use only ARMv8.0 with NEON, which Go itself needs.
func supported() bool { return true }

func cacheSize() int { return 0 }
