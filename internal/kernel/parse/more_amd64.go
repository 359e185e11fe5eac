//go:build !purego

package parse

// These kernels are on amd64 alone.
const HasSample, HasClimb, HasCost = true, true, true

// Sample is sampler.sample.
//
//go:noescape
func Sample(words *Words, seen *[256]uint8, data []byte, stride int) (short, long int)

// Climb does ladder.search at each position from pos, storing matches from
// index n and counts from index 0. It stops at end, which must be above pos and
// at least VectorSize before the end of the data, or after a position with a
// match to follow up.
//
//go:noescape
func Climb(l *Ladder, matches *uint32, counts []uint8, pos, n, end int) (newPos, newN int)

// Cost is pathFinder.cost, for start below end and n matches.
//
//go:noescape
func Cost(p *PathPrices, costs, steps *uint32, data []byte, counts []uint8, matches *uint32, n, start, end int) int
