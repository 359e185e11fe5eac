//go:build !(amd64 || arm64) || purego

package kernel

func supported() bool { return false }

func cacheSize() int { return 0 }
