// Package earlystack grows the main goroutine's stack once, before the command's
// other packages are initialised.
//
// Left alone, the stack doubles several times on the way to main. Each time the
// runtime sets up a pool of stacks of the new size and reads the tables of every
// caller, and those page faults are a large part of what gzx adds to the start-up
// of a Go program.
//
// It must import nothing: packages that are ready are initialised in the order of
// their paths, which puts this one before the library's.
package earlystack

// frameSize asks for a stack of 32 KiB, the smallest that comes from no pool.
const frameSize = 16 << 10

func init() { reserve(false) }

// reserve has a large frame, which costs no memory unless it is used.
//
//go:noinline
func reserve(use bool) {
	if use {
		var frame [frameSize]byte
		keep(&frame)
	}
}

//go:noinline
func keep(*[frameSize]byte) {}
