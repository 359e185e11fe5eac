package lz77

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gzx/gzx/internal/testkit/sample"
)

// grain returns small differences, as in the filtered rows of a photograph.
func grain(n int, seed uint64) []byte {
	rng, data := rand.New(rand.NewPCG(seed, 1951)), make([]byte, n)
	for i := range data {
		data[i] = byte(int(rng.NormFloat64() * 3))
	}
	return data
}

func TestATrialGivesUpOnlyWhereMatchesDoNotPay(t *testing.T) {
	const size = 10 * trialSize
	dna, text := sample.Letters(size, "ACGT", 1), sample.Text(6*stretchSize, 1)
	// Each piece comes twice. DNA has no landmarks, so samples hardly show that.
	var echoed []byte
	for piece := range slices.Chunk(dna[:size/2], 1001) {
		echoed = append(append(echoed, piece...), piece...)
	}
	for _, c := range []struct {
		name   string
		data   []byte
		giveUp bool
	}{
		{"DNA", dna, true},
		{"DNA after a heading", slices.Concat(text[:3000], dna), true},
		{"grain", grain(size, 1), true},
		{"hex", sample.Letters(size, "0123456789abcdef", 1), true},
		{"DNA with repeats", echoed, false},
	} {
		data := slices.Concat(c.data, text)
		tokens, skipped := parseRegions(newParser(t, Config{Method: Fast, Depth: 1}), data)
		if got, err := Expand(nil, tokens); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("%s: tokens do not expand to the data: %v", c.name, err)
		}
		if c.giveUp && skipped < size/2 || !c.giveUp && skipped > 0 {
			t.Errorf("%s: %d of %d bytes were not searched", c.name, skipped, size)
		}
		alone := matched(newParser(t, Config{Method: Fast, Depth: 1}).Parse(nil, text, 0), 0, len(text))
		if n := matched(tokens, len(c.data), len(data)); n < alone*7/10 {
			t.Errorf("%s: %d bytes of the text after it are in matches, and %d of the text alone", c.name, n, alone)
		}
	}
}

func TestRepeatsThatBeginAfterATrialAreFound(t *testing.T) {
	const fresh = 3 * trialSize
	for name, source := range map[string][]byte{
		"DNA":   sample.Letters(fresh+MaxDistance, "ACGT", 1),
		"hex":   sample.Letters(fresh+MaxDistance, "0123456789abcdef", 1),
		"grain": grain(fresh+MaxDistance, 1),
	} {
		for period := 1000; period < MaxDistance; period += 7901 {
			for depth := 1; depth <= 2; depth++ {
				data := slices.Concat(source[:fresh], bytes.Repeat(source[fresh:][:period], 2+fresh/period))
				config := Config{Method: Fast, Depth: depth}
				tokens, skipped := parseRegions(newParser(t, config), data)
				want := matched(newParser(t, config).Parse(nil, data, 0), fresh+period, len(data)) // Parse makes no trial
				if n := matched(tokens, fresh+period, len(data)); n < want-2*stretchSize || skipped < trialSize {
					t.Errorf("%s, period %d, depth %d: %d bytes are in matches, not %d, and %d were not searched", name, period, depth, n, want, skipped)
				}
			}
		}
	}
}
