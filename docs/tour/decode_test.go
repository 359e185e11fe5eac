package main

import (
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/lz77"
)

type reader struct {
	file []byte
	at   int    // in bits
	seen string // the bits read since the last note
}

func (r *reader) number(width int) (n int) {
	for i := range width {
		bit := int(r.file[r.at/8] >> (r.at % 8) & 1)
		n |= bit << i
		r.seen += fmt.Sprint(bit)
		r.at++
	}
	return n
}

func (r *reader) symbol(code *huffman.Tree) int {
	node := code.Root()
	for !node.IsLeaf() {
		node = node.Child[r.number(1)]
	}
	return node.Symbol
}

// ranged reads the extra bits of the i-th length or distance symbol, and returns
// how far its value is above the least. The first two groups of symbols have no
// extra bits, and each later group has one more.
func (r *reader) ranged(i, group int) int {
	extra := max(0, i/group-1)
	return (i-extra*group)<<extra + r.number(extra)
}

func (r *reader) note(format string, args ...any) {
	fmt.Printf("%3d  %-18s %s\n", r.at-len(r.seen), r.seen, fmt.Sprintf(format, args...))
	r.seen = ""
}

func treeFor(lengths []uint8) *huffman.Tree {
	return must(huffman.TreeOf(must(huffman.Canonical(lengths))))
}

func Example_decode() {
	file := must(gzipFile(message, tokenize(message), deflate.Dynamic))
	fmt.Printf("gzip header: % x\n", file[:10])
	r := reader{file: file, at: 80}
	r.note("final %d, type %d", r.number(1), r.number(2))
	litLens, dists, runSymbols := 257+r.number(5), 1+r.number(5), 4+r.number(4)
	r.note("%d literal/length, %d distance and %d run symbols", litLens, dists, runSymbols)

	// The code for the runs: three bits per length, the likeliest symbols first.
	runLengths := make([]uint8, 19)
	order := []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	for row := range slices.Chunk(order[:runSymbols], 6) {
		var got []uint8
		for _, symbol := range row {
			runLengths[symbol] = uint8(r.number(3))
			got = append(got, runLengths[symbol])
		}
		r.note("run symbols %v have lengths %v", row, got)
	}

	// The runs, which give the lengths of the other two codes.
	runCode := treeFor(runLengths)
	var runs []huffman.Run
	var table []uint8
	for len(table) < litLens+dists {
		run := huffman.Run{Symbol: uint8(r.symbol(runCode))}
		run.Extra = uint8(r.number(run.ExtraBits()))
		runs = append(runs, run)
		table = must(huffman.ExpandRuns(nil, runs))
		r.note("run symbol %d: %d of length %d", run.Symbol, run.Count(), table[len(table)-1])
	}

	// The tokens.
	litLenCode, distCode := treeFor(table[:litLens]), treeFor(table[litLens:])
	var tokens []lz77.Token
	for symbol := r.symbol(litLenCode); symbol != 256; symbol = r.symbol(litLenCode) {
		if symbol < 256 {
			tokens = append(tokens, lz77.Literal(byte(symbol)))
			r.note("literal %v", tokens[len(tokens)-1])
			continue
		}
		length := 258 // symbol 285 is a case of its own
		if symbol < 285 {
			length = 3 + r.ranged(symbol-257, 4)
		}
		r.note("length %d", length)
		d := r.symbol(distCode)
		distance := 1 + r.ranged(d, 2)
		r.note("distance %d: symbol %d and its extra bits", distance, d)
		tokens = append(tokens, lz77.Match(length, distance))
	}
	r.note("end of block")
	r.number(-r.at & 7)
	r.note("padding")

	data := must(lz77.Expand(nil, tokens))
	fmt.Printf("gzip trailer: % x\n", file[r.at/8:])
	fmt.Printf("%s has CRC-32 %08x and %d bytes\n", data, crc32.ChecksumIEEE(data), len(data))
	// Output:
	// gzip header: 1f 8b 08 00 00 00 00 00 00 ff
	//  80  101                final 1, type 2
	//  83  01000101000111     259 literal/length, 6 distance and 18 run symbols
	//  97  000001010001000000 run symbols [16 17 18 0 8 7] have lengths [0 4 2 4 0 0]
	// 115  000000000000000000 run symbols [9 6 10 5 11 4] have lengths [0 0 0 0 0 0]
	// 133  000100000001000001 run symbols [12 3 13 2 14 1] have lengths [0 1 0 4 0 4]
	// 151  100110110          run symbol 18: 65 of length 0
	// 160  1110               run symbol 2: 1 of length 2
	// 164  0                  run symbol 3: 1 of length 3
	// 165  0                  run symbol 3: 1 of length 3
	// 166  0                  run symbol 3: 1 of length 3
	// 167  100100000          run symbol 18: 13 of length 0
	// 176  0                  run symbol 3: 1 of length 3
	// 177  101111111          run symbol 18: 138 of length 0
	// 186  100001100          run symbol 18: 35 of length 0
	// 195  0                  run symbol 3: 1 of length 3
	// 196  1100               run symbol 0: 1 of length 0
	// 200  0                  run symbol 3: 1 of length 3
	// 201  1101               run symbol 1: 1 of length 1
	// 205  1111100            run symbol 17: 4 of length 0
	// 212  1101               run symbol 1: 1 of length 1
	// 216  00                 literal 'A'
	// 218  010                literal 'B'
	// 221  101                literal 'R'
	// 224  00                 literal 'A'
	// 226  011                literal 'C'
	// 229  00                 literal 'A'
	// 231  100                literal 'D'
	// 234  111                length 4
	// 237  10                 distance 7: symbol 5 and its extra bits
	// 239  110                end of block
	// 242  000000             padding
	// gzip trailer: 5f 6b e9 9a 0b 00 00 00
	// ABRACADABRA has CRC-32 9ae96b5f and 11 bytes
}
