package deflate

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/lz77"
)

// An encodeTable gives the bits to write for each part of a token. A literal's
// distance part is dist[0], which has no bits, so one formula writes any token.
type encodeTable struct {
	litLen     [format.TokenLitLenMask + 1]bitString // a length's includes its extra bits
	dist       [32]distString
	endOfBlock bitString

	codes [len(format.FixedLitLenLengths)]huffman.Code // working memory
}

type bitString struct {
	bits  uint32
	width uint32
}

// A distString yields a distance's codeword and extra bits as
// (distance-1)<<codeWidth + offset.
type distString struct {
	offset    uint32
	codeWidth uint16
	width     uint16
}

var fixedEncodeTable = sync.OnceValue(func() *encodeTable {
	t := new(encodeTable)
	t.build(format.FixedLitLenLengths[:], format.FixedDistLengths[:])
	return t
})

// build fills t from code lengths. Entries of symbols that have no codeword may
// hold anything.
func (t *encodeTable) build(litLenLengths, distLengths []uint8) {
	space := &t.codes
	codes, err := huffman.AppendCanonical(space[:0], litLenLengths)
	mustSucceed(err)
	for start := 0; start < format.EndOfBlock; start += 8 {
		if binary.LittleEndian.Uint64(litLenLengths[start:]) != 0 {
			for b := start; b < start+8; b++ {
				t.litLen[byte(b)] = bitString{reversed(codes[b]), uint32(codes[b].Len)}
			}
		}
	}
	t.endOfBlock = bitString{reversed(codes[format.EndOfBlock]), uint32(codes[format.EndOfBlock].Len)}
	// Length 258 is in the range of two symbols, and the later one is its own.
	for i, code := range codes[format.FirstLengthSymbol:format.LitLenSymbols] {
		if code.Len == 0 {
			continue
		}
		codeword, width := reversed(code), uint32(code.Len+format.LengthExtra[i])
		lengths := t.litLen[format.TokenMatch+format.LengthBase[i]-format.MinMatch:]
		for extra := range uint32(1) << format.LengthExtra[i] {
			lengths[extra] = bitString{codeword | extra<<(code.Len&31), width}
		}
	}

	codes, err = huffman.AppendCanonical(space[:0], distLengths)
	mustSucceed(err)
	for i, code := range codes[:format.DistSymbols] {
		t.dist[i+1] = distString{
			offset:    reversed(code) - uint32(format.DistBase[i]-1)<<code.Len,
			codeWidth: uint16(code.Len),
			width:     uint16(code.Len + format.DistExtra[i]),
		}
	}
}

// reversed is Code.Reversed, quicker for knowing that the codeword is short.
func reversed(c huffman.Code) uint32 {
	return uint32(bits.Reverse16(uint16(c.Bits))) >> ((16 - c.Len) & 31)
}

// maxKernelWork is the most tokens or bytes that one call of a kernel takes,
// since assembly cannot be preempted.
const maxKernelWork = 64 << 10

// writeTokens writes valid tokens, for which room has been reserved.
func (w *bitWriter) writeTokens(t *encodeTable, tokens []lz77.Token) {
	for kernel.Enabled && len(tokens) >= 2 {
		n := min(len(tokens), maxKernelWork) &^ 1
		emitTokensKernel(w, t, tokens[:n])
		tokens = tokens[n:]
	}
	emitTokens(w, t, tokens)
}

// emitTokens is the twin of emitTokensKernel. A token has at most 48 bits, so
// each takes one store.
func emitTokens(w *bitWriter, t *encodeTable, tokens []lz77.Token) {
	out, at, bits, count := w.out[:cap(w.out)], len(w.out), w.bits, w.count
	for _, token := range tokens {
		litLen, dist := &t.litLen[token&format.TokenLitLenMask], &t.dist[token>>format.TokenSymbolShift%32]
		distBits := uint32(token>>format.TokenDistShift&format.TokenDistMask)<<(dist.codeWidth&31) + dist.offset
		bits |= (uint64(litLen.bits) | uint64(distBits)<<(litLen.width&63)) << (count & 63)
		count += uint(litLen.width) + uint(dist.width)

		binary.LittleEndian.PutUint64(out[at:at+wordSize], bits)
		at, bits, count = at+int(count/8), bits>>(count&56), count%8
	}
	w.out, w.bits, w.count = out[:at], bits, count
}

// maxLiteralBits limits the code of a block that has only literals, so that
// four codewords and a started byte fit in one store.
const maxLiteralBits = 14

// writeLiterals writes each byte of data as a literal, in a code of at most
// maxLiteralBits, for which room has been reserved.
func (w *bitWriter) writeLiterals(t *encodeTable, data []byte) {
	for kernel.Enabled && len(data) >= 4 {
		n := min(len(data), maxKernelWork) &^ 3
		emitLiteralsKernel(w, t, data[:n])
		data = data[n:]
	}
	emitLiterals(w, t, data)
}

// emitLiterals is the twin of emitLiteralsKernel.
func emitLiterals(w *bitWriter, t *encodeTable, data []byte) {
	for ; len(data) >= 4; data = data[4:] {
		a, b, c, d := t.litLen[data[0]], t.litLen[data[1]], t.litLen[data[2]], t.litLen[data[3]]
		first, second := a.bits|b.bits<<(a.width&31), c.bits|d.bits<<(c.width&31)
		w.write(uint64(first)|uint64(second)<<((a.width+b.width)&63), uint(a.width+b.width+c.width+d.width))
	}
	for _, b := range data {
		w.write(uint64(t.litLen[b].bits), uint(t.litLen[b].width))
	}
}
