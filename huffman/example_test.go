package huffman_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/gzx/gzx/huffman"
)

// check keeps the examples short.
func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	message := []byte("ABRACADABRA")
	counts, err := huffman.Count(message, 256)
	check(err)
	lengths, err := huffman.Lengths(counts, huffman.NoLimit)
	check(err)
	codes, err := huffman.Canonical(lengths)
	check(err)
	packed, bits, err := huffman.Encode(codes, message)
	check(err)
	fmt.Printf("%d bits: %08b\n", bits, packed)

	table, err := huffman.NewTable(codes)
	check(err)
	decoded, err := huffman.Decode[byte](table, packed, bits)
	check(err)
	fmt.Printf("%s\n", decoded)
	// Output:
	// 23 bits: [01001110 10101100 10011100]
	// ABRACADABRA
}

func ExampleNewTree() {
	tree := huffman.NewTree([]uint64{50, 25, 15, 10})
	for _, fork := range tree.Merges() {
		fmt.Println(fork.Child[0].Weight, "+", fork.Child[1].Weight, "=", fork.Weight)
	}
	names := []string{"sun", "cloud", "rain", "snow"}
	fmt.Print(tree.Text(func(symbol int) string { return names[symbol] }))
	// Output:
	// 10 + 15 = 25
	// 25 + 25 = 50
	// 50 + 50 = 100
	// * (100)
	// ├0─ sun (50) = 0
	// └1─ * (50)
	//     ├0─ cloud (25) = 10
	//     └1─ * (25)
	//         ├0─ snow (10) = 110
	//         └1─ rain (15) = 111
}

func ExampleTree_Graphviz() {
	fmt.Print(huffman.NewTree([]uint64{2, 1}).Graphviz(nil))
	// Output:
	// digraph huffman {
	// 	ordering=out;
	// 	n [shape=circle, label="3"];
	// 	n0 [shape=box, label="1 (1)\n0"];
	// 	n -> n0 [label="0"];
	// 	n1 [shape=box, label="0 (2)\n1"];
	// 	n -> n1 [label="1"];
	// }
}

// A limit on the length costs little until it is nearly too tight.
func ExampleLengths() {
	counts := []uint64{1, 1, 2, 3, 5, 8, 13, 21}
	for _, limit := range []int{huffman.NoLimit, 4, 3} {
		lengths, err := huffman.Lengths(counts, limit)
		check(err)
		m, err := huffman.Measure(counts, lengths)
		check(err)
		fmt.Println(lengths, m.Bits, "bits")
	}
	// Output:
	// [7 7 6 5 4 3 2 1] 132 bits
	// [4 4 4 4 3 3 2 2] 135 bits
	// [3 3 3 3 3 3 3 3] 162 bits
}

func ExampleMeasure() {
	m, err := huffman.Measure([]uint64{99, 1}, []uint8{1, 1})
	check(err)
	fmt.Println(m)
	// Output: 100 bits (100 at a fixed width); per symbol 1.0000, entropy 0.0808, overhead 0.9192
}

// The bits of a canonical code need the tree of that code. Huffman's own tree
// has the same depths, but other paths.
func ExampleParseBits() {
	counts, err := huffman.Count([]byte("ABRACADABRA"), 256)
	check(err)
	lengths, err := huffman.Lengths(counts, huffman.NoLimit)
	check(err)
	codes, err := huffman.Canonical(lengths)
	check(err)
	right, err := huffman.TreeOf(codes)
	check(err)

	packed, bits, err := huffman.ParseBits("0 100 111 0 101 0 110 0 100 111 0")
	check(err)
	for _, tree := range []*huffman.Tree{right, huffman.NewTree(counts)} {
		message, err := huffman.Decode[byte](tree, packed, bits)
		check(err)
		fmt.Printf("%s is %s\n", huffman.FormatBits(packed, bits), message)
	}
	// Output:
	// 01001110101011001001110 is ABRACADABRA
	// 01001110101011001001110 is ACRADABACRA
}

func ExampleCheckPrefixFree() {
	fmt.Println(huffman.CheckPrefixFree([]huffman.Code{{Bits: 0b0, Len: 1}, {Bits: 0b10, Len: 2}, {Bits: 0b101, Len: 3}}))
	// Output: huffman: codeword 10 of symbol 1 is a prefix of codeword 101 of symbol 2
}

// Both sides know this code for words beforehand, so no table is sent.
func ExampleTreeOf() {
	words := []string{"to", "be", "or", "not"}
	codes, err := huffman.Canonical([]uint8{1, 2, 3, 3})
	check(err)
	tree, err := huffman.TreeOf(codes)
	check(err)
	message, err := huffman.Decode[int](tree, []byte{0b0_10_110_11, 0b1_0_10_0000}, 12)
	check(err)
	var text []string
	for _, symbol := range message {
		text = append(text, words[symbol])
	}
	fmt.Println(strings.Join(text, " "))
	// Output: to be or not to be
}

func ExampleAdaptive() {
	var stream bytes.Buffer
	w, err := huffman.NewAdaptiveWriter(&stream, huffman.Adaptive{Size: 0x110000, Interval: 4})
	check(err)
	for _, letter := range "абракадабра" {
		check(w.WriteSymbol(int(letter)))
	}
	check(w.Close())

	r, err := huffman.NewAdaptiveReader(&stream)
	check(err)
	for {
		symbol, err := r.ReadSymbol()
		if err == io.EOF {
			break
		}
		check(err)
		fmt.Printf("%c", symbol)
	}
	// Output: абракадабра
}
