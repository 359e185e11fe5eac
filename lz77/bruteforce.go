package lz77

// BruteForce is LZ77 at its plainest: at each position it tries every distance,
// and takes the longest match, the nearest of equals, or else a literal. That
// is up to 32,768 comparisons per token, which the other matchers in this
// package exist to avoid.
func BruteForce(data []byte) []Token {
	var tokens []Token
	for pos := 0; pos < len(data); {
		best := Literal(data[pos])
		longest := min(MaxLength, len(data)-pos)
		for distance := 1; distance <= min(pos, MaxDistance) && best.Length() < longest; distance++ {
			length := 0
			for length < longest && data[pos+length] == data[pos+length-distance] {
				length++
			}
			if length >= MinLength && length > best.Length() {
				best = Match(length, distance)
			}
		}
		tokens = append(tokens, best)
		pos += best.Length()
	}
	return tokens
}
