package lz77

import (
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// A Histogram counts the symbols that DEFLATE would write for some tokens
// (RFC 1951 §3.2.5). Huffman codes are built from it.
type Histogram struct {
	LitLen [format.LitLenSymbols]uint64 // end-of-block, symbol 256, is not counted
	Dist   [format.DistSymbols]uint64
	Bytes  uint64 // that the tokens stand for
}

// Reset sets all counts to zero.
func (h *Histogram) Reset() { *h = Histogram{} }

// Add counts tokens. One that is not valid spoils the counts.
func (h *Histogram) Add(tokens ...Token) {
	quick := parse.HasTally && kernel.Enabled
	for len(tokens) >= minTally || quick && len(tokens) >= minKernelTally {
		n := min(len(tokens), maxTally) &^ 7
		if quick {
			h.tallyByKernel(tokens[:n])
		} else {
			h.tally(tokens[:n])
		}
		tokens = tokens[n:]
	}
	h.addFew(tokens)
}

// extraBits adds up the bits that follow length and distance codewords.
func (h *Histogram) extraBits() (bits uint64) {
	for i, extra := range format.LengthExtra {
		bits += h.LitLen[format.FirstLengthSymbol+i] * uint64(extra)
	}
	for i, extra := range format.DistExtra {
		bits += h.Dist[i] * uint64(extra)
	}
	return bits
}

func (h *Histogram) tallyByKernel(tokens []Token) {
	var counts parse.Counts
	bytes, bare := parse.Tally(&h.LitLen, &counts, (*uint32)(&tokens[0]), len(tokens))
	h.Bytes += bytes
	for i, dist := 0, &counts.Dist; i < len(h.Dist); i++ {
		h.Dist[i] += uint64(dist[0][i+1] + dist[1][i+1] + dist[2][i+1] + dist[3][i+1])
	}
	for b, literal := 0, &counts.Literal; bare > 0 && b < len(literal[0]); b++ {
		h.LitLen[b] += uint64(literal[0][b] + literal[1][b] + literal[2][b] + literal[3][b])
	}
}

// A tally has counters to clear and to add up, and a kernel cannot be preempted.
const minTally, minKernelTally, maxTally = 768, 64, 64 << 10

// tally is the twin of parse.Tally. It counts the fields of tokens as they are, and
// works out symbols afterwards. A literal needs no branch: its distance lands in a
// counter that is ignored. Two sets take turns, or each increment would wait for
// the one before.
func (h *Histogram) tally(tokens []Token) {
	var litLen [2][format.TokenLitLenMask + 1]uint32
	var dist [2][32]uint32
	for i := 1; i < len(tokens); i += 2 {
		a, b := tokens[i-1], tokens[i]
		litLen[0][a&format.TokenLitLenMask]++
		litLen[1][b&format.TokenLitLenMask]++
		dist[0][a>>format.TokenSymbolShift%32]++
		dist[1][b>>format.TokenSymbolShift%32]++
	}
	for i, field := range &parse.LitLenOf {
		count := uint64(litLen[0][i] + litLen[1][i])
		h.LitLen[field.Symbol] += count
		h.Bytes += count * uint64(field.Length)
	}
	for i := range h.Dist {
		h.Dist[i] += uint64(dist[0][i+1] + dist[1][i+1])
	}
}

// addFew counts tokens that are too few to repay counters of their own.
func (h *Histogram) addFew(tokens []Token) {
	var dist [2][32]uint32
	var bytes uint64
	for i, t := range tokens {
		field := &parse.LitLenOf[t&format.TokenLitLenMask]
		h.LitLen[field.Symbol]++
		bytes += uint64(field.Length)
		dist[i&1][t>>format.TokenSymbolShift%32]++
	}
	for i := range h.Dist {
		h.Dist[i] += uint64(dist[0][i+1] + dist[1][i+1])
	}
	h.Bytes += bytes
}
