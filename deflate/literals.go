package deflate

import "github.com/gzx/gzx/lz77"

// literalStep is the span size where there are no matches: a byte says less
// about a change in the data than a token does.
const literalStep = 16 << 10

// randomStep is how much data is judged at a time to be random or not.
const randomStep = 2 * literalStep

// writeLiteralBlocks writes data that has no matches. What looks random is stored
// without so much as counting its bytes.
func (e *encoder) writeLiteralBlocks(data []byte, final bool) {
	for random := looksRandom(data); len(data) > 0; random = !random {
		n := min(randomStep, len(data))
		for n < len(data) && (len(data)-n < randomStep/2 || looksRandom(data[n:]) == random) {
			n = min(n+randomStep, len(data))
		}
		if last := final && n == len(data); random {
			e.coder.writeStored(data[:n], last)
		} else {
			e.writeBlocks(join(e.splitter.cutLiterals(data[:n], literalStep), typicalHeader.estimate), data[:n], last)
		}
		data = data[n:]
	}
}

// looksRandom reports whether a sample of the first randomStep bytes of data is so
// even a mix that no code would save a few parts in a thousand.
func looksRandom(data []byte) bool {
	const samples, size = 128, 8
	// Among n random bytes, a pair in 256 is equal: give or take 2.2 %, for this n.
	const pairs = samples * size * (samples*size - 1) / 2
	const mostEqualPairs = pairs / 256 * 106 / 100
	if len(data) < samples*size*4 {
		return false
	}
	var counts [256]uint16
	for i, stride := 0, (min(len(data), randomStep)/samples-1)|1; i < samples; i++ {
		for _, b := range (*[size]byte)(data[i*stride:]) {
			counts[b]++
		}
	}
	squares := 0
	for _, count := range &counts {
		squares += int(count) * int(count)
	}
	return (squares-samples*size)/2 <= mostEqualPairs
}

// countLiterals sets h from bytes. Four sets of counters take turns, or in a
// run every increment would wait for the one before.
func countLiterals(h *lz77.Histogram, data []byte) {
	h.Bytes = uint64(len(data))
	var counts [4][256]uint32
	for ; len(data) >= 8; data = data[8:] {
		counts[0][data[0]]++
		counts[1][data[1]]++
		counts[2][data[2]]++
		counts[3][data[3]]++
		counts[0][data[4]]++
		counts[1][data[5]]++
		counts[2][data[6]]++
		counts[3][data[7]]++
	}
	for _, b := range data {
		counts[0][b]++
	}
	for b := range 256 {
		h.LitLen[b] = uint64(counts[0][b] + counts[1][b] + counts[2][b] + counts[3][b])
	}
}
