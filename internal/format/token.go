package format

// The bits of an lz77.Token, laid out so that counting and writing one take
// only table look-ups, with no test of whether it is a literal or a match:
//
//	bits  0-8   a literal byte, or TokenMatch + length - MinMatch
//	bits  9-23  distance - 1
//	bits 24-31  distance symbol + 1, or 0 for a literal
const (
	TokenMatch       = 256
	TokenLitLenMask  = 511
	TokenDistShift   = 9
	TokenDistMask    = WindowSize - 1
	TokenSymbolShift = 24
)
