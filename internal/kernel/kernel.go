// Package kernel decides whether the assembly kernels run. Each has a twin in
// plain Go that gives the same result and is always compiled.
package kernel

// Enabled is true if this build has kernels and the processor can run them.
var Enabled = supported()

// Without runs f with the twins in place of the kernels. It is for tests, and
// nothing else may be compressing or decompressing meanwhile.
func Without(f func()) {
	defer func(was bool) { Enabled = was }(Enabled)
	Enabled = false
	f()
}
