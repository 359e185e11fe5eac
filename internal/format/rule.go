package format

// A Rule is one way for a DEFLATE stream to be corrupt. The fast decoder and
// the plain one report the same rule at the same bit.
type Rule struct {
	Broken  string // what is wrong with the stream
	Section string // of RFC 1951
}

// The rules. Each comment gives the bit at which a breach is reported.
var (
	// At BTYPE.
	ReservedBlockType = Rule{"block type 3 is reserved", "3.2.3"}
	// At NLEN.
	StoredLengthMismatch = Rule{"stored block's NLEN is not the complement of LEN", "3.2.4"}
	// At HLIT and at HDIST, once HCLEN has been read.
	TooManyLitLenCodes = Rule{"more than 286 literal/length codes", "3.2.7"}
	TooManyDistCodes   = Rule{"more than 30 distance codes", "3.2.7"}
	// At the first of the three-bit lengths, once all have been read.
	BadCodeLengthCode = Rule{"code-length code is over-subscribed or incomplete", "3.2.7"}
	// At the repeat's codeword, once its extra bits have been read.
	RepeatWithoutLength = Rule{"repeat code 16 has no previous length", "3.2.7"}
	RepeatPastEnd       = Rule{"repeat runs past the last code length", "3.2.7"}
	// At the first run-length coded length, once all have been read; in this order.
	MissingEndOfBlock = Rule{"end-of-block symbol has no code", "3.2.7"}
	BadLitLenCode     = Rule{"literal/length code is over-subscribed or incomplete", "3.2.2"}
	BadDistCode       = Rule{"distance code is over-subscribed or incomplete", "3.2.2"}
	// At the codeword.
	BadLitLenSymbol = Rule{"invalid literal/length codeword", "3.2.5"}
	BadDistSymbol   = Rule{"invalid distance codeword", "3.2.5"}
	// At the distance codeword, once its extra bits have been read.
	DistanceTooFar = Rule{"distance reaches back before the start of the data", "3.2.3"}
)
