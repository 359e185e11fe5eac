package lz77

import "github.com/gzx/gzx/internal/kernel/parse"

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
	parse.Ladder
	// After a match of skipLength, searching resumes once resumeLength bytes of it are left.
	skipLength, resumeLength int
	longSteps                int // of the second kind, in a follow-up
}

const rungCount = parse.RungCount

// quickDepth is the greatest depth at which a search is mostly fixed steps, and
// skips the inside of all but short matches.
const quickDepth = 16

// newLadder prepares chains for data, which may have few letters. A rung of width 0 is not in use.
func newLadder(data []byte, config *Config, few bool, chains *[rungCount]chains) ladder {
	l := ladder{Ladder: parse.Ladder{Data: data, Window: config.Window}, longSteps: config.Depth}
	if config.Depth <= quickDepth {
		l.Rungs = [rungCount]parse.Rung{{Width: 3, Steps: 1}, {Width: 4, Steps: 1}, {Width: 6, Steps: 2}}
		l.skipLength, l.resumeLength, l.ShortSteps = 12, 5, 2
		l.longSteps *= 4 // they have to make up for all the positions skipped
	} else {
		l.Rungs = [rungCount]parse.Rung{{Width: 3, Steps: 2}, {Width: 4, Steps: 1}, {Width: 6}, {Width: 10}}
		l.skipLength, l.resumeLength, l.ShortSteps = min(2*config.Depth+vectorSize, MaxLength), vectorSize/2, config.Depth
	}
	if few { // short matches never pay, and taking them would only make literals look dear
		l.Rungs = [rungCount]parse.Rung{{Width: 8, Steps: 1}, {Width: 11, Steps: 2}, {Width: MinLength}}
	}
	l.FollowLength = min(l.skipLength, vectorSize)
	for i := 0; i < rungCount && l.Rungs[i].Width != 0; i++ {
		r := &l.Rungs[i]
		chains[i].prepare(len(data), r.Width, chainHashBits, config.Window)
		r.Links = chains[i].Links
		for n := r.Width - 1; n < len(l.Widest); n++ {
			if widest := l.Rungs[l.Widest[n]].Width; widest < r.Width || widest > n+1 {
				l.Widest[n] = uint8(i)
			}
		}
	}
	return l
}

// search appends the matches at pos, measured up to vectorSize, to found. It is
// the twin of parse.Climb.
func (l *ladder) search(found []Token, pos int) []Token {
	data, longest := l.Data, MinLength-1
	for i := range l.Rungs {
		r, distance := &l.Rungs[i], 0
		for step := 0; step < r.Steps && pos+max(r.Width, longest+1) <= len(data); step++ {
			distance = follow(r.Links, pos, distance, min(l.Window, pos))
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
	return l.lengthen(found, pos, l.ShortSteps, vectorSize)
}

// lengthen appends matches at pos that are longer than the last of found, up to
// limit, taking at most the given steps.
func (l *ladder) lengthen(found []Token, pos, steps, limit int) []Token {
	data, reach := l.Data, min(l.Window, pos)
	longest := found[len(found)-1].Length()
	for steps > 0 && longest < limit && pos+longest < len(data) {
		r := &l.Rungs[l.Widest[min(longest, vectorSize)]]
		tail := pos + longest + 1 - r.Width
		if limit > vectorSize {
			tail = rarest(r, pos, tail)
		}
		for distance := 0; steps > 0; {
			if distance == reach {
				return found
			}
			steps--
			distance = follow(r.Links, tail, distance, reach)
			if length := matchLength(data, pos, distance, limit); length > longest {
				found, longest = append(found[:min(len(found), maxMatchesAt-1)], match(length, distance)), length
				break
			}
		}
	}
	return found
}

// rarest tries some positions from first to last, and returns the one whose string was
// seen longest ago. A longer match has to cover them all, and the last may be amid a run,
// as in a screenshot, where a walk would spend all its steps on the nearest other runs.
func rarest(r *parse.Rung, first, last int) int {
	best := last
	for at := last - 1; at >= first; at -= r.Width / 2 {
		if r.Links[uint16(at)] < r.Links[uint16(best)] {
			best = at
		}
	}
	return best
}

// outlast improves inside, which has one match for each position from pos, all
// ending at the same byte. Any longer match covers that byte, so one walk down
// its chain serves all the positions.
func (l *ladder) outlast(inside []Token, pos int) {
	last := pos + len(inside) - 1
	l.spread(inside, pos, inside[0].Distance()) // it may have been cut at MaxLength
	end := last + inside[len(inside)-1].Length()
	if end == len(l.Data) {
		return
	}

	r := &l.Rungs[l.Widest[min(end-last, vectorSize)]]
	tail := end + 1 - r.Width
	distance, reach := 0, min(l.Window, last)
	for steps := l.longSteps; steps > 0 && distance < reach && inside[len(inside)-1].Length() < MaxLength; steps-- {
		distance = follow(r.Links, tail, distance, reach)
		l.spread(inside, pos, distance)
	}
}

// spread puts the match at distance in each place of inside where it is longer.
func (l *ladder) spread(inside []Token, pos, distance int) {
	last := len(inside) - 1
	length := matchLength(l.Data, pos+last, distance, MaxLength)
	if length <= l.resumeLength {
		return
	}
	for i, token := last, match(length, distance); ; i-- {
		if byte(token) > byte(inside[i]) {
			inside[i] = token
		}
		if i == 0 || pos+i == distance || l.Data[pos+i-1] != l.Data[pos+i-1-distance] {
			return
		}
		if token.Length() < MaxLength {
			token++
		}
	}
}
