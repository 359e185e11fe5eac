package lz77

import (
	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
)

// appendMended appends tokens, which start at data[pos], to dst, and on the way
// stretches matches backwards. A match is often found some bytes after it really
// starts. Where those bytes are literals, or so much of another match that the
// rest of it is better as literals, a token is saved. dst[:fixed] stays as it is.
func appendMended(dst []Token, fixed int, tokens []Token, data []byte, pos int) []Token {
	var room [256]parse.Suspect
	for before := 1; len(tokens) > 0; {
		// A token is compared as a word, so the data's last few are left alone.
		part := tokens[:min(len(tokens), len(room))]
		if pos+len(part)*MaxLength+8 > len(data) {
			part = part[:min(len(part), max(len(tokens)-8, 0))]
		}
		if len(part) == 0 {
			break
		}
		suspects, n := room[:len(part)], 0
		if parse.HasFindSuspects && kernel.Enabled {
			n, pos = parse.FindSuspects(suspects, (*uint32)(&part[0]), data, pos, before)
		} else {
			n, pos = findSuspects(suspects, part, data, pos, before)
		}
		done := 0
		for _, s := range suspects[:n] {
			dst = append(dst, part[done:s.Index]...)
			dst, done = swallow(dst, fixed, part[s.Index], data, s.Pos), s.Index+1
		}
		dst, before, tokens = append(dst, part[done:]...), lengthOf(part[len(part)-1]), tokens[len(part):]
	}
	return append(dst, tokens...)
}

// findSuspects lists the matches that agree with the far end of what they would have
// to swallow of the token before, which for the first has the length given. It
// returns how many there are and where the tokens end, and is the twin of
// parse.FindSuspects.
func findSuspects(found []parse.Suspect, tokens []Token, data []byte, pos, before int) (n, end int) {
	for i, t := range tokens {
		if t.IsMatch() {
			needed := max(1, before-(MinLength-1))
			diff := word(data, pos-needed) ^ word(data, max(pos-needed-t.Distance(), 0))
			if diff<<(8*max(8-needed, 0)&63) == 0 {
				found[n] = parse.Suspect{Index: i, Pos: pos}
				n++
			}
		}
		before = lengthOf(t)
		pos += before
	}
	return n, pos
}

// swallow appends the match t, which is at pos, stretched back over the last tokens
// of dst as far as that saves tokens.
func swallow(dst []Token, fixed int, t Token, data []byte, pos int) []Token {
	reach := matchLengthBack(data, pos, t.Distance(), MaxLength-t.Length())
	for len(dst) > fixed && reach > 0 {
		length := lengthOf(dst[len(dst)-1])
		if length-reach >= MinLength {
			break
		}
		taken := min(length, reach)
		dst = appendLiterals(dst[:len(dst)-1], data[pos-length:pos-taken])
		t, pos, reach = t+Token(taken), pos-taken, reach-taken // its length is in the low bits
	}
	return append(dst, t)
}

// lengthOf is Token.Length without a branch.
func lengthOf(t Token) int { return int(parse.LitLenOf[t&format.TokenLitLenMask].Length) }
