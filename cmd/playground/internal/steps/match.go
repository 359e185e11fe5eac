package steps

import (
	"fmt"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/page"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/lz77"
)

// matching slides the window over a block's data, a token at a time.
func matching(data []byte, b *ledger.Block, tokens []lz77.Token) Stage {
	starts := make([]int, len(tokens))
	for i, at := 0, int(b.Offset); i < len(tokens); i++ {
		starts[i], at = at, at+tokens[i].Length()
	}
	return Stage{"match", "Match", len(tokens), func(w page.Writer, step int) string {
		token, at, floor := tokens[step], starts[step], int(b.Floor)
		tape{data, floor, at, token.Length(), token.Distance(), len(data)}.draw(w, "The data")
		chips(w, "The tokens", len(tokens), step, func(i int) (string, string) { return tokenLabel(tokens[i]), "" })

		if token.IsMatch() {
			itself := ""
			if token.Length() > token.Distance() {
				itself = ", which runs on into the bytes that it copies"
			}
			return fmt.Sprintf("The next %d bytes are a copy of those %s back, so they become one token, the match %v%s.",
				token.Length(), words.Number(token.Distance()), token, itself)
		}
		choices := ledger.ChoicesAt(&ledger.Token{Coding: b.Coding, Size: 1}, data[floor:b.Offset+b.Bytes], at-floor)
		switch {
		case b.Type == deflate.Stored:
			return fmt.Sprintf("A stored block has no matches, so %v stays as it is.", token)
		case at == floor:
			return fmt.Sprintf("The window behind us is still empty, so %v is written as itself: a literal.", token)
		case choices.AtEnd:
			return fmt.Sprintf("A match has at least 3 bytes and fewer are left, so %v is a literal.", token)
		case choices.Matches == 0:
			return fmt.Sprintf("The window holds no copy of the next 3 bytes, so %v is a literal.", token)
		}
		return fmt.Sprintf("The window offers the match %v here, but the encoder wrote %v as a literal.", choices.Shown[1].Token, token)
	}}
}
