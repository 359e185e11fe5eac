package lz77

// A ladder finds the matches at one position. A single hash chain would have to
// be walked very far to reach the long ones, so it has several, on ever longer
// strings, and uses them in two ways:
//
//   - A fixed number of steps down each finds most matches, and leaves the
//     kernel no branch to mispredict.
//   - A match longer than the longest so far has to cover the byte which that
//     one fails on. Walking the chain of the widest string that ends there
//     finds the rest, nearest first.
type ladder struct {
	data   []byte
	rungs  [rungCount]rung
	window int
	// widest[n] is the widest rung whose strings have at most n+1 bytes.
	widest [vectorSize + 1]uint8

	// A match of followLength, at most vectorSize, is followed up. After one of
	// skipLength, searching resumes once resumeLength bytes of it are left.
	followLength, skipLength, resumeLength int
	// The steps of the second kind: in a search, and in a follow-up.
	shortSteps, longSteps int
}

// A rung is one set of chains, and the fixed number of steps to take down it.
type rung struct {
	links []uint16
	width int
	steps int
}

const rungCount = 4

// quickDepth is the greatest depth at which a search is mostly fixed steps, and
// skips the inside of all but short matches.
const quickDepth = 16

// newLadder prepares chains for data. A rung of width 0 is not in use.
func newLadder(data []byte, config *Config, chains *[rungCount]chains) ladder {
	l := ladder{data: data, window: config.Window, longSteps: config.Depth}
	if config.Depth <= quickDepth {
		l.rungs = [rungCount]rung{{width: 3, steps: 1}, {width: 4, steps: 1}, {width: 6, steps: 2}}
		l.skipLength, l.resumeLength, l.shortSteps = 12, 5, 2
		l.longSteps *= 4 // they have to make up for all the positions skipped
	} else {
		l.rungs = [rungCount]rung{{width: 3, steps: 2}, {width: 4, steps: 1}, {width: 6}, {width: 10}}
		l.skipLength, l.resumeLength, l.shortSteps = min(2*config.Depth+vectorSize, MaxLength), vectorSize/2, config.Depth
	}
	l.followLength = min(l.skipLength, vectorSize)
	for i := 0; i < rungCount && l.rungs[i].width != 0; i++ {
		r := &l.rungs[i]
		chains[i].prepare(len(data), r.width, chainHashBits)
		r.links = chains[i].links
		for n := r.width - 1; n < len(l.widest); n++ {
			l.widest[n] = uint8(i)
		}
	}
	return l
}

// search appends the matches at pos, measured up to vectorSize, to found. It is
// the twin of ladderKernel.
func (l *ladder) search(found []Token, pos int) []Token {
	data, longest := l.data, MinLength-1
	for i := range l.rungs {
		r, stored := &l.rungs[i], uint16(pos)
		for step := 0; step < r.steps && pos+max(r.width, longest+1) <= len(data); step++ {
			stored = r.links[stored]
			distance := distanceTo(pos, stored, l.window)
			if data[pos+longest] != data[pos+longest-distance] {
				continue
			}
			if length := matchLength(data, pos, distance, vectorSize); length > longest {
				found, longest = append(found, match(length, distance)), length
			}
		}
	}
	if len(found) == 0 {
		return found
	}
	return l.lengthen(found, pos, l.shortSteps, vectorSize)
}

// lengthen appends matches at pos that are longer than the last of found, up to
// limit, taking at most the given steps.
func (l *ladder) lengthen(found []Token, pos, steps, limit int) []Token {
	data, reach := l.data, min(l.window, pos)
	longest := found[len(found)-1].Length()
	for steps > 0 && longest < limit && pos+longest < len(data) {
		r := &l.rungs[l.widest[min(longest, vectorSize)]]
		tail := pos + longest + 1 - r.width
		for stored := uint16(tail); steps > 0; {
			steps--
			stored = r.links[stored]
			distance := int(uint16(tail-1)-stored) + 1
			if distance > reach {
				return found
			}
			if length := matchLength(data, pos, distance, limit); length > longest {
				found, longest = append(found[:min(len(found), maxMatchesAt-1)], match(length, distance)), length
				break
			}
		}
	}
	return found
}

// outlast improves inside, which has one match for each position from pos, all
// ending at the same byte. Any longer match covers that byte, so one walk down
// its chain serves all the positions.
func (l *ladder) outlast(inside []Token, pos int) {
	last := pos + len(inside) - 1
	end := last + inside[len(inside)-1].Length()
	if end == len(l.data) {
		return
	}
	l.spread(inside, pos, inside[0].Distance()) // it may have been cut at MaxLength

	r := &l.rungs[l.widest[min(end-last, vectorSize)]]
	tail := end + 1 - r.width
	stored := uint16(tail)
	for steps := l.longSteps; steps > 0 && inside[0].Length() < MaxLength; steps-- {
		stored = r.links[stored]
		distance := int(uint16(tail-1)-stored) + 1
		if distance > min(l.window, last) {
			return
		}
		l.spread(inside, pos, distance)
	}
}

// spread puts the match at distance in each place of inside where it is longer.
func (l *ladder) spread(inside []Token, pos, distance int) {
	last := len(inside) - 1
	length := matchLength(l.data, pos+last, distance, MaxLength)
	if length <= l.resumeLength {
		return
	}
	for i, token := last, match(length, distance); ; i-- {
		if byte(token) > byte(inside[i]) {
			inside[i] = token
		}
		if i == 0 || pos+i == distance || l.data[pos+i-1] != l.data[pos+i-1-distance] {
			return
		}
		if token.Length() < MaxLength {
			token++
		}
	}
}
