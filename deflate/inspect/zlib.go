package inspect

import (
	"hash/adler32"
	"math/bits"
)

const zlibHasDict = 1 << 5

// zlibStream reads a header, a DEFLATE stream and a checksum (RFC 1950 §2.2).
func (d *decoder) zlibStream(dict []byte) {
	method := d.number(ZlibMethod, 8)
	if method&15 != methodDeflate || method>>4 > 7 {
		d.fail("the only method is 8, DEFLATE, with a window of at most 32 KiB")
	}
	flags := d.number(ZlibFlags, 8)
	if (method<<8|flags)%31 != 0 {
		d.fail("the first two bytes must make a multiple of 31")
	}
	if flags&zlibHasDict != 0 {
		d.expect(d.bigEndian(ZlibDictID), adler32.Checksum(dict), "the stream needs the preset dictionary whose Adler-32 is %08x, and that of the one given is %08x")
	} else {
		dict = nil
	}
	d.checksum = adler32.New()
	d.stream(dict)
	d.expect(d.bigEndian(ZlibChecksum), d.checksum.Sum32(), "the stream says %08x, but the data's Adler-32 is %08x")
}

// bigEndian reads four bytes. zlib, unlike the others, puts the most significant first.
func (d *decoder) bigEndian(kind Kind) int64 {
	d.begin(kind)
	return d.end(int64(bits.ReverseBytes32(uint32(d.bits(32)))))
}
