//go:build !purego

package lz77

import (
	"sync"

	"github.com/gzx/gzx/internal/format"
)

//lint:file-ignore U1000 Only the assembly uses these constants.

// The layout of a token, for the assembler.
const (
	tokenLengthBias  = format.TokenMatch - MinLength
	tokenLitLenMask  = format.TokenLitLenMask
	tokenDistShift   = format.TokenDistShift
	tokenSymbolShift = format.TokenSymbolShift
)

// distSymbols gives the kernels the top byte of a match's token for each distance
// less 1. It is filled on first use, to spare programs that never compress.
var distSymbols [MaxDistance]uint8

var prepareKernels = sync.OnceFunc(func() {
	for symbol, base := range format.DistBase {
		span := distSymbols[base-1:][:1<<format.DistExtra[symbol]]
		for i := range span {
			span[i] = uint8(symbol + 1)
		}
	}
})

// linkKernel is link, for a multiple of eight links and at least eight. data must
// have seven bytes more than that.
//
//go:noescape
func linkKernel(c *chains, links []uint16, data []byte)

// oneCandidateKernel does what finishLane does at depth 1, to all the lanes in
// turn, until one has fewer than vectorSize bytes left. Each must start with at
// least that many.
//
//go:noescape
func oneCandidateKernel(lanes *[laneCount]*lane, data []byte, links []uint16, window int)

// twoCandidateKernel is the same for a greater depth.
//
//go:noescape
func twoCandidateKernel(lanes *[laneCount]*lane, data []byte, links []uint16, window int)

// lazyKernel repeats s.step while pos is below end, which must be at least
// vectorSize before the end of the data. It stops early at a token whose search
// would have to compare bytes nearer the end than that.
//
//go:noescape
func lazyKernel(s *chainSearch, tokens []Token, pos, n, end int) (newPos, newN int)

// tallyKernel is tally, for a multiple of four tokens and at least four.
//
//go:noescape
func tallyKernel(h *Histogram, dist *distTally, tokens []Token)

// ladderKernel does l.search at each position from pos, storing matches from
// index n and counts from index 0. It stops at end, which must be above pos and
// at least vectorSize before the end of the data, or after a position with a
// match that fills a vector.
//
//go:noescape
func ladderKernel(l *ladder, matches []Token, counts []uint8, pos, n, end int) (newPos, newN int)

// costKernel is f.cost, for start below end.
//
//go:noescape
func costKernel(f *pathFinder, data []byte, counts []uint8, matches []Token, start, end int) int
