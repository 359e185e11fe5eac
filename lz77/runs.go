package lz77

// parseRuns is the method Runs. It goes from pos, at least 1, until it has
// reached end, and returns where it stops.
func parseRuns(dst []Token, data []byte, pos, end int) ([]Token, int) {
	for pos < end {
		token := Literal(data[pos])
		if data[pos] == data[pos-1] {
			if length := matchLength(data, pos, 1, MaxLength); length >= MinLength {
				token = match(length, 1)
			}
		}
		dst = append(dst, token)
		pos += token.Length()
	}
	return dst, pos
}
