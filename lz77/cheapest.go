package lz77

import (
	"slices"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// A pathFinder finds the cheapest tokens for a stretch of data at given prices.
// Working back from the end, the cheapest way on from each position is the least
// of: a literal, or a candidate match cut to some length, plus the cheapest way
// on from where that lands.
//
// Lengths are tried in groups of eight, which is what the kernel's vectors hold.
// So that one comparison also tells which length won, a cost has three low bits
// for how much shorter than the group's longest it is.
type pathFinder struct {
	costs []uint32 // of the cheapest way on, by position
	steps []Token  // its first token

	parse.PathPrices
}

const (
	groupSize = parse.GroupSize
	cutBits   = 3
	// The price of a length that a group does not have. Costs stay below it as
	// long as a stretch is no longer than maxPath.
	unaffordable = 1 << 31
	maxPath      = 1 << 20
)

// groupStart returns the shortest length of the group whose longest is given.
func groupStart(longest int) int { return max(MinLength, longest-(groupSize-1)) }

func (f *pathFinder) setPrices(p *prices) {
	for b, price := range p.Literal {
		f.Literal[b] = uint32(price) << cutBits
	}
	for symbol, price := range p.Dist {
		f.Dist[symbol] = uint32(price) << cutBits
	}
	for i := range f.Groups {
		longest := MinLength + i
		for lane := range f.Groups[i] {
			f.Groups[i][lane] = unaffordable
			if length := groupStart(longest) + lane; length <= longest {
				f.Groups[i][lane] = uint32(p.Length[length])<<cutBits | uint32(longest-length)
			}
		}
	}
}

// find appends the cheapest tokens for data, given its candidates.
func (f *pathFinder) find(dst []Token, data []byte, counts []uint8, matches []Token) []Token {
	// A match may run past the end at no further cost; it is cut short below.
	f.costs = slices.Grow(f.costs[:0], len(data)+MaxLength+groupSize)[:len(data)+MaxLength+groupSize]
	f.steps = slices.Grow(f.steps[:0], len(data))[:len(data)]
	clear(f.costs[len(data):])
	for end, n := len(data), len(matches); end > 0; {
		start := max(0, end-maxKernelPositions)
		if parse.HasCost && kernel.Enabled && n > 0 {
			n = parse.Cost(&f.PathPrices, &f.costs[0], (*uint32)(&f.steps[0]), data, counts, (*uint32)(&matches[0]), n, start, end)
		} else {
			n = f.cost(data, counts, matches[:n], start, end)
		}
		end = start
	}

	for pos := 0; pos < len(data); {
		token := f.steps[pos]
		length := int(parse.LitLenOf[token&format.TokenLitLenMask].Length)
		if left := len(data) - pos; length > left {
			token, length = Literal(data[pos]), 1
			if left >= MinLength {
				token, length = match(left, f.steps[pos].Distance()), left
			}
		}
		dst = append(dst, token)
		pos += length
	}
	return dst
}

// maxKernelPositions bounds the work of one call of a kernel.
const maxKernelPositions = 4 << 10

// cost fills in costs and steps from end-1 down to start, taking candidates off
// the end of matches, and returns how many are left. It is the twin of parse.Cost.
func (f *pathFinder) cost(data []byte, counts []uint8, matches []Token, start, end int) int {
	for pos := end - 1; pos >= start; pos-- {
		ahead := f.costs[pos:][:MaxLength+groupSize+1]
		best, step := ahead[1]+f.Literal[data[pos]], Literal(data[pos])
		rest := len(matches) - int(counts[pos])
		covered := MinLength - 1 // by the matches before, which are nearer
		for _, m := range matches[rest:] {
			longest := MinLength + int(byte(m))
			for length, groups := longest, f.MaxGroups; ; length, m = length-groupSize, m-groupSize {
				a, g := (*[groupSize]uint32)(ahead[groupStart(length):]), &f.Groups[byte(m)]
				cost := min(a[0]+g[0], a[1]+g[1], a[2]+g[2], a[3]+g[3], a[4]+g[4], a[5]+g[5], a[6]+g[6], a[7]+g[7])
				if cost += f.Dist[m>>format.TokenSymbolShift%32]; cost < best {
					best, step = cost, m
				}
				if groups--; groups == 0 || length-groupSize <= covered {
					break
				}
			}
			covered = longest
		}
		cut := best % groupSize
		ahead[0], f.steps[pos] = best-cut, step-Token(cut)
		matches = matches[:rest]
	}
	return len(matches)
}
