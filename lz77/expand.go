package lz77

import "fmt"

// Expand appends the bytes that tokens stand for to dst. Matches may reach
// back into what dst already holds. At a token that is not valid, or that
// reaches back further than that, it returns the bytes so far and an error.
func Expand(dst []byte, tokens []Token) ([]byte, error) {
	for i, t := range tokens {
		switch {
		case !t.Valid():
			return dst, errInvalid(i)
		case t.Distance() > len(dst):
			return dst, fmt.Errorf("lz77: token %d, %v, reaches back past the start: it stands at byte %d", i, t, len(dst))
		case t.IsMatch():
			// Byte by byte, because a match may copy what it has just written.
			for range t.Length() {
				dst = append(dst, dst[len(dst)-t.Distance()])
			}
		default:
			dst = append(dst, t.Byte())
		}
	}
	return dst, nil
}

func errInvalid(index int) error {
	return fmt.Errorf("lz77: token %d is not valid: a match needs a length of %d to %d and a distance of 1 to %d",
		index, MinLength, MaxLength, MaxDistance)
}
