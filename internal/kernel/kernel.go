// Package kernel decides whether the assembly kernels run. Each has a twin in
// plain Go that gives the same result and is always compiled.
//
// The kernels are in the folders below this one. A processor may have only some
// of them, so a folder's constants say which this build has, and a kernel is
// called if both its constant and Enabled are true.
package kernel

import "sync"

// Enabled is true if the processor can run the kernels of this build.
var Enabled = supported()

// SmallCache reports whether the first-level data cache is known to have 32 KiB or less.
// Asking can be slow in a virtual machine, so it waits for the first call.
var SmallCache = sync.OnceValue(func() bool {
	size := cacheSize()
	return 0 < size && size <= 32<<10
})

// Without runs f with the twins in place of the kernels. It is for tests, and
// nothing else may be compressing or decompressing meanwhile.
func Without(f func()) {
	defer func(was bool) { Enabled = was }(Enabled)
	Enabled = false
	f()
}
