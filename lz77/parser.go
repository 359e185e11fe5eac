package lz77

import (
	"fmt"
	"slices"
)

// A Method is a way of choosing matches.
type Method uint8

const (
	// Lazy searches hash chains, and gives up a match for a better one that
	// starts a byte or two later.
	Lazy Method = iota
	// Greedy searches hash chains, and takes the best match where it stands.
	Greedy
	// Fast tries only the last position in a hash bucket. At a depth above 1 it
	// then stretches its matches backwards.
	Fast
	// Runs finds only matches at distance 1.
	Runs
	// Optimal collects matches at every position, and takes the path through
	// them that costs the fewest bits. See also [Parser.Refine].
	Optimal
)

// A Config says how to look for matches. The zero value is a good default.
// Fields may be added: name them in a literal.
type Config struct {
	_ struct{}

	Method Method
	// Depth is about how many earlier positions a search of hash chains may try.
	// More is slower and finds better matches. It is at most 4096, and the
	// default, 0, means 16.
	Depth int
	// Window is the furthest back that a match may reach: a power of two up to
	// MaxDistance, which is what the default, 0, means.
	Window int
}

const (
	defaultDepth = 16
	maxDepth     = 4096 // bounds the work per byte
)

// complete fills in the defaults of c, or reports what is wrong with it.
func (c *Config) complete() error {
	switch {
	case c.Method > Optimal:
		return fmt.Errorf("lz77: unknown method %d", c.Method)
	case c.Depth < 0 || c.Depth > maxDepth:
		return fmt.Errorf("lz77: depth %d is not between 1 and %d", c.Depth, maxDepth)
	case c.Window < 0 || c.Window > MaxDistance || c.Window&(c.Window-1) != 0:
		return fmt.Errorf("lz77: window %d is not a power of two up to %d", c.Window, MaxDistance)
	}
	if c.Depth == 0 {
		c.Depth = defaultDepth
	}
	if c.Window == 0 {
		c.Window = MaxDistance
	}
	return nil
}

// A Parser turns bytes into tokens. It surveys the data first, and spends its effort
// where matches are to be had. The zero value has the default [Config].
//
// Its memory is kept across Reset. That is under 1 MiB and a hundredth of the data
// of one call, but for the method Optimal, which keeps the matches at each position
// for [Parser.Refine]: about 12 bytes for each byte, and at worst about 35. Give that
// method long data in pieces of a MiB or so, each with the 32 KiB before it.
type Parser struct {
	config        Config
	start, parsed int // the last call parsed data[start:parsed]

	survey       survey
	narrow, wide chains
	plan         plan
	prices       learnedPrices
	lanes        lanes
	skimmer      skimmer
	batch        []Token // the tokens being chosen
	optimizer    *optimizer
}

// Tokenize returns tokens for data, from a [Parser] with the default [Config].
func Tokenize(data []byte) []Token { return new(Parser).Parse(nil, data, 0) }

// Reset makes p forget all data, and sets how it parses from now on.
func (p *Parser) Reset(c Config) error {
	if err := c.complete(); err != nil {
		return err
	}
	p.config, p.parsed = c, 0
	return nil
}

// Parse appends tokens for data[start:] to dst. Matches may reach back into
// data[:start]. Like slicing, it panics if start is not within data.
//
// To parse data as it arrives, call Parse again with the same bytes followed by
// the new ones, and start at the old length: p has already indexed those. With
// any smaller start, p begins afresh.
func (p *Parser) Parse(dst []Token, data []byte, start int) []Token {
	p.begin(data, start)
	return p.parse(dst, data, start)
}

// ParseRegion is like [Parser.Parse], but for data in which long stretches may have
// no matches, as when it is already compressed. It takes only the first region of
// data[start:], and returns where that ends: call it again from there. For a region
// in which a survey finds no matches that would pay it appends nothing, since the bytes themselves
// are quicker to work with than a literal for each.
func (p *Parser) ParseRegion(dst []Token, data []byte, start int) (tokens []Token, end int) {
	if start != p.parsed || start == 0 || len(data) != p.survey.end {
		p.begin(data, start)
	}
	end, barren := p.survey.region(start, &p.config)
	if barren {
		p.start, p.parsed = end, end
		return dst, end
	}
	return p.parseOnTrial(dst, data[:end], start)
}

// begin surveys data[start:], and forgets what p knows unless that is of the
// bytes before.
func (p *Parser) begin(data []byte, start int) {
	_ = data[start:len(data):len(data)]
	if p.config.Window == 0 {
		_ = p.config.complete() // the zero Config has nothing wrong with it
	}
	if p.parsed == 0 || start < p.parsed {
		p.survey.forget()
		p.narrow.forget()
		p.wide.forget()
		p.skimmer.forget()
		p.plan = plan{}
		if p.config.Method != Fast { // which has no use for them, and short messages notice
			p.prices.forget()
		}
		p.optimizer.forget()
	}
	p.survey.take(data, start, &p.config)
}

// parse appends tokens for data[start:], which has been surveyed.
func (p *Parser) parse(dst []Token, data []byte, start int) []Token {
	p.start, p.parsed = start, len(data)
	if start == 0 && len(data) > 0 {
		// The first byte has nothing to match, and the methods count on that.
		dst, start = append(dst, Literal(data[0])), 1
	}
	switch p.config.Method {
	case Optimal:
		return p.parseOptimal(dst, data, start)
	case Runs:
		dst, _ = parseRuns(dst, data, start, len(data))
		return dst
	}
	return p.parseGround(dst, data, start)
}

// withRoom returns the spare capacity of *tokens, grown to at least n.
func withRoom(tokens *[]Token, n int) []Token {
	if cap(*tokens)-len(*tokens) < n {
		*tokens = slices.Grow(*tokens, max(n, len(*tokens)))
	}
	return (*tokens)[len(*tokens):][:n]
}
