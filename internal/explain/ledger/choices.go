package ledger

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// Caveat goes with any showing of Choices.
const Caveat = "These are costs in the block's codes, not the encoder's own reasoning: " +
	"it chose before they were made, and may not have seen every match."

// Lookahead is how much data from a token's start decides its Choices.
const Lookahead = format.MaxMatch

// maxMatchesShown keeps a table of Choices short enough to take in.
const maxMatchesShown = 6

// Choices are the tokens that were to be had at one place.
type Choices struct {
	Shown   []Choice // the literal, and then matches from the longest down
	Matches int      // how many distances offer one
	AtEnd   bool     // too little data is left for any
}

// A Choice is a token and its price.
type Choice struct {
	Token      lz77.Token
	Data       []byte // that it stands for
	Bits       int    // 0 if the block has no codeword for it
	AsLiterals int    // the price of the same bytes, or 0 likewise
	Taken      bool
}

// ChoicesAt tries every distance for the token t, which starts at data[at]. The
// data is of one stream: the window before t, and Lookahead bytes if there are so many.
func ChoicesAt(t *Token, data []byte, at int) Choices {
	ahead := data[at:min(len(data), at+Lookahead)]
	taken := t.AppendTo(nil, ahead[:1])[0]
	choice := func(token lz77.Token) Choice {
		return Choice{Token: token, Data: ahead[:token.Length()], Bits: t.Coding.price(token), Taken: token == taken}
	}

	var matches []Choice
	for distance := 1; len(ahead) >= format.MinMatch && distance <= min(at, format.WindowSize); distance++ {
		from := data[at-distance:]
		if from[0] != ahead[0] || !bytes.HasPrefix(from, ahead[:format.MinMatch]) {
			continue
		}
		length := format.MinMatch
		for length < len(ahead) && from[length] == ahead[length] {
			length++
		}
		matches = append(matches, choice(lz77.Match(length, distance)))
	}
	c := Choices{Matches: len(matches), AtEnd: len(ahead) < format.MinMatch}
	if taken.IsMatch() && !slices.ContainsFunc(matches, func(m Choice) bool { return m.Taken }) {
		matches = append(matches, choice(taken)) // it stops short of what its distance offers
	}

	c.Shown = append([]Choice{choice(lz77.Literal(ahead[0]))}, shortlist(matches)...)
	for i := range c.Shown {
		c.Shown[i].AsLiterals = t.Coding.priceAsLiterals(c.Shown[i].Data)
	}
	return c
}

// shortlist returns the matches most worth seeing, longest first: the one taken,
// the longest, then those that cost less than every longer one, then the rest.
func shortlist(matches []Choice) []Choice {
	const unpriced = 1 << 10 // dearer than any token
	longestFirst := func(a, b Choice) int {
		return cmp.Or(len(b.Data)-len(a.Data), cmp.Or(a.Bits, unpriced)-cmp.Or(b.Bits, unpriced), a.Token.Distance()-b.Token.Distance())
	}
	slices.SortFunc(matches, longestFirst)
	var taken, best, rest []Choice
	least := unpriced + 1
	for _, m := range matches {
		switch bits := cmp.Or(m.Bits, unpriced); {
		case m.Taken:
			taken, least = append(taken, m), min(least, bits)
		case bits < least:
			best, least = append(best, m), bits
		case len(rest) < maxMatchesShown:
			rest = append(rest, m)
		}
	}
	shown := slices.Concat(taken, best, rest)
	shown = shown[:min(len(shown), maxMatchesShown)]
	slices.SortFunc(shown, longestFirst)
	return shown
}

// price returns what a token costs in the block, or 0 if it cannot be written there.
func (c *Coding) price(t lz77.Token) int {
	if c.Type == deflate.Stored && !t.IsMatch() {
		return 8
	}
	litLens, dists := c.CodeLengths()
	litLen, dist := Symbols(t)
	switch {
	case litLen >= len(litLens) || litLens[litLen] == 0:
		return 0
	case !t.IsMatch():
		return int(litLens[litLen])
	case dist >= len(dists) || dists[dist] == 0:
		return 0
	}
	return int(litLens[litLen] + format.LengthExtra[litLen-format.FirstLengthSymbol] + dists[dist] + format.DistExtra[dist])
}

func (c *Coding) priceAsLiterals(data []byte) (bits int) {
	for _, b := range data {
		price := c.price(lz77.Literal(b))
		if price == 0 {
			return 0
		}
		bits += price
	}
	return bits
}

// Cells returns the choice's name, its bits, those per byte, and the bits of its
// bytes as literals. A price that the block has no codeword for is "-".
func (c Choice) Cells() [4]string {
	cells := [4]string{"literal " + c.Token.String(), "-", "-", "-"}
	if c.Token.IsMatch() {
		cells[0] = fmt.Sprintf("%d from %s back", len(c.Data), words.Number(c.Token.Distance()))
	}
	if c.Bits > 0 {
		cells[1], cells[2] = words.Number(c.Bits), fmt.Sprintf("%.2f", float64(c.Bits)/float64(len(c.Data)))
	}
	if c.AsLiterals > 0 {
		cells[3] = words.Number(c.AsLiterals)
	}
	return cells
}

// Summary says how many matches there were.
func (c Choices) Summary() string {
	switch {
	case c.AtEnd:
		return "No match was to be had: it needs 3 bytes, and fewer are left."
	case c.Matches == 0:
		return "No match was to be had: the window holds no copy of the 3 bytes from here."
	case c.Matches == 1:
		return "One place in the window offers a match."
	case c.Matches < len(c.Shown):
		return words.Number(c.Matches) + " places in the window offer a match."
	}
	return words.Number(c.Matches) + " places in the window offer a match; the longest and cheapest are shown."
}
