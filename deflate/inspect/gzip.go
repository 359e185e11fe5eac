package inspect

import (
	"fmt"
	"hash/crc32"
	"io"
)

const (
	gzipMagic     = "\x1f\x8b"
	methodDeflate = 8

	gzipHasHeaderCRC = 1 << 1
	gzipHasExtra     = 1 << 2
	gzipHasName      = 1 << 3
	gzipHasComment   = 1 << 4
	gzipReserved     = 7 << 5
)

// gzipFile reads members for as long as another starts (RFC 1952 §2.2).
func (d *decoder) gzipFile() {
	for d.err == nil {
		d.gzipHeader()
		d.checksum = crc32.NewIEEE()
		d.stream(nil)
		d.expect(d.number(GzipCRC, 32), d.checksum.Sum32(), "the file says %08x, but the data's CRC-32 is %08x")
		d.expect(d.number(GzipSize, 32), uint32(d.size), "the file says %d, but the data's length is %d, modulo 2^32")

		next, err := d.in.Peek(len(gzipMagic))
		if err != io.EOF && d.err == nil {
			d.err = err
		}
		if len(next) == 0 || string(next) != gzipMagic[:len(next)] {
			d.trailingBytes()
			return
		}
	}
}

// gzipHeader reads a member's header (§2.3.1).
func (d *decoder) gzipHeader() {
	sum := crc32.NewIEEE()
	number := func(kind Kind, bytes int) int64 {
		value := d.number(kind, 8*bytes)
		for i := range bytes {
			sum.Write([]byte{byte(value >> (8 * i))})
		}
		return value
	}
	text := func(kind Kind) {
		for ended := false; !ended && d.err == nil; {
			data := d.run(kind, maxRun, true)
			sum.Write(data)
			ended = len(data) > 0 && data[len(data)-1] == 0
		}
	}

	if number(GzipMagic, 2) != 0x8b1f {
		d.fail("a member starts with the bytes 1f 8b")
	}
	if number(GzipMethod, 1) != methodDeflate {
		d.fail("the only method is 8, DEFLATE")
	}
	flags := number(GzipFlags, 1)
	if flags&gzipReserved != 0 {
		d.fail("a reserved flag is set")
	}
	number(GzipTime, 4)
	number(GzipExtraFlags, 1)
	number(GzipOS, 1)
	if flags&gzipHasExtra != 0 {
		for left := number(GzipExtraLength, 2); left > 0 && d.err == nil; {
			data := d.run(GzipExtra, left, false)
			sum.Write(data)
			left -= int64(len(data))
		}
	}
	if flags&gzipHasName != 0 {
		text(GzipName)
	}
	if flags&gzipHasComment != 0 {
		text(GzipComment)
	}
	if flags&gzipHasHeaderCRC != 0 {
		d.expect(d.number(GzipHeaderCRC, 16), sum.Sum32()&0xffff, "the file says %04x, but the header's CRC is %04x")
	}
}

// expect blames the field just read, of the value stored, unless that is actual.
// The rule is a format for the two.
func (d *decoder) expect(stored int64, actual uint32, rule string) {
	if stored != int64(actual) {
		d.fail(fmt.Sprintf(rule, stored, actual))
	}
}
