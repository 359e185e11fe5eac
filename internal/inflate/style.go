package inflate

import (
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel/decode"
)

// chooseStyle returns the kernel's loop for a wide table. The code tells what to
// expect: a codeword of n bits stands for about one token in 2^n.
func chooseStyle(litLenLengths []uint8, code *sortedCode, rootBits uint) decode.Style {
	const all = 1 << format.MaxCodeBits
	matches, medium := 0, 0
	for i, length := range litLenLengths[format.FirstLengthSymbol:min(len(litLenLengths), format.LitLenSymbols)] {
		share := all >> length % all
		matches += share
		if base := format.LengthBase[i]; base > decode.MaxShortMatch && base <= decode.MaxMediumMatch {
			medium += share
		}
	}
	switch {
	case medium > all/16:
		return decode.MediumMatches
	case matches > all/5:
		return decode.Mixed
	case len(code.ofLength(8)) > 256/2 && rootBits == wideRootBits: // cores with small caches are too narrow to gain by it
		return decode.NearlyRandom
	}
	return decode.MostlyLiterals
}
