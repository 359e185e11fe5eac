package lz77_test

import (
	"fmt"
	"log"

	"github.com/gzx/gzx/lz77"
)

func Example() {
	tokens := lz77.Tokenize([]byte("blah blah blah!"))
	fmt.Println(lz77.Format(tokens))

	data, err := lz77.Expand(nil, tokens)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
	// Output:
	// blah <9,5>!
	// blah blah blah!
}

// A match may be longer than its distance.
func ExampleExpand() {
	data, _ := lz77.Expand(nil, []lz77.Token{lz77.Literal('n'), lz77.Literal('a'), lz77.Match(8, 2)})
	fmt.Println(string(data))

	_, err := lz77.Expand(nil, []lz77.Token{lz77.Literal('a'), lz77.Match(3, 2)})
	fmt.Println(err)
	// Output:
	// nanananana
	// lz77: token 1, <3,2>, reaches back past the start: it stands at byte 1
}

// Greedy parsing takes "the " at once. Lazy parsing sees that one literal opens
// the way to a much longer match.
func ExampleParser() {
	data := []byte("the end; she sells shells; the sells shells")
	for _, method := range []lz77.Method{lz77.Greedy, lz77.Lazy} {
		var p lz77.Parser
		if err := p.Reset(lz77.Config{Method: method}); err != nil {
			log.Fatal(err)
		}
		fmt.Println(lz77.Format(p.Parse(nil, data, 27)))
	}
	// Output:
	// <4,27><12,18>
	// t<15,18>
}

func ExampleHistogram() {
	var h lz77.Histogram
	h.Add(lz77.BruteForce([]byte("abababab"))...)
	fmt.Println("literal a:", h.LitLen['a'])
	fmt.Println("length 6, symbol 260:", h.LitLen[260])
	fmt.Println("distance 2, symbol 1:", h.Dist[1])
	// Output:
	// literal a: 1
	// length 6, symbol 260: 1
	// distance 2, symbol 1: 1
}
