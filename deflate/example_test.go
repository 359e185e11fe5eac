package deflate_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/lz77"
)

func Example() {
	var stream bytes.Buffer
	w, err := deflate.NewWriter(&stream, deflate.DefaultCompression)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprintln(w, "to be or not to be")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	if _, err := io.Copy(os.Stdout, deflate.NewReader(&stream)); err != nil {
		log.Fatal(err)
	}
	// Output: to be or not to be
}

// A limit keeps a small hostile input from filling memory.
func ExampleDecompress() {
	bomb, err := deflate.Compress(nil, make([]byte, 1<<20), deflate.BestSpeed)
	if err != nil {
		log.Fatal(err)
	}
	_, err = deflate.Decompress(nil, bomb, 64<<10)
	fmt.Println(errors.Is(err, deflate.ErrTooLarge))
	// Output: true
}

// A dictionary of what messages usually say makes even the first one short.
func ExampleOptions() {
	opts := deflate.Options{Dict: []byte(`{"status":"shipped","order":`), MaxSize: 1 << 10}

	var stream bytes.Buffer
	w, err := deflate.NewWriterOptions(&stream, deflate.DefaultCompression, opts)
	if err != nil {
		log.Fatal(err)
	}
	n, _ := io.WriteString(w, `{"status":"shipped","order":7}`)
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(n, "bytes in", stream.Len())

	r, err := deflate.NewReaderOptions(&stream, opts)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := r.WriteTo(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 30 bytes in 6
	// {"status":"shipped","order":7}
}

func ExampleDataError() {
	_, err := io.ReadAll(deflate.NewReader(strings.NewReader("\x07")))
	fmt.Println(err)
	if corrupt := new(deflate.DataError); errors.As(err, &corrupt) {
		fmt.Println("bit", corrupt.Bit)
	}
	// Output:
	// deflate: corrupt input at byte 0, bit 1: block type 3 is reserved (RFC 1951 §3.2.3)
	// bit 1
}

// Any matcher's tokens can be priced and written.
func ExampleBlockWriter() {
	tokens := []lz77.Token{lz77.Literal('h'), lz77.Literal('a'), lz77.Match(10, 2)}

	var counts lz77.Histogram
	counts.Add(tokens...)
	prices := deflate.Price(&counts)
	fmt.Printf("%+v: %v\n", prices, prices.Cheapest())

	var stream bytes.Buffer
	if err := deflate.NewBlockWriter(&stream).WriteBlock(tokens, prices.Cheapest(), true); err != nil {
		log.Fatal(err)
	}
	data, err := deflate.Decompress(nil, stream.Bytes(), 100)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x is %s\n", stream.Bytes(), data)
	// Output:
	// {Stored:136 Fixed:38 Dynamic:129}: fixed
	// cb 48 44 40 00 is hahahahahaha
}
