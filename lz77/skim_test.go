package lz77

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/testkit/guard"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// repeats returns copies of every length, from near and far, with a few new bytes between.
func repeats(rng *rand.Rand, size int) []byte {
	data := []byte{0}
	for len(data) < size {
		distance := 1 + rng.IntN(min(len(data), 1<<rng.IntN(17)))
		for range rng.IntN(5 << rng.IntN(7)) {
			data = append(data, data[len(data)-distance])
		}
		for range rng.IntN(3) {
			data = append(data, byte(rng.IntN(8)))
		}
	}
	return data[:size]
}

// The survey would keep most of this data from a skimmer.
func TestSkimmingAnyDataInAnyBatches(t *testing.T) {
	rounds := uint64(300)
	if testing.Short() {
		rounds = 60
	}
	for seed := range rounds {
		rng := rand.New(rand.NewPCG(seed, 1951))
		window := max(MaxDistance>>(rng.IntN(2)*rng.IntN(16)), 1)
		data := guard.Copy(t, guard.Sides[seed%2], repeats(rng, 2+rng.IntN(1<<(4+rng.IntN(14)))))
		skim := func() []Token {
			var s skimmer
			cuts, tokens := rand.New(rand.NewPCG(seed, 0)), []Token{Literal(data[0])}
			for pos := 1; pos < len(data); {
				end := min(pos+1+cuts.IntN(1<<cuts.IntN(15)), len(data))
				if cuts.IntN(8) == 0 {
					tokens, pos = appendLiterals(tokens, data[pos:end]), end
				} else {
					tokens, pos = s.parse(tokens, data, pos, end, window)
				}
			}
			return tokens
		}
		tokens := skim()
		if got, err := Expand(nil, tokens); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("seed %d: tokens do not expand to the data: %v", seed, err)
		}
		if slices.ContainsFunc(tokens, func(t Token) bool { return t.IsMatch() && t.Distance() > window }) {
			t.Fatalf("seed %d: a match reaches past the window of %d", seed, window)
		}
		kernel.Without(func() {
			if !slices.Equal(tokens, skim()) {
				t.Fatalf("seed %d: kernel and twin differ", seed)
			}
		})
	}
}

func TestAMatchFoundLateSwallowsTheTokenBefore(t *testing.T) {
	// Of the first phrase only "XYZ!" is remembered, so the second W is a literal at first.
	data := slices.Concat(sample.Random(64, 1), []byte("WXYZ!0123456789"), sample.Random(64, 2), []byte("WXYZ!0123456789"), sample.Random(300, 3))
	var s skimmer
	s.prepare(len(data), MaxDistance)
	*s.bucket(data, 65), s.Pos = 65, 100
	tokens, _ := s.parse(nil, data, 100, len(data), MaxDistance)
	if want := match(15, 79); !slices.Contains(tokens, want) {
		t.Errorf("no %v in %v", want, Format(tokens))
	}
}

func TestLongMatchesAreSkimmedAndNeverLinked(t *testing.T) {
	data := sample.Log(200_000, 1)
	p := newParser(t, Config{Method: Fast, Depth: 1})
	if n := matched(p.Parse(nil, data, 0), 0, len(data)); n < len(data)*8/10 || p.narrow.Linked > 0 {
		t.Errorf("%d of %d bytes are in matches, and %d were linked", n, len(data), p.narrow.Linked)
	}
}

func TestAShortMessageInTinyPiecesKeepsItsMatches(t *testing.T) {
	data := sample.Log(4000, 1)
	p, tokens := newParser(t, Config{Method: Fast, Depth: 1}), []Token(nil)
	for start := 0; start < len(data); start += 8 {
		tokens = p.Parse(tokens, data[:start+8], start)
	}
	if n := matched(tokens, 0, len(data)); n < len(data)/2 {
		t.Errorf("%d of %d bytes are in matches", n, len(data))
	}
}
