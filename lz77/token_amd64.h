// Macros that the kernels share. They keep a distance as distance-1, "back".

// DIFFER sets a bit of mask for each of the 32 bytes at there that differs from
// the same byte of here, and sets the zero flag if none does.
#define DIFFER(here, there, mask) \
	VPCMPEQB  there, here, Y15 \
	VPMOVMSKB Y15, mask        \
	XORL      $-1, mask

// MATCH turns back into the token for a match. symbol is distSymbols[back], and
// is spoiled.
#define MATCH(back, symbol, length) \
	SHLL $const_tokenDistShift, back                 \
	SHLL $const_tokenSymbolShift, symbol             \
	LEAL const_tokenLengthBias(back)(length*1), back \
	ORL  symbol, back
