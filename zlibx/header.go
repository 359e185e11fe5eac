package zlibx

import (
	"cmp"
	"encoding/binary"
	"math/bits"

	"github.com/gzx/gzx/internal/adler"
	"github.com/gzx/gzx/internal/format"
)

// The layout of a stream (RFC 1950 §2.2). Its numbers are big-endian.
const (
	headerSize    = 2
	checksumSize  = 4
	methodDeflate = 8
	flagDict      = 1 << 5
	// The header's two bytes make a multiple of this.
	headerModulus = 31
)

// appendHeader appends the header of a stream. A nil dict means none.
func appendHeader(dst []byte, level, windowSize int, dict []byte) []byte {
	var effort uint16 // FLEVEL
	switch {
	case level == DefaultCompression || level == 6:
		effort = 2
	case level > 6:
		effort = 3
	case level > BestSpeed:
		effort = 1
	}
	windowBits := uint16(bits.TrailingZeros(uint(cmp.Or(windowSize, format.WindowSize))))
	header := (windowBits-8)<<12 | methodDeflate<<8 | effort<<6
	if dict != nil {
		header |= flagDict
	}
	dst = binary.BigEndian.AppendUint16(dst, header+headerModulus-header%headerModulus)
	if dict != nil {
		dst = binary.BigEndian.AppendUint32(dst, adler.Checksum(dict))
	}
	return dst
}

// parseHeader checks a header, and reports whether a dictionary's checksum follows.
func parseHeader(b []byte) (hasDict bool, err error) {
	header := binary.BigEndian.Uint16(b)
	if header>>8&15 != methodDeflate || header>>12 > 7 || header%headerModulus != 0 {
		return false, ErrHeader
	}
	return header&flagDict != 0, nil
}
