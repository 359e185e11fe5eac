package main

// A predictor guesses conditional branches about as a large core does. It is a
// hashed perceptron: each table has a vote, by the branch's address and so many of
// the latest outcomes.
type predictor struct {
	votes   [len(historyBits)][1 << indexBits]int8
	history uint64
}

var historyBits = [...]uint{0, 3, 6, 10, 16, 26, 42, 64}

const indexBits = 12

// misses reports whether the guess was wrong, and learns from the outcome.
func (p *predictor) misses(address uint64, taken bool) bool {
	const mix, sure, most = 0x9e3779b97f4a7c15, 2 * len(historyBits), 31
	var votes [len(historyBits)]*int8
	sum := 0
	for i, n := range historyBits {
		votes[i] = &p.votes[i][(p.history&(1<<n-1)*mix^address)*mix>>(64-indexBits)]
		sum += int(*votes[i])
	}
	wrong, step := sum >= 0 != taken, int8(-1)
	if p.history <<= 1; taken {
		p.history, step = p.history|1, 1
	}
	if wrong || max(sum, -sum) < sure {
		for _, vote := range votes {
			*vote = min(max(*vote+step, -most), most)
		}
	}
	return wrong
}
