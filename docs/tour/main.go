// Tour compresses standard input to a gzip file on standard output.
package main

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"log"
	"os"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/lz77"
)

// tokenize tries one match at each position: the last place where a token
// began with the same three bytes.
func tokenize(data []byte) (tokens []lz77.Token) {
	last := map[[lz77.MinLength]byte]int{}
	for at := 0; at < len(data); {
		token := lz77.Literal(data[at])
		if at+lz77.MinLength <= len(data) {
			key := [lz77.MinLength]byte(data[at:])
			if from, seen := last[key]; seen && at-from <= lz77.MaxDistance {
				n := lz77.MinLength
				for n < lz77.MaxLength && at+n < len(data) && data[from+n] == data[at+n] {
					n++
				}
				token = lz77.Match(n, at-from)
			}
			last[key] = at
		}
		tokens = append(tokens, token)
		at += token.Length()
	}
	return tokens
}

// cheapest returns the type of block that holds tokens in the fewest bits.
func cheapest(tokens []lz77.Token) deflate.BlockType {
	var counts lz77.Histogram
	counts.Add(tokens...)
	return deflate.Price(&counts).Cheapest()
}

// gzipFile puts tokens, which stand for data, in a gzip file of one block.
func gzipFile(data []byte, tokens []lz77.Token, kind deflate.BlockType) ([]byte, error) {
	// Magic, method 8 (DEFLATE), no flags, no time, no hints, unknown system.
	file := bytes.NewBuffer([]byte{0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255})
	if err := deflate.NewBlockWriter(file).WriteBlock(tokens, kind, true); err != nil {
		return nil, err
	}
	withCRC := binary.LittleEndian.AppendUint32(file.Bytes(), crc32.ChecksumIEEE(data))
	return binary.LittleEndian.AppendUint32(withCRC, uint32(len(data))), nil
}

func main() {
	data, err := io.ReadAll(os.Stdin)
	check(err)
	tokens := tokenize(data)
	file, err := gzipFile(data, tokens, cheapest(tokens))
	check(err)
	_, err = os.Stdout.Write(file)
	check(err)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
