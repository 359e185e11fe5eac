package lz77

// An echoFinder tells whether data has long repeats, whatever its letters. The survey's
// samples need landmarks for that, which DNA and hex lack.
//
// It remembers strings of two words, which are too long to repeat by chance, at every
// so many bytes. Then, of as many positions in a row, one is sure to line up with a
// remembered string, if they all lie within a repeat.
type echoFinder struct {
	buckets [1 << echoHashBits]uint16 // as in chains
	next    int                       // the position to remember
}

const (
	echoSpacing  = 16
	echoHashBits = 13 // four times the strings in a window
	echoSpots    = 8  // how many places of a stretch are tried
)

func (e *echoFinder) bucket(data []byte, pos int) *uint16 {
	return &e.buckets[fold(word(data, pos), word(data, pos+8))*hashMultiplier>>(64-echoHashBits)]
}

// count returns how many of some spots in data[start:] lie within a repeat. Each call
// goes on from the last.
func (e *echoFinder) count(data []byte, start, window int) (n int) {
	e.next = max(e.next, start-window)
	for i := range echoSpots {
		spot := start + i*(len(data)-start)/echoSpots
		for ; e.next < spot; e.next += echoSpacing {
			*e.bucket(data, e.next) = uint16(e.next)
		}
		for pos := spot; pos < spot+echoSpacing; pos++ {
			there := pos - distanceTo(*e.bucket(data, pos), pos, window)
			if word(data, pos) == word(data, there) && word(data, pos+8) == word(data, there+8) {
				n++
				break
			}
		}
	}
	return n
}
