// Package parse holds the kernels of package lz77, and the state that they share
// with their twins there. Read the twins first: each kernel names its own.
//
// Tokens are passed as a pointer to the first, since their type is lz77's.
package parse

import "github.com/gzx/gzx/internal/format"

const (
	// VectorSize is how many bytes are compared at once. A kernel needs a vector or
	// two after any position that it looks at, and leaves the rest to its twin.
	VectorSize = 32
	// LinkGroup is how many positions Link takes at a time.
	LinkGroup = 32
	// MaxDelay is how many bytes after the parser's position a lazy match may start.
	MaxDelay = 2
	// LeapPeriod is a multiple of the periods that Link leaps over: runs of a byte,
	// and of a pixel.
	LeapPeriod = 12
	// MaxStride is the most literals that one step of a Search takes.
	MaxStride = 8
	// SprintLanes is how many lanes Sprint takes.
	SprintLanes = 6
	// SkimSlack is the longest match, and a word to hash after it.
	SkimSlack = format.MaxMatch + 8
	// MaxLanes is the most lanes that Advance takes.
	MaxLanes = 16
	// RungCount is the most rungs that a Ladder has.
	RungCount = 4
	// GroupSize is how many lengths of a match Cost tries at once.
	GroupSize = 8
)

// How the survey samples a stretch.
const (
	Samples = 64
	// A landmark is a byte that has these low bits.
	Landmark, LandmarkMask = 13, 31
	WordMultiplier         = 0x31c88647
	WordHashBits           = 11 // four times the samples in a window
)

// Words are the latest samples, by a hash of their first half.
type Words [1 << WordHashBits]uint64

// Chains link each position to the last earlier one whose first bytes hash alike.
type Chains struct {
	// Links is a ring, by position: the offset to that earlier one, from -1 to
	// -Window.
	Links   []int16
	Buckets []uint16 // by hash: the last position linked
	Linked  int      // the next position to link
	Last    int      // the last link made, or 0

	Multiplier uint64
	Shift      uint // 64 less the bits of a hash
	Width      int  // bytes hashed
	Window     int
}

// Prices say what each part of a token costs, extra bits included.
type Prices struct {
	Literal [256]uint16
	Length  [format.MaxMatch + 1]uint16
	Dist    [32]uint16 // by distance symbol + 1, as in a token
}

// A Search is what choosing a token needs.
type Search struct {
	Data   []byte
	Window int
	Least  int // the shortest match to take
	Stride int // after a miss, the next position tried is a multiple of this power of two

	// Step 1 tries one link of the chain Narrow, then NearSteps of Wide.
	Narrow, Wide []int16
	NearSteps    int

	// Step 2 takes up to Depth steps, an even number: on Wide, or after a match
	// shorter than NarrowBelow, on Narrow.
	Depth, NarrowBelow     int
	NarrowWidth, WideWidth int // bytes hashed
	// A match's worth is ByteWorth for each byte up to its end, less LateCost by
	// how many bytes it is delayed, less the bits of its distance.
	ByteWorth int
	LateCost  [MaxDelay + 1]int

	// Step 3 is left out if Prices is nil.
	Prices *Prices
	Margin int
}

// A Lane is a stretch of data that is being parsed.
type Lane struct {
	Pos, End int
	N        int    // the index of its next token
	Best     uint64 // the kernel's own
}

// A Skimmer finds matches with one table, which it fills as it goes.
type Skimmer struct {
	Buckets []uint16 // by hash: the last position remembered
	// A hash is these bits of a word times WordMultiplier. Low bits of a product
	// depend on no higher ones, so where they end sets how many bytes are hashed.
	Shift, HashBits uint
	Window          int

	Pos    int
	N      int // tokens written
	Before int // the length of the last of them, or else more than VectorSize
}

// A Suspect is a match that may start earlier than it was found.
type Suspect struct{ Index, Pos int }

// A Ladder finds the matches at one position, for the method Optimal.
type Ladder struct {
	Data   []byte
	Rungs  [RungCount]Rung
	Window int
	// Widest[n] is the widest rung whose strings have at most n+1 bytes.
	Widest [VectorSize + 1]uint8

	FollowLength int // a match so long, at most VectorSize, is followed up
	ShortSteps   int // of the second kind, in a search
}

// A Rung is one set of chains, and the fixed number of steps to take down it.
type Rung struct {
	Links []int16
	Width int
	Steps int
}

// PathPrices are Prices, laid out for finding the cheapest path.
type PathPrices struct {
	Literal [256]uint32
	Dist    [32]uint32
	Groups  [256][GroupSize]uint32 // by the group's longest length, less MinLength
	// MaxGroups is how many groups of a match's lengths are tried, longest first.
	MaxGroups int
}

// Counts are kept in four sets, or each increment would wait for the one before.
type Counts struct {
	// By distance symbol + 1, so that literals need no branch: they land in a
	// counter that is ignored.
	Dist [4][32]uint32
	// Of the literals that come eight in a row.
	Literal [4][256]uint32
}

// LitLenOf gives the symbol and the length for the low bits of a token.
var LitLenOf = func() (table [format.TokenLitLenMask + 1]struct{ Symbol, Length uint16 }) {
	for i := range uint16(256) {
		table[i].Symbol, table[i].Length = i, 1
		table[format.TokenMatch+i].Symbol = format.FirstLengthSymbol + uint16(format.LengthIndex[i])
		table[format.TokenMatch+i].Length = format.MinMatch + i
	}
	return table
}()

// For the assembler.
const (
	MinLength        = format.MinMatch
	MaxLength        = format.MaxMatch
	TokenLengthBias  = format.TokenMatch - format.MinMatch
	TokenLitLenMask  = format.TokenLitLenMask
	TokenDistShift   = format.TokenDistShift
	TokenSymbolShift = format.TokenSymbolShift
)
