//go:build !amd64 || purego

package deflate

import "github.com/gzx/gzx/lz77"

func emitTokensKernel(w *bitWriter, t *encodeTable, tokens []lz77.Token) { emitTokens(w, t, tokens) }
func emitLiteralsKernel(w *bitWriter, t *encodeTable, data []byte)       { emitLiterals(w, t, data) }
