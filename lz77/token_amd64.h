// Macros that the kernels share. They keep a distance as distance-1, "back".

// DIFFER sets a bit of mask for each of the 32 bytes at there that differs from
// the same byte of here, and sets the zero flag if none does.
#define DIFFER(here, there, mask) \
	VPCMPEQB  there, here, Y15 \
	VPMOVMSKB Y15, mask        \
	XORL      $-1, mask

// DIST_SYMBOL sets symbol to distSymbol(back+1) + 1, as a token holds it.
#define DIST_SYMBOL(back, symbol, scratch) \
	MOVL   back, scratch         \
	SHRL   $1, scratch           \
	ORL    $1, scratch           \
	LZCNTL scratch, scratch      \
	XORL   $31, scratch          \
	SHRXL  scratch, back, symbol \
	LEAL   1(symbol)(scratch*2), symbol

// MATCH turns back into the token for a match. It spoils symbol.
#define MATCH(back, symbol, length) \
	SHLL $const_tokenDistShift, back                 \
	SHLL $const_tokenSymbolShift, symbol             \
	LEAL const_tokenLengthBias(back)(length*1), back \
	ORL  symbol, back
