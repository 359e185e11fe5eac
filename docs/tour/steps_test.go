package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/lz77"
)

var (
	message = []byte("ABRACADABRA")
	counts  = must(huffman.Count(message, 256))
	lengths = must(huffman.Lengths(counts, 15))
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func Example_counts() {
	for symbol, count := range counts {
		if count > 0 {
			fmt.Printf("%c occurs %d\n", symbol, count)
		}
	}
	fmt.Printf("entropy: %.2f bits per letter\n", huffman.Entropy(counts))
	// Output:
	// A occurs 5
	// B occurs 2
	// C occurs 1
	// D occurs 1
	// R occurs 2
	// entropy: 2.04 bits per letter
}

func Example_tree() {
	tree := huffman.NewTree(counts)
	for _, fork := range tree.Merges() {
		fmt.Println("merge", fork.Child[0].Weight, "and", fork.Child[1].Weight)
	}
	fmt.Print(tree.Text(func(symbol int) string { return string(rune(symbol)) }))
	m := must(huffman.Measure(counts, lengths))
	fmt.Println(m.Bits, "bits, against", m.FixedBits, "at a fixed width")
	// Output:
	// merge 1 and 1
	// merge 2 and 2
	// merge 2 and 4
	// merge 5 and 6
	// * (11)
	// ├0─ A (5) = 0
	// └1─ * (6)
	//     ├0─ * (2)
	//     │   ├0─ C (1) = 100
	//     │   └1─ D (1) = 101
	//     └1─ * (4)
	//         ├0─ B (2) = 110
	//         └1─ R (2) = 111
	// 23 bits, against 33 at a fixed width
}

func Example_canonical() {
	codes := must(huffman.Canonical(lengths))
	for symbol, code := range codes {
		if code.Len > 0 {
			fmt.Printf("%c = %v\n", symbol, code)
		}
	}
	packed, bits, err := huffman.Encode(codes, message)
	check(err)
	fmt.Println(huffman.FormatBits(packed, bits))
	fmt.Printf("%s\n", must(huffman.Decode[byte](must(huffman.TreeOf(codes)), packed, bits)))
	// Output:
	// A = 0
	// B = 100
	// C = 101
	// D = 110
	// R = 111
	// 01001110101011001001110
	// ABRACADABRA
}

func Example_runs() {
	for _, run := range must(huffman.AppendRuns(nil, lengths)) {
		fmt.Printf("symbol %2d covers %3d\n", run.Symbol, run.Count())
	}
	// Output:
	// symbol 18 covers  65
	// symbol  1 covers   1
	// symbol  3 covers   1
	// symbol  3 covers   1
	// symbol  3 covers   1
	// symbol 18 covers  13
	// symbol  3 covers   1
	// symbol 18 covers 138
	// symbol 18 covers  35
}

func Example_matches() {
	for _, text := range []string{string(message), "HAHAHAHAHA!"} {
		tokens := lz77.BruteForce([]byte(text))
		fmt.Printf("%s expands to %s\n", lz77.Format(tokens), must(lz77.Expand(nil, tokens)))
	}
	// Output:
	// ABRACAD<4,7> expands to ABRACADABRA
	// HA<8,2>! expands to HAHAHAHAHA!
}

func Example_prices() {
	for _, data := range [][]byte{message, bytes.Repeat(message, 2000)} {
		var symbols lz77.Histogram
		symbols.Add(lz77.BruteForce(data)...)
		prices := deflate.Price(&symbols)
		fmt.Printf("%d bytes: %+v\n", len(data), prices)
	}
	// Output:
	// 11 bytes: {Stored:128 Fixed:79 Dynamic:162}
	// 22000 bytes: {Stored:176040 Fixed:1371 Dynamic:548}
}

func Example_survey() {
	noise := make([]byte, 80<<10)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	data := slices.Concat(noise[:40<<10], bytes.Repeat([]byte("ABRACADABRA "), 1024), noise[40<<10:])
	var p lz77.Parser
	for start := 0; start < len(data); {
		tokens, end := p.ParseRegion(nil, data, start)
		fmt.Printf("%d to %d KiB: searched: %t\n", start>>10, end>>10, len(tokens) > 0)
		start = end
	}
	// Output:
	// 0 to 40 KiB: searched: false
	// 40 to 64 KiB: searched: true
	// 64 to 92 KiB: searched: false
}
