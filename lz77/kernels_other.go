//go:build !amd64 || purego

package lz77

// This build has no kernels, and kernel.Enabled keeps these from being called.

func linkKernel(*chains, []uint16, []byte)                             { panic(noKernels) }
func tallyKernel(*Histogram, *distTally, []Token)                      { panic(noKernels) }
func ladderKernel(*ladder, []Token, []uint8, int, int, int) (int, int) { panic(noKernels) }
func costKernel(*pathFinder, []byte, []uint8, []Token, int, int) int   { panic(noKernels) }
func oneCandidateKernel(*[laneCount]*lane, []byte, []uint16, int)      { panic(noKernels) }
func twoCandidateKernel(*[laneCount]*lane, []byte, []uint16, int)      { panic(noKernels) }
func lazyKernel(*chainSearch, []Token, int, int, int) (int, int)       { panic(noKernels) }

func prepareKernels() {}

const noKernels = "lz77: this build has no kernels"
