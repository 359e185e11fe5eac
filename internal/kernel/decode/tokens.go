package decode

// Two more kernels split Loop's work, for decoding blocks out of order: see
// inflate/tokenize.go.

const (
	RoundInput    = 2 << 10
	TokenizeSlack = 32 // bytes of input: four loads
)

// A Sequence is a run of literals and the match after it. Either may be empty.
type Sequence struct {
	LiteralEnd uint16 // where the run ends in its block's literals, modulo 2^16
	Length     uint16
	Distance   uint16
}

// A Round has room for the tokens of RoundInput bytes: no literal has fewer bits
// than one, and no match fewer than two. They are made here and moved on in bulk,
// because small stores to memory that another core has read are slow.
type Round struct {
	Sequences [8 * RoundInput / 2]Sequence
	Literals  [1<<16 + 8*RoundInput]byte // each at its LiteralEnd
}

// A TokenCursor is what a round of tokenizing advances.
type TokenCursor struct {
	Bits  uint64
	Count uint
	Pos   int

	Sequences, Literals int // where the next of each goes in the round
}

type ReplayCursor struct {
	Sequence, Literal int // the next of each
	Written           int
}
