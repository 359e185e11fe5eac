package inflate

import "github.com/gzx/gzx/internal/format"

// decodeCarefully decodes tokens with every check (RFC 1951 §3.2.3), and asks
// for no byte that it does not need. A token's bits are consumed only once all
// of them are at hand and its output fits, so it can stop anywhere and go on
// later. If justOne is set it stops after one token.
func (d *decoder) decodeCarefully(justOne bool) outcome {
	table, rootBits, paired := d.tables.litLen[:], d.tables.rootBits, d.tables.wide()
	for {
		e := lookup(table, rootBits, d.bits)
		if paired {
			e = e.first()
		}
		switch {
		case e.width() > d.count:
			// Missing bits read as zeros, so e may be wrong; but a codeword
			// that lay within the bits held would have been found.
			if !d.load() {
				return needInput
			}
			continue
		case e&isLength != 0:
			if result := d.decodeMatch(e); result != advanced {
				return result
			}
		case e.is(endOfBlock):
			d.take(e.width())
			return blockEnded
		case e.is(invalid):
			return d.fail(format.BadLitLenSymbol, d.position())
		case d.written == len(d.out):
			return needRoom
		default:
			d.out[d.written] = byte(e.literals())
			d.written++
			d.take(e.width())
		}
		if justOne {
			return advanced
		}
	}
}

// decodeMatch finishes the match that starts with the entry lengthEntry.
func (d *decoder) decodeMatch(lengthEntry entry) outcome {
	skip := lengthEntry.width()
	e := lookup(d.tables.dist[:], distRootBits, d.bits>>skip)
	for skip+e.width() > d.count {
		if !d.load() {
			return needInput
		}
		e = lookup(d.tables.dist[:], distRootBits, d.bits>>skip)
	}
	length, distance := lengthEntry.value(d.bits), e.value(d.bits>>skip)
	switch {
	case e.is(invalid):
		return d.fail(format.BadDistSymbol, d.position()+int64(skip))
	case distance > d.written:
		return d.fail(format.DistanceTooFar, d.position()+int64(skip))
	case length > len(d.out)-d.written:
		return needRoom
	}
	d.bits >>= (skip + e.width()) & 63
	d.count -= skip + e.width()
	copyMatch(d.out, d.written, length, distance)
	d.written += length
	return advanced
}

// copyMatch writes a match at out[at:]. Most fit in one move. Where one overlaps
// itself, each pass doubles the stretch that can be copied.
func copyMatch(out []byte, at, length, distance int) {
	if length <= min(distance, 16) && at+16 <= len(out) {
		piece := [16]byte(out[at-distance:])
		*(*[16]byte)(out[at:]) = piece
		return
	}
	for from, end := at-distance, at+length; at < end; {
		at += copy(out[at:end], out[from:at])
	}
}
