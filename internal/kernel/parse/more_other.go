//go:build !amd64 || purego

package parse

// This build lacks these kernels, which keeps the functions from being called.
const HasSample, HasClimb, HasCost = false, false, false

const missing = "parse: this build lacks the kernel"

func Sample(*Words, *[256]uint8, []byte, int) (int, int)                              { panic(missing) }
func Climb(*Ladder, *uint32, []uint8, int, int, int) (int, int)                       { panic(missing) }
func Cost(*PathPrices, *uint32, *uint32, []byte, []uint8, *uint32, int, int, int) int { panic(missing) }
