// Package sample generates test data. Each result depends on the arguments
// alone, on every platform.
package sample

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
)

func generator(seed uint64) *rand.PCG { return rand.NewPCG(seed, 1951) }

// Random returns n bytes that do not compress.
func Random(n int, seed uint64) []byte {
	rng := generator(seed)
	data := make([]byte, 0, n+8)
	for len(data) < n {
		data = binary.LittleEndian.AppendUint64(data, rng.Uint64())
	}
	return data[:n:n]
}

// Letters returns n bytes drawn evenly from alphabet.
func Letters(n int, alphabet string, seed uint64) []byte {
	data := Random(n, seed)
	for i, b := range data {
		data[i] = alphabet[int(b)%len(alphabet)]
	}
	return data
}

// Text returns n bytes of made-up words, a few common and most rare, which
// compress about as well as prose.
func Text(n int, seed uint64) []byte {
	const letters, vocabularyBits = "eeeeetttaaaooiinnsshhrrdlcumwfgypbvk", 12
	rng := generator(seed)
	words := make([][]byte, 1<<vocabularyBits)
	for i := range words {
		for range 2 + rng.Uint64()%7 {
			words[i] = append(words[i], letters[rng.Uint64()%uint64(len(letters))])
		}
	}
	data := make([]byte, 0, n+16)
	for len(data) < n {
		commonest := uint64(2) << (rng.Uint64() % vocabularyBits)
		data = append(data, words[rng.Uint64()%commonest]...)
		data = append(data, "          ,\n"[rng.Uint64()%12])
	}
	return data[:n:n]
}

// Log returns n bytes of lines like a web server's log: long repeats with
// short changes between them.
func Log(n int, seed uint64) []byte {
	rng := generator(seed)
	paths := []string{"/", "/index.html", "/api/v1/orders", "/api/v1/users", "/static/app.js"}
	data := make([]byte, 0, n+256)
	for tick := uint64(0); len(data) < n; tick += rng.Uint64() % 90 {
		data = fmt.Appendf(data, "t=%010d level=info client=192.0.2.%d method=GET path=%s status=%d bytes=%d\n",
			tick, rng.Uint64()%40, paths[rng.Uint64()%5], 200+rng.Uint64()%8/7*204, rng.Uint64()%9000)
	}
	return data[:n:n]
}

// Mixed returns n bytes in which stretches of text, noise, log lines, runs and
// short periods take turns, so that every block type and match shape occurs.
func Mixed(n int, seed uint64) []byte {
	rng := generator(seed)
	data := make([]byte, 0, n)
	for len(data) < n {
		size := min(n-len(data), 1+int(rng.Uint64()%(64<<(rng.Uint64()%11))))
		switch rng.Uint64() % 5 {
		case 0:
			data = append(data, Text(size, rng.Uint64())...)
		case 1:
			data = append(data, Random(size, rng.Uint64())...)
		case 2:
			data = append(data, Log(size, rng.Uint64())...)
		case 3:
			data = append(data, Letters(size, "ACGT", rng.Uint64())...)
		default:
			period := Random(1+int(rng.Uint64()%(2<<(rng.Uint64()%6))), rng.Uint64())
			for i := range size {
				data = append(data, period[i%len(period)])
			}
		}
	}
	return data
}

// Flipping returns n bytes that turn into another kind of data every few KiB, as
// often as an encoder that adapts to them might change its mind.
func Flipping(n int, seed uint64) []byte {
	const base64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	rng := generator(seed)
	text, log := Text(min(n, 64<<10), seed), Log(min(n, 64<<10), seed)
	data := make([]byte, 0, n)
	for len(data) < n {
		size := min(n-len(data), 2<<10+int(rng.Uint64()%(12<<10)))
		switch pick := rng.Uint64(); pick % 8 {
		case 0:
			data = append(data, text[pick/8%uint64(len(text)-size+1):][:size]...)
		case 1:
			data = append(data, log[pick/8%uint64(len(log)-size+1):][:size]...)
		case 2:
			data = append(data, Letters(size, "ACGT", pick)...)
		case 3:
			data = append(data, Letters(size, base64, pick)...)
		case 4:
			data = append(data, bytes.Repeat(Random(1+int(pick/8%4), pick), size)[:size]...)
		case 5: // what came before, from about the edge of the window
			from := max(0, len(data)-24<<10-int(pick/8%(12<<10)))
			data = append(data, data[from:min(from+size, len(data))]...)
		default:
			data = append(data, Random(size, pick)...)
		}
	}
	return data
}
