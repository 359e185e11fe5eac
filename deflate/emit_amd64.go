//go:build !purego

package deflate

import (
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

//lint:file-ignore U1000 Only the assembly uses these constants.

// The layout of a token, for the assembler.
const (
	tokenLitLenMask  = format.TokenLitLenMask
	tokenDistShift   = format.TokenDistShift
	tokenSymbolShift = format.TokenSymbolShift
)

// Both kernels store up to wordSize bytes past the last complete one, so
// w.reserve must have been given the exact price of what they write.

// emitTokensKernel takes an even number of valid tokens, and at least two.
//
//go:noescape
func emitTokensKernel(w *bitWriter, t *encodeTable, tokens []lz77.Token)

// emitLiteralsKernel takes a multiple of four bytes, and at least four.
//
//go:noescape
func emitLiteralsKernel(w *bitWriter, t *encodeTable, data []byte)
