package deflate

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/emit"
	"github.com/gzx/gzx/lz77"
)

// An encodeTable gives the bits to write for each part of a token, and for the
// end of the block.
type encodeTable struct {
	emit.Table
	endOfBlock struct{ bits, width uint32 }

	codes [len(format.FixedLitLenLengths)]huffman.Code // working memory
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
				t.LitLen[byte(b)] = emit.NewBits(reversed(codes[b]), codes[b].Len)
			}
		}
	}
	t.endOfBlock.bits, t.endOfBlock.width = reversed(codes[format.EndOfBlock]), uint32(codes[format.EndOfBlock].Len)
	// Length 258 is in the range of two symbols, and the later one is its own.
	for i, code := range codes[format.FirstLengthSymbol:format.LitLenSymbols] {
		if code.Len == 0 {
			continue
		}
		codeword, width := reversed(code), code.Len+format.LengthExtra[i]
		lengths := t.LitLen[format.TokenMatch+format.LengthBase[i]-format.MinMatch:]
		for extra := range uint32(1) << format.LengthExtra[i] {
			lengths[extra] = emit.NewBits(codeword|extra<<(code.Len&31), width)
		}
	}

	codes, err = huffman.AppendCanonical(space[:0], distLengths)
	mustSucceed(err)
	for i, code := range codes[:format.DistSymbols] {
		codeword, width := reversed(code), code.Len+format.DistExtra[i]
		upper := uint64(i+1)<<(format.TokenSymbolShift-format.TokenDistShift) | uint64(format.DistBase[i]-1)
		t.Dist[i+1] = emit.Dist{Codeword: uint16(codeword), CodeWidth: code.Len, Width: width}
		t.DistScale[i+1], t.DistOffset[i+1], t.DistWidth[i+1] = 1<<(code.Len&31), uint64(codeword)-upper<<(code.Len&31), uint32(width)
	}
}

// reversed is Code.Reversed, quicker for knowing that the codeword is short.
func reversed(c huffman.Code) uint32 {
	return uint32(bits.Reverse16(uint16(c.Bits))) >> ((16 - c.Len) & 31)
}

// maxKernelWork is the most tokens or bytes that one call of a kernel takes,
// since assembly cannot be preempted.
const maxKernelWork = 64 << 10

// withKernel runs write on w's state, if there are kernels, for all the whole
// groups of n items. It returns how many items that was.
func (w *bitWriter) withKernel(n, group int, write func(w emit.Writer, start, end int) emit.Writer) (done int) {
	for emit.Built && kernel.Enabled && n-done >= group {
		end := done + min(n-done, maxKernelWork)&^(group-1)
		state := write(emit.Writer{Out: w.out, Bits: w.bits, Count: w.count}, done, end)
		w.out, w.bits, w.count, done = state.Out, state.Bits, state.Count, end
	}
	return done
}

// writeTokens writes valid tokens, for which room has been reserved.
func (w *bitWriter) writeTokens(t *encodeTable, tokens []lz77.Token) {
	tokens = tokens[w.withKernel(len(tokens), emit.TokenGroup, func(w emit.Writer, start, end int) emit.Writer {
		emit.Tokens(&w, &t.Table, tokens[start:end])
		return w
	}):]
	for len(tokens) > 0 {
		if tokens = tokens[emitTokens(w, t, tokens):]; len(tokens) > 0 {
			value, width := t.addToken(0, 0, tokens[0])
			w.write(value, uint(uint8(width)))
			tokens = tokens[1:]
		}
	}
}

// add puts b after the first count of bits. Only the low byte of a count
// matters, so that b's width need not be cut out of it.
func add(bits uint64, count uint32, b emit.Bits) (uint64, uint32) {
	return bits | b.Value()<<(count&63), count + uint32(b)
}

// addToken is add for a token, which has at most 48 bits.
func (t *encodeTable) addToken(bits uint64, count uint32, token lz77.Token) (uint64, uint32) {
	litLen, symbol := t.LitLen[token&format.TokenLitLenMask], token>>format.TokenSymbolShift%32
	middle := count + uint32(litLen)
	dist := uint64(token>>format.TokenDistShift)*t.DistScale[symbol] + t.DistOffset[symbol]
	return bits | uint64(litLen)>>8<<(count&63) | dist<<(middle&63), middle + t.DistWidth[symbol]
}

// emitTokens is the twin of emit.Tokens. It writes two tokens at a time for as
// long as they fit in one store, and returns how many it wrote.
func emitTokens(w *bitWriter, t *encodeTable, tokens []lz77.Token) int {
	out, at, bits, count := w.out[:cap(w.out):cap(w.out)], len(w.out), w.bits, uint32(w.count)
	n := 0
	for last := len(tokens) - 1; n < last; n += 2 {
		more, end := t.addToken(bits, count, tokens[n])
		if more, end = t.addToken(more, end, tokens[n+1]); uint8(end) >= 64 {
			break
		}
		binary.LittleEndian.PutUint64(out[at:at+wordSize:at+wordSize], more)
		at, bits, count = at+int(end&56/8), more>>(end&56), end%8
	}
	w.out, w.bits, w.count = w.out[:at], bits, uint(count)
	return n
}

// maxLiteralBits limits the code of a block that has only literals, so that
// four codewords and a started byte fit in one store.
const maxLiteralBits = 14

// writeLiterals writes each byte of data as a literal, in a code of at most
// maxLiteralBits, for which room has been reserved.
func (w *bitWriter) writeLiterals(t *encodeTable, data []byte) {
	data = data[w.withKernel(len(data), emit.LiteralGroup, func(w emit.Writer, start, end int) emit.Writer {
		emit.Literals(&w, &t.Table, data[start:end])
		return w
	}):]
	emitLiterals(w, t, data)
	for _, b := range data[len(data)&^3:] {
		w.write(t.LitLen[b].Value(), t.LitLen[b].Width())
	}
}

// emitLiterals is the twin of emit.Literals, for groups of four.
func emitLiterals(w *bitWriter, t *encodeTable, data []byte) {
	out, at, bits, count := w.out[:cap(w.out):cap(w.out)], len(w.out), w.bits, uint32(w.count)
	for i, end := 0, len(data)-3; i < end; i += 4 {
		bits, count = add(bits, count, t.LitLen[data[i]])
		bits, count = add(bits, count, t.LitLen[data[i+1]])
		bits, count = add(bits, count, t.LitLen[data[i+2]])
		bits, count = add(bits, count, t.LitLen[data[i+3]])
		binary.LittleEndian.PutUint64(out[at:at+wordSize:at+wordSize], bits)
		at, bits, count = at+int(count&56/8), bits>>(count&56), count%8
	}
	w.out, w.bits, w.count = w.out[:at], bits, uint(count)
}
