//go:build !amd64 || purego

package kernel

func supported() bool { return false }
