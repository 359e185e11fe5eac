package lz77

import (
	"encoding/binary"

	"github.com/gzx/gzx/internal/entropy"
	"github.com/gzx/gzx/internal/kernel"
)

// The method Fast tries the last position with the same hash, and at a depth
// above 1 the one before that.
//
// Each token has to wait for the length of the one before, and that wait, not the
// work, sets the speed. So the data is cut into lanes that are parsed apart, and
// the kernel advances several at once.
const (
	laneCount      = 6
	laneSize       = 4 << 10 // the lanes and their window stay near the first-level cache
	minLaneSize    = 160     // below this, cutting matches short would cost too much
	minActiveLanes = 3       // with fewer, it is quicker to finish them one by one

	// With so few candidates, hashing more bytes than a match needs gives longer
	// matches; past five, too many are missed. Short data has few repeats to
	// choose from, and takes any; so does data whose literals are dear.
	fastMinLength = 4
	fastHashWidth = 5
	shortData     = 4 << 10

	fastHashBits = 15
)

// A lane is a stretch of data and the tokens so far for it.
type lane struct {
	pos, end int
	tokens   []Token // has room for a token per byte
}

func (p *Parser) parseFast(dst []Token, data []byte, pos int) []Token {
	width := fastHashWidth
	if len(data) <= shortData || hasDearLiterals(data[pos:]) {
		width = fastMinLength
	}
	p.long.prepare(len(data), width, fastHashBits+min(p.config.Depth-1, 1))
	for pos < len(data) {
		size := min(len(data)-pos, laneCount*laneSize)
		p.long.extend(data, pos+size)
		room := withRoom(&dst, size)

		var all [laneCount]lane
		lanes := all[:min(max(size/minLaneSize, 1), laneCount)]
		for i := range lanes {
			from, to := size*i/len(lanes), size*(i+1)/len(lanes)
			lanes[i] = lane{pos + from, pos + to, room[from:from:to]}
			if p.barren(&lanes[i], data) {
				lanes[i].takeLiterals(data)
			}
		}
		if kernel.Enabled {
			p.advanceLanes(lanes, data)
		}
		for i := range lanes {
			p.finishLane(&lanes[i], data)
			tokens := lanes[i].tokens
			if i > 0 {
				tokens = rejoin(&dst[len(dst)-1], tokens, data, lanes[i-1].end)
			}
			dst = append(dst, tokens...)
		}
		pos += size
	}
	return dst
}

// hasDearLiterals reports whether a sample of data has such an even mix of bytes
// that four literals cost more than a match does, as in machine code.
func hasDearLiterals(data []byte) bool {
	const samples, minStride = 1024, 32 // less data than that would notice the work
	const matchBits = 22
	if len(data) < samples*minStride {
		return false
	}
	var counts [256]uint64
	stride := (len(data)/samples - 1) | 1 // odd, so as not to keep step with words
	for i := range samples {
		counts[data[i*stride]]++
	}
	return fastMinLength*entropy.PerSymbol(counts[:]) > matchBits<<entropy.FractionBits
}

// rejoin lets a match that the end of its lane cut short, at pos, go on over the
// next lane's tokens. It returns those that are still needed.
func rejoin(last *Token, next []Token, data []byte, pos int) []Token {
	if !last.IsMatch() {
		return next
	}
	reach := matchLength(data, pos, last.Distance(), MaxLength-last.Length())
	for len(next) > 0 && next[0].Length() <= reach {
		*last += Token(next[0].Length()) // its length is in the low bits
		reach, next = reach-next[0].Length(), next[1:]
	}
	return next
}

// barren reports whether spot checks find next to no matches in a lane, as in
// data that is already compressed.
func (p *Parser) barren(l *lane, data []byte) bool {
	const stride = 37 // a prime, so as not to keep step with records
	if l.end-l.pos < 50*stride {
		return false
	}
	hits := 0
	for pos := l.pos; pos < l.end-fastHashWidth && hits < 2; pos += stride {
		from := pos - distanceTo(pos, p.long.links[uint16(pos)], p.config.Window)
		if binary.LittleEndian.Uint32(data[pos:]) == binary.LittleEndian.Uint32(data[from:]) {
			hits++
		}
	}
	return hits < 2
}

// takeLiterals finishes a fresh lane without looking for matches.
func (l *lane) takeLiterals(data []byte) {
	data = data[l.pos:l.end]
	l.pos, l.tokens = l.end, l.tokens[:len(data)]
	tokens := l.tokens
	for ; len(data) >= 4 && len(tokens) >= 4; data, tokens = data[4:], tokens[4:] {
		tokens[0], tokens[1], tokens[2], tokens[3] = Token(data[0]), Token(data[1]), Token(data[2]), Token(data[3])
	}
	for i, b := range data {
		tokens[i] = Literal(b)
	}
}

// advanceLanes takes all but the slowest lanes to within vectorSize of their ends.
func (p *Parser) advanceLanes(lanes []lane, data []byte) {
	for {
		var active [laneCount]*lane
		n := 0
		for i := range lanes {
			if lanes[i].end-lanes[i].pos >= vectorSize {
				active[n] = &lanes[i]
				n++
			}
		}
		if n < minActiveLanes {
			return
		}
		// Spare slots repeat the first lane, and write the same tokens again.
		for ; n < laneCount; n++ {
			active[n] = active[0]
		}
		if p.config.Depth == 1 {
			oneCandidateKernel(&active, data, p.long.links, p.config.Window)
		} else {
			twoCandidateKernel(&active, data, p.long.links, p.config.Window)
		}
	}
}

// finishLane parses the rest of a lane. It is the twin of both kernels.
func (p *Parser) finishLane(l *lane, data []byte) {
	tokens, links, window := l.tokens, p.long.links, p.config.Window
	data = data[:l.end]
	pos := l.pos
	for pos+p.long.width <= len(data) {
		stored := links[uint16(pos)]
		distance := distanceTo(pos, stored, window)
		if p.config.Depth > 1 {
			second := distanceTo(pos, links[stored], window)
			if matchLength(data, pos, second, vectorSize) > matchLength(data, pos, distance, vectorSize) {
				distance = second
			}
		}
		if binary.LittleEndian.Uint32(data[pos:pos+fastMinLength]) != binary.LittleEndian.Uint32(data[pos-distance:]) {
			tokens = append(tokens, Literal(data[pos]))
			pos++
			continue
		}
		length := matchLength(data, pos, distance, MaxLength)
		tokens = append(tokens, match(length, distance))
		pos += length
	}
	for _, b := range data[pos:] {
		tokens = append(tokens, Literal(b))
	}
	l.pos, l.tokens = l.end, tokens
}
