package lz77

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/parse"
	"github.com/gzx/gzx/internal/testkit/guard"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// TestMain fixes the property tests' seed; -rapid.seed=0 draws a new one.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1951")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

// configs reach every branch of every method.
var configs = []Config{
	{Method: Fast, Depth: 1}, {Method: Fast, Depth: 2}, {Method: Runs}, {Method: Greedy, Depth: 8},
	{Depth: 1}, {Depth: 2}, {Depth: 4}, {}, {Depth: 300},
	{Method: Optimal}, {Method: Optimal, Depth: 48}, {Method: Optimal, Depth: 256},
}

func (c Config) name() string { return fmt.Sprintf("method%d-depth%d", c.Method, c.Depth) }

func newParser(t interface{ Fatal(...any) }, c Config) *Parser {
	p := new(Parser)
	if err := p.Reset(c); err != nil {
		t.Fatal(err)
	}
	return p
}

// parseInPieces parses data[cuts[0]:], as if it arrived up to each later cut.
func parseInPieces(p *Parser, data []byte, cuts []int) (tokens []Token) {
	for i, start := range cuts {
		end := len(data)
		if i+1 < len(cuts) {
			end = cuts[i+1]
		}
		tokens = p.Parse(tokens, data[:end:end], start)
	}
	return tokens
}

func drawData(t *rapid.T) []byte {
	size := rapid.IntRange(0, 1<<rapid.IntRange(4, 14).Draw(t, "sizeBits")).Draw(t, "size")
	seed := rapid.Uint64().Draw(t, "seed")
	switch rapid.IntRange(0, 4).Draw(t, "kind") {
	case 0:
		return sample.Letters(size, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaabc"[seed%33:], seed)
	case 2:
		return sample.Flipping(4*size, seed)
	case 1:
		return sample.Log(size, seed)
	}
	return sample.Mixed(size, seed)
}

func TestTokensExpandToTheData(t *testing.T) {
	reused := new(Parser)
	rapid.Check(t, func(t *rapid.T) {
		data := drawData(t)
		cuts := rapid.SliceOfN(rapid.IntRange(0, len(data)), 1, 4).Draw(t, "cuts")
		slices.Sort(cuts)
		window := 1 << rapid.IntRange(0, 15).Draw(t, "windowBits")
		for _, config := range configs {
			config.Window = window
			if err := reused.Reset(config); err != nil {
				t.Fatal(err)
			}
			tokens := parseInPieces(reused, data, cuts)
			got, err := Expand(slices.Clone(data[:cuts[0]]), tokens)
			if err != nil || !bytes.Equal(got, data) {
				t.Fatalf("%s: tokens do not expand to the data: %v", config.name(), err)
			}
			for _, token := range tokens {
				if token.Distance() > window || config.Method == Runs && token.Distance() > 1 {
					t.Fatalf("%s: %v reaches too far", config.name(), token)
				}
			}
			kernel.Without(func() {
				if !slices.Equal(tokens, parseInPieces(newParser(t, config), data, cuts)) {
					t.Fatalf("%s: a used parser with kernels differs from a new one without", config.name())
				}
			})
		}
	})
}

// Past 64 KiB the 16-bit positions wrap around.
func TestKernelsMatchTwinsOnLongData(t *testing.T) {
	size := 300_000
	if testing.Short() {
		size = 70_000
	}
	data := slices.Concat(sample.Mixed(size, 1), sample.Text(size/3, 2), sample.Log(size/3, 3), sample.Flipping(size, 4))
	for _, config := range configs {
		tokens := newParser(t, config).Parse(nil, data, 0)
		if got, err := Expand(nil, tokens); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%s: tokens do not expand to the data: %v", config.name(), err)
		}
		kernel.Without(func() {
			if !slices.Equal(tokens, newParser(t, config).Parse(nil, data, 0)) {
				t.Errorf("%s: kernels and twins differ", config.name())
			}
		})
	}
}

// Both the kernels and hurry stand in for the plain steps.
func TestQuickSearchesTakeThePlainSteps(t *testing.T) {
	data := slices.Concat(sample.Flipping(20_000, 1), sample.Mixed(12_000, 2))
	for _, config := range []Config{{Method: Fast, Depth: 1}, {Method: Greedy}, {Depth: 1}, {Depth: 4}, {Depth: 200}} {
		for _, plan := range []plan{{least: 3, stride: 1}, {least: 5, stride: 1, long: true}, {least: leastOfFewLetters, stride: 4}} {
			p := newParser(t, config)
			p.plan = plan
			p.prices.forget()
			// Spare bytes make the tables full size, as the quickest loops need.
			s := p.searchFor(append(data, make([]byte, 2*MaxDistance)...), 1, len(data))
			want, _ := s.parse(nil, 1, len(data))
			hurried, _ := s.hurry(nil, 1, len(data))
			inLanes, _ := p.lanes.parse(&s, nil, 1, len(data))
			if !slices.Equal(hurried, want) || !slices.Equal(inLanes, want) {
				t.Errorf("%s, %+v: %d tokens in a hurry and %d in lanes, against %d", config.name(), plan, len(hurried), len(inLanes), len(want))
			}
		}
	}
}

// A colliding hash can offer a delayed match of only two bytes.
func TestTooShortAMatchNeverPays(t *testing.T) {
	s := search{Data: []byte("ababab"), Prices: &parse.Prices{Literal: [256]uint16{'a': 999, 'b': 999}}}
	if s.pays(choice{2, 4, 2}) || !s.pays(choice{2, 5, 2}) {
		t.Error("want three dear bytes to pay, and two not to")
	}
}

func TestKernelsStayInsideTheirBuffers(t *testing.T) {
	sizes := []int{1, 7, 8, 15, 31, 32, 33, 34, 63, 64, 65, 257, 258, 259, 290, 291, 292, 293, 321, 322, 323, 767, 768, 1024, 4096, 4097, 70_000}
	for _, size := range sizes {
		for _, source := range [][]byte{make([]byte, size), sample.Letters(size, "aaaaaaaaaaaaaaaaaaaab", 1), sample.Mixed(size, 2), sample.Flipping(size, 3)} {
			for _, config := range configs {
				if size > 4096 && (config.Depth > 16 || testing.Short()) {
					continue
				}
				p := newParser(t, config)
				want := p.Parse(nil, source, 0)
				for _, side := range guard.Sides {
					guardParser(t, side, p)
					room := guard.Copy(t, side, make([]Token, size))
					if got := p.Parse(room[:0], guard.Copy(t, side, source), 0); !slices.Equal(got, want) {
						t.Fatalf("%s, %d bytes: tokens differ", config.name(), size)
					}
					new(Histogram).Add(guard.Copy(t, side, want)...)
				}
			}
		}
	}
}

// guardParser moves the buffers that p has grown next to unreadable pages.
func guardParser(t *testing.T, side guard.Side, p *Parser) {
	all := []*chains{&p.narrow, &p.wide}
	p.batch = guard.Copy(t, side, p.batch[:cap(p.batch)])[:0]
	p.lanes.tokens = guard.Copy(t, side, p.lanes.tokens[:cap(p.lanes.tokens)])[:0]
	if words := p.survey.sampler.words; words != nil {
		p.survey.sampler.words = (*parse.Words)(guard.Copy(t, side, words[:]))
	}
	p.skimmer.Buckets = guard.Copy(t, side, p.skimmer.Buckets)
	if o := p.optimizer; o != nil {
		for i := range o.candidates.chains {
			all = append(all, &o.candidates.chains[i])
		}
		o.candidates.counts = guard.Copy(t, side, o.candidates.counts)
		o.paths.costs, o.paths.steps = guard.Copy(t, side, o.paths.costs), guard.Copy(t, side, o.paths.steps)
	}
	for _, c := range all {
		c.Links, c.Buckets = guard.Copy(t, side, c.Links), guard.Copy(t, side, c.Buckets)
	}
}

func TestBruteForceTakesTheLongestNearestMatch(t *testing.T) {
	for text, want := range map[string]string{
		"":                "",
		"aaaaaaaa":        "a<7,1>",
		"abcXabcYabc":     "abcX<3,4>Y<3,4>",
		"abcdXabcYabcd":   "abcdX<3,5>Y<4,9>",
		"blah blah blah!": "blah <9,5>!",
	} {
		if got := Format(BruteForce([]byte(text))); got != want {
			t.Errorf("BruteForce(%q) = %s, want %s", text, got, want)
		}
	}
}

// A deep search of the ladder must find what trying every distance finds.
func TestLadderFindsTheLongestMatch(t *testing.T) {
	data := slices.Concat(sample.Text(1500, 1), sample.Letters(1000, "ab", 2), sample.Log(1000, 3))
	var c candidates
	c.find(data, 1, &Config{Depth: maxDepth, Window: MaxDistance}, &survey{size: len(data), stretches: []stretch{unsurveyed}})
	pos := 0
	for _, want := range BruteForce(data) {
		if want.Length() > 4 {
			end := 0
			for _, count := range c.counts[:pos] {
				end += int(count)
			}
			if got := c.matches[end-1]; c.counts[pos-1] == 0 || got != want {
				t.Errorf("at %d: got %v, want %v", pos, got, want)
			}
		}
		pos += want.Length()
	}
}

func cost(tokens []Token) uint64 {
	var h Histogram
	h.Add(tokens...)
	return new(optimizer).price(new(prices), &h)
}

func TestHarderMethodsCostFewerBits(t *testing.T) {
	data := sample.Text(100_000, 1)
	last := ^uint64(0)
	for _, config := range []Config{{Method: Runs}, {Method: Fast, Depth: 1}, {Method: Fast}, {Method: Greedy}, {}, {Method: Optimal, Depth: 64}} {
		bits := cost(newParser(t, config).Parse(nil, data, 0))
		if bits >= last {
			t.Errorf("%s: %d bits, and the method before had %d", config.name(), bits, last)
		}
		last = bits
	}
}

func TestRefine(t *testing.T) {
	data := sample.Text(40_000, 1)
	p := newParser(t, Config{Method: Optimal, Depth: 64})
	p.Parse(nil, data, 1000)
	const start, end = 5000, 30_000
	var literals []Token
	for _, b := range data[start:end] {
		literals = append(literals, Literal(b))
	}
	refined, err := p.Refine(nil, data, start, literals, 4)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Expand(slices.Clone(data[:start]), refined); err != nil || !bytes.Equal(got, data[:end]) {
		t.Errorf("refined tokens do not expand to the data: %v", err)
	}
	if cost(refined) >= cost(literals) {
		t.Errorf("%d bits refined to %d", cost(literals), cost(refined))
	}
	for _, at := range []int{-1, 999, len(data) - len(literals) + 1} {
		if _, err := p.Refine(nil, data, at, literals, 1); err == nil {
			t.Errorf("Refine at %d, outside what was parsed, succeeded", at)
		}
	}
	for cause, wrong := range map[string]Token{"not valid": Match(1, 1), "not stand for": Literal(^data[start]), "at byte 5000": Match(9, start+1)} {
		if got, err := p.Refine(nil, data, start, []Token{wrong}, 1); err == nil || !strings.Contains(err.Error(), cause) || got != nil {
			t.Errorf("Refine of %v: %v, %v", wrong, got, err)
		}
	}
	if _, err := new(Parser).Refine(nil, data, start, literals, 1); err == nil {
		t.Error("Refine without Parse succeeded")
	}
}

func TestResetRefusesBadConfigs(t *testing.T) {
	for _, c := range []Config{{Method: Optimal + 1}, {Depth: -1}, {Depth: maxDepth + 1}, {Window: 3}, {Window: -2}, {Window: 2 * MaxDistance}} {
		if new(Parser).Reset(c) == nil {
			t.Errorf("Reset(%+v) succeeded", c)
		}
	}
}

func TestHistogramCountsManyAsOneByOne(t *testing.T) {
	tokens := Tokenize(sample.Mixed(400_000, 1))
	var many, twin, single Histogram
	many.Add(tokens...)
	kernel.Without(func() { twin.Add(tokens...) })
	for _, token := range tokens {
		single.Add(token)
	}
	if many != single || twin != single || single.Bytes != 400_000 {
		t.Error("counts differ")
	}
}

func TestTheFirstLinkIsNoPeriod(t *testing.T) {
	data := bytes.Repeat([]byte{'a'}, 64)
	for _, config := range configs {
		for first := range 13 {
			config.Window = 2
			kernel.Without(func() {
				if got, err := Expand(nil, parseInPieces(newParser(t, config), data, []int{0, first})); err != nil || !bytes.Equal(got, data) {
					t.Errorf("%s, after %d bytes: %q, %v", config.name(), first, got, err)
				}
			})
		}
	}
}

func TestATinyTextHasMatchesOfThree(t *testing.T) {
	const want = "the cat s<3,4>on <4,15>m<3,11>"
	if got := Format(newParser(t, Config{Depth: 4}).Parse(nil, []byte("the cat sat on the mat "), 0)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Near the end, a kernel moves its last vectors back. They must not then take in the
// bytes that a delayed match leaves out.
func TestKernelsMatchTwinsAtEveryEnd(t *testing.T) {
	data := sample.Log(3000, 1)
	for _, config := range []Config{{Method: Fast, Depth: 1}, {Method: Fast, Depth: 2}, {Depth: 4}, {Method: Optimal, Depth: 4}} {
		p := newParser(t, config)
		for size := 2000; size <= len(data); size++ {
			tokens := p.Parse(nil, data[:size], 0)
			kernel.Without(func() {
				if !slices.Equal(tokens, p.Parse(nil, data[:size], 0)) {
					t.Fatalf("%s, %d bytes: kernels and twins differ", config.name(), size)
				}
			})
		}
	}
}
