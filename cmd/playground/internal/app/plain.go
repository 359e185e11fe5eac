package app

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gzx/gzx/cmd/playground/internal/steps"
	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/words"
)

const (
	maxSymbols = 1000
	maxCount   = 1_000_000_000 // so that no tree is deeper than a codeword can be long
)

// A plainCode is a Huffman code by itself, with no LZ77 and no framing.
type plainCode struct {
	ledger.Alphabet
	message []int // nil if only counts were given
}

func newPlainCode(s Settings, data []byte) (_ *plainCode, err error) {
	c := &plainCode{Alphabet: ledger.Alphabet{Title: "The symbols", Limit: s.number("limit", huffman.NoLimit, huffman.MaxLength, huffman.NoLimit)}}
	var names []string
	if s["input"] == "counts" {
		names, c.Counts, err = parseCounts(string(data))
	} else {
		names, c.message = numberSymbols(data, s["input"] == "text")
		c.Counts, err = huffman.Count(c.message, len(names))
	}
	switch {
	case err != nil:
		return nil, err
	case len(names) > maxSymbols:
		return nil, fmt.Errorf("this has %s different symbols, and the most that can be drawn is %s", words.Number(len(names)), words.Number(maxSymbols))
	case len(names) == 0 || slices.Max(c.Counts) == 0:
		return nil, errors.New("there is nothing to code yet: type some text, or counts such as A 5, B 2, C 1")
	}
	if _, err := huffman.Lengths(c.Counts, c.Limit); err != nil {
		return nil, err
	}
	c.Name = func(symbol int) string { return names[symbol] }
	c.Alphabet = c.Best()
	return c, nil
}

// numberSymbols numbers the characters of a text, or else the bytes, in their order.
func numberSymbols(data []byte, isText bool) (names []string, message []int) {
	isText = isText && utf8.Valid(data)
	numbers := map[int]int{}
	for len(data) > 0 {
		symbol, size := rune(data[0]), 1
		if isText {
			symbol, size = utf8.DecodeRune(data)
		}
		message, data, numbers[int(symbol)] = append(message, int(symbol)), data[size:], 0
	}
	for i, symbol := range slices.Sorted(maps.Keys(numbers)) {
		name := strconv.QuoteRune(rune(symbol))
		if !isText {
			name = words.LitLen(symbol)
		}
		names, numbers[symbol] = append(names, name), i
	}
	for i, symbol := range message {
		message[i] = numbers[symbol]
	}
	return names, message
}

// parseCounts reads "A 5, B 2", "A:5 B:2" or just "5 2", whose symbols are then lettered.
func parseCounts(text string) (names []string, counts []uint64, err error) {
	fields := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;:=", r) })
	named := strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune("0123456789,;.-", r) })
	seen := map[string]bool{}
	for len(fields) > 0 {
		name := string(rune('A' + len(names)%26))
		if len(names) >= 26 {
			name += strconv.Itoa(len(names) / 26)
		}
		if named {
			if name, fields = fmt.Sprintf("%.20s", words.Printable(fields[0])), fields[1:]; len(fields) == 0 {
				return nil, nil, fmt.Errorf("the symbol %s needs a count, as in A 5, B 2", name)
			}
		}
		count, err := strconv.ParseUint(fields[0], 10, 64)
		if err != nil || count > maxCount {
			return nil, nil, fmt.Errorf("the count of %s must be a whole number up to %s, and %.20q is not; give probabilities in percent", name, words.Number(maxCount), fields[0])
		} else if seen[name] {
			return nil, nil, fmt.Errorf("the symbol %s is given twice", name)
		}
		names, counts, fields, seen[name] = append(names, name), append(counts, count), fields[1:], true
	}
	return names, counts, nil
}

func (c *plainCode) figures(w page.Writer) {
	m, _ := huffman.Measure(c.Counts, c.Lengths()) // every symbol has a codeword
	total := page.Figure{Value: words.Number(m.Bits.Int64()), Caption: "bits in all"}
	if total.Value == "1" {
		total.Caption = "bit in all"
	}
	w.Figures(total,
		page.Figure{Value: fmt.Sprintf("%.3f", m.Average), Caption: "per symbol"},
		page.Figure{Value: fmt.Sprintf("%.3f", m.Entropy), Caption: "entropy"},
		page.Figure{Value: fmt.Sprint(huffman.KraftSum(c.Lengths())), Caption: "Kraft sum"})
	w.Note("Codewords of one length would take %s. No code for single symbols can average less than the entropy.", words.Count(m.FixedBits.Int64(), "bit"))

	var terms []string
	for length := range uint8(huffman.MaxLength) {
		if n := strings.Count(string(c.Lengths()), string(length+1)); n > 0 {
			terms = append(terms, fmt.Sprintf("%d/%d", n, uint64(2)<<length))
		}
	}
	w.Note("The Kraft sum, %s, is the share of all bit patterns that the codewords claim.", strings.Join(terms, " + "))
}

func (c *plainCode) overview(w page.Writer) {
	w.Markup("<h2>The code</h2><p>A codeword is the path from the root. Common symbols sit high, and so cost few bits.</p>")
	if !c.FollowsMerges() {
		w.Markup("<p>%s</p>", c.Verdict())
	}
	if c.message != nil {
		steps.Coded(w, c.Alphabet, c.message)
	}
	w.Code(c.Alphabet)
}
