package inflate

import "github.com/gzx/gzx/internal/adler"

// A long run of one byte, as in a disk image, is the same match over and over.
// Counting the copies of its bits is quicker than decoding each, and the whole
// run can then be written at the speed of memory.

// decodeRun decodes the next token, if that is a match at distance 1, and the
// copies of it that follow, as far as the buffers surely allow.
// There must be some output already.
func (d *decoder) decodeRun() {
	const loaded = 56 // bits
	room := min(len(d.out)-d.written, maxFastOutput)
	if d.pos+8 > len(d.in) || !d.need(loaded) {
		return
	}
	first := lookup(d.tables.litLen[:], d.tables.rootBits, d.bits)
	if d.tables.wide() {
		first = first.first()
	}
	rest := d.bits >> first.width()
	second := lookup(d.tables.dist[:], distRootBits, rest)
	if first&isLength == 0 || second&isRare != 0 || second.value(rest) != 1 {
		return
	}
	length, width := first.value(d.bits), first.width()+second.width()
	token, n := d.bits&(1<<width-1), 0
	// Take as many copies at once as a load gives, then the last ones singly.
	for _, copies := range [...]uint{loaded / width, 1} {
		mask, size := uint64(1)<<(copies*width)-1, int(copies)*length
		pattern := mask / (1<<width - 1) * token
		for n+size <= room && d.pos+8 <= len(d.in) && d.need(loaded) && d.bits&mask == pattern {
			d.take(copies * width)
			n += size
		}
	}
	d.fill(d.out[d.written-1], n)
}

// fill writes n copies of b.
func (d *decoder) fill(b byte, n int) {
	run := d.out[d.written:][:n]
	if d.summing {
		d.catchUp()
		d.sum, d.summed = adler.Repeat(d.sum, b, n), d.written+n
	}
	d.written += n
	if b == 0 || n == 0 {
		clear(run)
		return
	}
	run[0] = b
	for done := 1; done < n; {
		done += copy(run[done:], run[:min(done, 4<<10)]) // a source that stays in the cache
	}
}
