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

	shortSteps, longSteps int // of the second kind, below vectorSize and from there on
	// After a match of skipLength, searching resumes once resumeLength are left.
	skipLength, resumeLength int
}

// A rung is one set of chains, and the fixed number of steps to take down it.
type rung struct {
	links []uint16
	width int
	steps int
}

const rungCount = 4

// quickDepth is the greatest depth at which a search relies on fixed steps.
const quickDepth = 16

func newLadder(data []byte, config *Config, chains *[rungCount]chains) ladder {
	l := ladder{data: data, window: config.Window, longSteps: config.Depth}
	if config.Depth <= quickDepth {
		l.rungs = [rungCount]rung{{width: 3, steps: 1}, {width: 4, steps: 2}, {width: 6, steps: 2}, {width: 10, steps: 2}}
		l.skipLength, l.resumeLength = vectorSize, vectorSize/2
	} else {
		l.rungs = [rungCount]rung{{width: 3, steps: 2}, {width: 4, steps: 1}, {width: 6}, {width: 10}}
		l.shortSteps = config.Depth
		l.skipLength, l.resumeLength = MaxLength, vectorSize-1
	}
	for i := range l.rungs {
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
