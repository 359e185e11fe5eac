package lz77

// parseRuns is the method Runs. pos is at least 1.
func parseRuns(dst []Token, data []byte, pos int) []Token {
	for pos < len(data) {
		token := Literal(data[pos])
		if data[pos] == data[pos-1] {
			if length := matchLength(data, pos, 1, MaxLength); length >= MinLength {
				token = match(length, 1)
			}
		}
		dst = append(dst, token)
		pos += token.Length()
	}
	return dst
}
