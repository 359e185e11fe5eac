package lz77

import (
	"slices"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// Each token has to wait for the length of the one before, and that wait, not the
// work, sets the speed of a parser. So the kernels parse many lanes of the data
// at once, each from a guess that a token starts where the lane does.
//
// The guess need not be right. Two parses of the same data soon take a step from
// the same byte, and from there on they agree. So the tokens are exactly those of
// search.parse.
type lanes struct {
	first, now [parse.MaxLanes]parse.Lane // each as it began, and as it is
	count      int
	tokens     []Token
}

const (
	// laneSlack is the room for tokens past a lane's end.
	laneSlack = parse.MaxStride
	// Shorter lanes would spend too much on falling into step.
	minLaneSize    = 160
	minLaneToHalve = 3 << 10
)

// parse is s.parse.
func (l *lanes) parse(s *search, dst []Token, pos, end int) ([]Token, int) {
	start, size := pos, min(end, len(s.Data)-2*vectorSize-maxDelay)-pos
	if !parse.HasAdvance || !kernel.Enabled || size <= 0 {
		dst, pos = s.hurry(dst, pos, end)
		return s.parse(dst, pos, end)
	}
	room := withRoom(&l.tokens, size+parse.MaxLanes*laneSlack)
	if parse.HasSprint && s.Depth == 0 && s.Stride == 1 {
		l.divide(start, size, parse.SprintLanes, 0)
		l.sprint(s, room)
	} else {
		l.divide(start, size, parse.MaxLanes, laneSlack)
		rounds := 1 + 1<<16/(1+s.Depth) // assembly cannot be preempted
		for parse.Advance((*parse.Search)(s), l.now[:l.count], (*uint32)(&room[0]), rounds) {
		}
	}
	for i, lane := range l.now[:l.count] {
		first := &l.first[i]
		dst, pos = s.hurry(dst, pos, first.Pos)
		dst, pos = s.join(dst, pos, end, room[first.N:lane.N], first.Pos, lane.Pos)
	}
	dst, pos = s.hurry(dst, pos, end)
	return s.parse(dst, pos, end)
}

// divide cuts size bytes from start into up to count lanes, with slack between
// their tokens.
func (l *lanes) divide(start, size, count, slack int) {
	l.count = min(max(size/minLaneSize, 1), count)
	for i := range l.count {
		from, to := size*i/l.count, size*(i+1)/l.count
		l.first[i] = parse.Lane{Pos: start + from, End: start + to, N: from + i*slack}
		l.now[i] = l.first[i]
	}
}

// sprint takes all but the slowest lane to their ends, with the kernel for the
// method Fast. It takes six lanes, even if some are idle.
func (l *lanes) sprint(s *search, room []Token) {
	for {
		var active [parse.SprintLanes]*parse.Lane
		n, longest := 0, 0
		for i := range l.count {
			if l.left(i) > 0 {
				active[n] = &l.now[i]
				n++
			}
			if l.left(i) > l.left(longest) {
				longest = i
			}
		}
		if n < len(active) && l.count < len(l.now) && l.left(longest) >= minLaneToHalve {
			l.halve(longest)
			continue
		}
		if n < 2 {
			break
		}
		// Spare slots repeat the first lane, and write the same tokens again.
		for ; n < len(active); n++ {
			active[n] = active[0]
		}
		parse.Sprint((*parse.Search)(s), &active, (*uint32)(&room[0]))
	}
	for i, first := range l.first[:l.count] {
		parse.Finish((*uint32)(&room[first.N]), l.now[i].N-first.N)
	}
}

// left returns how many bytes lane i has to go.
func (l *lanes) left(i int) int { return l.now[i].End - l.now[i].Pos }

// halve gives the second half of what lane i has left to a new lane.
func (l *lanes) halve(i int) {
	middle := l.now[i].Pos + l.left(i)/2
	half := parse.Lane{Pos: middle, End: l.now[i].End, N: l.first[i].N + middle - l.first[i].Pos}
	l.now[i].End = middle
	_ = slices.Insert(l.first[:l.count], i+1, half)
	_ = slices.Insert(l.now[:l.count], i+1, half)
	l.count++
}

// join parses on from pos until it falls in step with a lane's tokens, which are
// for data[at:laneEnd], and then appends the rest of those. It takes no step from end on.
func (s *search) join(dst []Token, pos, end int, tokens []Token, at, laneEnd int) ([]Token, int) {
	for afterMatch := true; pos < min(end, laneEnd); {
		switch {
		case at > pos:
			dst, pos = s.step(dst, pos)
		case at == pos && (afterMatch || s.startsStep(tokens, at)):
			return append(dst, tokens...), laneEnd
		default:
			at, afterMatch, tokens = at+tokens[0].Length(), tokens[0].IsMatch(), tokens[1:]
		}
	}
	return dst, pos
}

// startsStep reports whether tokens, which follow a literal and start at pos, are
// surely not the rest of a step.
func (s *search) startsStep(tokens []Token, pos int) bool {
	delayed := s.Depth > 0 && (tokens[0].IsMatch() || len(tokens) > 1 && tokens[1].IsMatch())
	return !delayed && pos&(s.Stride-1) == 0
}
