package steps

import (
	"fmt"
	"sort"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/words"
)

// Coded draws the first symbols of a message, each over its codeword.
func Coded(w page.Writer, code ledger.Alphabet, message []int) {
	coded(w, "The coded message", code, message, noChip)
}

func coded(w page.Writer, title string, code ledger.Alphabet, message []int, current int) {
	chips(w, title, len(message), current, func(i int) (string, string) {
		return page.Label(code.Name(message[i])), code.Codes[message[i]].String()
	})
}

// endsOf returns how many bits the message has taken after each symbol.
func endsOf(code ledger.Alphabet, message []int) []int {
	ends, bits := make([]int, len(message)), 0
	for i, symbol := range message {
		bits += int(code.Codes[symbol].Len)
		ends[i] = bits
	}
	return ends
}

// encoding replaces each symbol of a message by its codeword.
func encoding(code ledger.Alphabet, message []int) Stage {
	ends := endsOf(code, message)
	return Stage{"encode", "Encode", len(message), func(w page.Writer, step int) string {
		codeword := code.Codes[message[step]]
		coded(w, "The message", code, message, step)
		tree(w, code, codeword.String(), nil)
		return fmt.Sprintf("%s is written as its path from the root, %v, which makes %s so far.", code.Name(message[step]), codeword, words.Count(ends[step], "bit"))
	}}
}

// decoding follows each bit of a coded message down the tree.
func decoding(code ledger.Alphabet, message []int) Stage {
	ends := endsOf(code, message)
	packed, bits, _ := huffman.Encode(code.Codes, message) // the code was made for it
	return Stage{"decode", "Decode", int(bits), func(w page.Writer, step int) string {
		i := sort.SearchInts(ends, step+1)
		codeword := code.Codes[message[i]].String()
		start := ends[i] - len(codeword)
		read := codeword[:step+1-start]
		strip{packed, int64(start), int64(step), int64(step + 1), true}.draw(w)
		if tree(w, code, read, nil); read != codeword {
			coded(w, "The output", code, message[:i], i)
			return descent(read)
		}
		coded(w, "The output", code, message[:i+1], i)
		return arrival(codeword, code.Name(message[i])) + ", which is added to the output."
	}}
}
