// Package kernel decides whether the assembly kernels run. Each has a twin in
// plain Go that gives the same result and is always compiled.
package kernel

// Enabled is true if this build has kernels and the processor can run them.
// Tests turn it off to reach the twins.
var Enabled = supported()
