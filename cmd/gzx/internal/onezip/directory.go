package onezip

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/gzx/gzx/internal/ziplocal"
)

// The records that follow the entries, and the sizes of their fixed parts.
const (
	centralMagic, centralSize     = "PK\x01\x02", 46 // §4.3.12, one for each entry
	signatureMagic, signatureSize = "PK\x05\x05", 6  // §4.3.13
	end64Magic, end64Size         = "PK\x06\x06", 12 // §4.3.14
	locatorMagic, locatorSize     = "PK\x06\x07", 20 // §4.3.15
	endMagic, endSize             = "PK\x05\x06", 22 // §4.3.16
)

var le = binary.LittleEndian

// readDirectory reads from the end of the first entry, whose data has this CRC,
// to the end of the archive.
func readDirectory(src Source, crc uint32) error {
	listed, matches := false, false
	for {
		record, err := peek(src, endSize) // at least that one is still to come
		if err != nil {
			return err
		}
		var size uint64
		switch string(record[:len(endMagic)]) {
		case ziplocal.Magic:
			return ErrMoreEntries
		case centralMagic:
			if listed {
				return ErrMoreEntries
			}
			if record, err = peek(src, centralSize); err != nil {
				return err
			}
			listed, matches = true, le.Uint32(record[16:]) == crc
			size = centralSize + uint64(le.Uint16(record[28:])) + uint64(le.Uint16(record[30:])) + uint64(le.Uint16(record[32:]))
		case signatureMagic:
			size = signatureSize + uint64(le.Uint16(record[4:]))
		case end64Magic:
			size = end64Size + min(le.Uint64(record[4:]), math.MaxInt64)
		case locatorMagic:
			size = locatorSize
		case endMagic:
			if count := le.Uint16(record[10:]); !matches || count != 1 && count != math.MaxUint16 {
				return errDirectory
			}
			return skip(src, endSize+uint64(le.Uint16(record[20:])))
		default:
			return errDirectory
		}
		if err := skip(src, size); err != nil {
			return err
		}
	}
}

// peek returns the next n bytes. If the input ends first, it leaves it at that end.
func peek(src Source, n int) ([]byte, error) {
	next, err := src.Peek(n)
	if err == io.EOF {
		_, _ = src.Discard(len(next))
	}
	return next, cutShort(err)
}

func skip(src Source, n uint64) error { return copyN(io.Discard, src, n) }

func copyN(dst io.Writer, src Source, n uint64) error {
	_, err := io.CopyN(dst, src, int64(min(n, math.MaxInt64)))
	return cutShort(err)
}

// cutShort is for errors met where the input may not end.
func cutShort(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
