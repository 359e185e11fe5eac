//go:build (amd64 || arm64) && !purego

package emit

import "github.com/gzx/gzx/lz77"

// Built is whether this build has the kernels.
const Built = true

// Tokens writes valid tokens.
//
//go:noescape
func Tokens(w *Writer, t *Table, tokens []lz77.Token)

// Literals writes each byte as a literal. No codeword may have more than 14 bits.
//
//go:noescape
func Literals(w *Writer, t *Table, data []byte)
