//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// supported asks for every extension by itself. Real processors have them in
// generations, but a virtual machine may offer any subset.
func supported() bool {
	x := &cpu.X86
	return x.HasSSE3 && x.HasSSSE3 && x.HasSSE41 && x.HasSSE42 && x.HasAVX && x.HasAVX2 &&
		x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT && hasLZCNT()
}

// hasLZCNT asks the processor, since package cpu does not. One that lacks LZCNT
// runs it as BSR, and so gives wrong results instead of a fault.
func hasLZCNT() bool
