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
func hasLZCNT() bool {
	_, _, features := cpuid(0x80000001) // every amd64 processor has this leaf
	return features&(1<<5) != 0
}

// cacheSize returns the bytes of the first-level data cache, or 0 if they are not known.
func cacheSize() int {
	if !supported() { // the leaves may be missing
		return 0
	}
	if _, _, c := cpuid(0x80000005); c>>24 != 0 { // AMD's, in KiB
		return int(c >> 24 << 10)
	}
	const firstLevelData = 1<<5 | 1
	a, b, sets := cpuid(4) // Intel's, with each number less 1
	if a&0xff != firstLevelData {
		return 0
	}
	ways, partitions, line := b>>22+1, b>>12&0x3ff+1, b&0xfff+1
	return int(ways * partitions * line * (sets + 1))
}

func cpuid(leaf uint32) (a, b, c uint32)
