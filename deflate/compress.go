package deflate

import "math"

// Compress appends to dst the stream that a [Writer] at the same level makes of
// src. It leaves dst[:len(dst)] alone, and in steady state allocates nothing if
// dst has room; [Bound] says how much is always enough. It is safe for
// concurrent use.
func Compress(dst, src []byte, level int) ([]byte, error) {
	r, err := newRecipe(level, &Options{})
	if err != nil {
		return dst, err
	}
	e, out := takeEncoder(&r), roomFor(min(len(src), r.chunkSize()))
	defer e.release()
	defer out.Release()
	for start, end := 0, endOfChunk; end != endOfStream; {
		size := min(r.chunkSize(), len(src)-start)
		if start+size == len(src) {
			end = endOfStream
		}
		history := min(start, r.history())
		e.reset(&r)
		out.Bytes = e.encode(out.Bytes[:0], src[start-history:start+size], history, end)
		dst = append(dst, out.Bytes...)
		start += size
	}
	return dst, nil
}

// Bound returns the most bytes that n bytes can compress to, at any level and
// with any options, if Flush is not called: n, plus 5 for each 16 KiB begun.
// It returns math.MaxInt if the bound is larger than that.
func Bound(n int) int {
	// No chunk is written larger than as stored blocks, each of which has 5
	// bytes of header, and none but the last is shorter than minRsyncChunk.
	n = max(n, 0)
	overhead := 5 * (n/minRsyncChunk + 1)
	return min(n, math.MaxInt-overhead) + overhead
}
