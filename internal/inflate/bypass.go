package inflate

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/format"
)

// Output goes through the buffer only so that matches can refer to it. Stored bytes
// with a whole window of stored bytes after them never will be, so they can go
// straight from the input to the caller.

// leastBypass is the least output for which looking ahead pays.
const leastBypass = 4 << 10

// canBypass reports whether the next n bytes of output are such bytes.
func (z *Stream) canBypass(n int) bool {
	if z.phase != storedBytes || n < leastBypass || z.src.Lender() != nil {
		return false
	}
	const headerSize = 5 // after a stored block: a byte for BFINAL and BTYPE, then LEN and NLEN
	in, size, final := z.src.View(), z.storedLeft, z.final
	for n += format.WindowSize; min(size, len(in)) < n; {
		if final || len(in) < size+headerSize || in[size]>>1&3 != format.BlockStored {
			return false
		}
		header := in[size:]
		n, in = n-size, header[headerSize:]
		if final, size = header[0]&1 == 1, int(binary.LittleEndian.Uint16(header[1:])); size == 0 {
			return false // a flush, at which a piece ends
		}
	}
	return true
}
