//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// The kernels also use LZCNT, which every processor with BMI2 has.
func supported() bool {
	return cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT
}
