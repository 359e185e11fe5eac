// Package decode holds the kernels of package inflate, and all that they have to
// agree on with it. The twins are there.
package decode

// The fields and flags of a table's entries, which inflate/entry.go explains.
const (
	CodeBitsShift = 8
	BaseShift     = 16
	SizeShift     = 32
	NextBitsShift = 40
	LiteralsShift = 48

	IsDistance = 1 << 14
	IsLength   = 1 << 15
	IsRare     = 1 << 31

	// In byte 6 of a rare entry that is not a length.
	Subtable   = 1
	EndOfBlock = 2
	Invalid    = 3

	DistRootBits = 8
)

// The longest matches that one and four 32-byte moves copy, rounded down to the
// end of a length symbol's range.
const (
	MaxShortMatch  = 30
	MaxMediumMatch = 114
)

// The fast loops load eight bytes at a time and copy more than they keep. In
// return for checking the buffers' ends only once a round, they need slack.
const (
	InputSlack = 16 // two loads
	// Two short matches and the overshoot of a copy.
	OutputSlack = 2*MaxShortMatch + CopyOvershoot
	// A medium match, then the longest, which is written as ten whole moves. With
	// less, they stop before a rare entry.
	LongMatchSlack = MaxMediumMatch + 10*32
	CopyOvershoot  = 64
)

// Tables are those of one block. A kernel may load 128 bytes from any entry on.
type Tables struct {
	LitLen, Dist *uint64
	RootBits     uint // of LitLen
	Style        Style
}

// A Cursor is the part of the decoder that a fast loop advances.
type Cursor struct {
	Bits    uint64
	Count   uint
	Pos     int
	Written int
}

// A Result is why a fast loop stopped.
type Result uint8

const (
	OutOfSlack Result = iota
	BlockEnded
	InRun // the output ends in a long run of one byte
	Fault // the stream is corrupt, and the cursor is meaningless
)

// LongRun is how much of a run a kernel decodes before it stops with InRun.
const LongRun = 6 << 10

// A Style says which of a kernel's loops suits a block. All give the same result,
// and a kernel need not tell them all apart. Any but Mixed needs a wide root.
type Style uint8

const (
	// Mixed is for most blocks: one step that takes any short token.
	Mixed Style = iota
	// MediumMatches widens that step's copy, for data such as logs, in which it
	// is another coin toss whether a match is short.
	MediumMatches
	// MostlyLiterals has a shorter step that takes nothing else.
	MostlyLiterals
	// NearlyRandom adds to that the guess that a codeword has eight bits, and so
	// looks up the next one without waiting for it.
	NearlyRandom
)

// A match costs a loop for literals a wrong guess, and such a block often has its
// matches close together. So each is charged against the input that goes by. All
// three are in bytes of input.
const (
	MatchFee      = 8
	LiteralCredit = 16 * MatchFee // the most that can be saved up
	MixedStretch  = 256           // what the mixed loop takes when a fee cannot be paid
)

// A RepeatTable tells a kernel how to copy a match at each distance below 32:
// shuffle the period into a 32-byte pattern, and store that at every stride.
type RepeatTable struct {
	Shuffle [16][32]uint8
	Stride  [32]uint8
}

var Repeats = func() (r RepeatTable) {
	for distance := 1; distance < len(r.Stride); distance++ {
		r.Stride[distance] = uint8(distance)
		if distance < len(r.Shuffle) {
			r.Stride[distance] = uint8(32 - 32%distance)
			for i := range r.Shuffle[distance] {
				r.Shuffle[distance][i] = uint8(i % distance)
			}
		}
	}
	return r
}()
