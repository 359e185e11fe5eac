package lz77

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gzx/gzx/internal/testkit/sample"
)

func TestSurveyTellsKindsApart(t *testing.T) {
	const size = 16 * stretchSize
	for _, c := range []struct {
		name   string
		data   []byte
		ground ground
		plan   plan
	}{
		{"noise", sample.Random(size, 1), barren, plan{}},
		{"base64", sample.Letters(size, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 1), barren, plan{}},
		{"zeros", make([]byte, size), blank, plan{}},
		{"DNA", sample.Letters(size, "ACGT", 1), fertile, plan{least: leastOfFewLetters, stride: 4}},
		{"hex", sample.Letters(size, "0123456789abcdef", 1), fertile, plan{least: 6, stride: 4}},
		{"log", sample.Log(size, 1), fertile, plan{least: 4, long: true, fewTokens: true, repetitive: true, stride: 1}},
	} {
		var s survey
		config := Config{Depth: 4, Window: MaxDistance}
		s.take(c.data, size/2, &config)
		found, end := s.alike(size/2, size)
		if found.ground != c.ground || end != size {
			t.Errorf("%s: ground %d up to %d, want %d throughout", c.name, found.ground, end, c.ground)
		}
		if got := (plan{}).next(found, &config); c.ground == fertile && got != c.plan {
			t.Errorf("%s: plan %+v, want %+v", c.name, got, c.plan)
		}
	}
}

// matched returns how many bytes of data[from:to] the tokens have in matches.
func matched(tokens []Token, from, to int) (n int) {
	pos := 0
	for _, t := range tokens {
		if t.IsMatch() {
			n += max(0, min(pos+t.Length(), to)-max(pos, from))
		}
		pos += t.Length()
	}
	return n
}

// parseRegions parses data by regions, and also returns how much of it was barren.
func parseRegions(p *Parser, data []byte) (tokens []Token, skipped int) {
	for start := 0; start < len(data); {
		before, end := len(tokens), 0
		if tokens, end = p.ParseRegion(tokens, data, start); len(tokens) == before {
			tokens, skipped = appendLiterals(tokens, data[start:end]), skipped+end-start
		}
		start = end
	}
	return tokens, skipped
}

func TestMatchesAmidNoiseAreFound(t *testing.T) {
	before, after := sample.Random(70_000, 1), sample.Random(70_000, 2)
	for _, config := range []Config{{Method: Fast, Depth: 1}, {Depth: 4}, {Method: Optimal}} {
		for name, island := range map[string][]byte{
			"text":              sample.Log(3000, 1),
			"a repeat":          before[50_001:53_001],
			"a far repeat":      before[len(before)-MaxDistance:][:6000],
			"a tar's padding":   make([]byte, 400),
			"a repeat of a run": bytes.Repeat([]byte("rgb"), 400),
		} {
			data := slices.Concat(before, island, after)
			tokens, skipped := parseRegions(newParser(t, config), data)
			if got, err := Expand(nil, tokens); err != nil || !bytes.Equal(got, data) {
				t.Fatalf("%s, %s: tokens do not expand to the data: %v", config.name(), name, err)
			}
			if n := matched(tokens, len(before), len(before)+len(island)); n < len(island)/2 {
				t.Errorf("%s, %s: %d of %d bytes are in matches", config.name(), name, n, len(island))
			}
			if parsed := len(data) - skipped; parsed > len(island)+6*stretchSize {
				t.Errorf("%s, %s: %d bytes were parsed for the sake of %d", config.name(), name, parsed, len(island))
			}
		}
	}
}

func TestShortMatchesAreTakenAgainSoonAfterDNA(t *testing.T) {
	dna, text := sample.Letters(50_000, "ACGT", 1), sample.Text(20_000, 1)
	for _, config := range []Config{{Method: Fast, Depth: 1}, {Depth: 4}} {
		tokens := newParser(t, config).Parse(nil, slices.Concat(dna, text, dna), 0)
		alone := matched(newParser(t, config).Parse(nil, text, 0), 0, len(text))
		if n := matched(tokens, len(dna), len(dna)+len(text)); n < alone*8/10 {
			t.Errorf("%s: %d bytes of text are in matches, and %d without the DNA", config.name(), n, alone)
		}
		if n := matched(tokens, 0, len(dna)); n > len(dna)/5 {
			t.Errorf("%s: %d bytes of random DNA are in matches", config.name(), n)
		}
	}
}

func TestRegionsExpandToTheData(t *testing.T) {
	data := sample.Flipping(150_000, 1)
	for _, config := range configs[:len(configs)-2] {
		tokens, skipped := parseRegions(newParser(t, config), data)
		if got, err := Expand(nil, tokens); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%s: tokens do not expand to the data, of which %d bytes are barren: %v", config.name(), skipped, err)
		}
	}
	if tokens, end := new(Parser).ParseRegion(nil, data, len(data)); len(tokens) != 0 || end != len(data) {
		t.Errorf("at the end of the data: %d tokens up to %d", len(tokens), end)
	}
}
