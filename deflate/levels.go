package deflate

import (
	"cmp"
	"fmt"

	"github.com/gzx/gzx/internal/format"
	"github.com/gzx/gzx/lz77"
)

// A form is what an encoder turns its input into.
type form uint8

const (
	storedOnly   form = iota // level 0, and so the zero Writer
	literalsOnly             // Huffman-only
	parsed                   // tokens from one pass of an lz77.Parser
)

// A recipe is everything that a level and the options settle about the output.
type recipe struct {
	form      form
	parser    lz77.Config
	splitStep int // blocks are made of spans of this many tokens
	fixedOnly bool
	rsyncable bool
}

var levels = [MaxCompression + 1]recipe{
	1:  {form: parsed, splitStep: tune("SS", 4096), parser: lz77.Config{Method: lz77.Fast}},
	2:  {form: parsed, splitStep: 4096, parser: lz77.Config{Method: lz77.Lazy, Depth: 1}},
	3:  {form: parsed, splitStep: 4096, parser: lz77.Config{Method: lz77.Lazy, Depth: 2}},
	4:  {form: parsed, splitStep: 2048, parser: lz77.Config{Method: lz77.Lazy, Depth: 4}},
	5:  {form: parsed, splitStep: 2048, parser: lz77.Config{Method: lz77.Lazy, Depth: 8}},
	6:  {form: parsed, splitStep: tune("SS", 1024), parser: lz77.Config{Method: lz77.Lazy, Depth: tune("D", 16)}},
	7:  {form: parsed, splitStep: 1024, parser: lz77.Config{Method: lz77.Lazy, Depth: 32}},
	8:  {form: parsed, splitStep: 512, parser: lz77.Config{Method: lz77.Lazy, Depth: 64}},
	9:  {form: parsed, splitStep: 512, parser: lz77.Config{Method: lz77.Lazy, Depth: 256}},
	10: {form: parsed, splitStep: 512, parser: lz77.Config{Method: lz77.Lazy, Depth: 256}},
	11: {form: parsed, splitStep: 512, parser: lz77.Config{Method: lz77.Lazy, Depth: 256}},
	12: {form: parsed, splitStep: 512, parser: lz77.Config{Method: lz77.Lazy, Depth: 256}},
}

const defaultLevel = 6

func newRecipe(level int, opts *Options) (recipe, error) {
	if level < HuffmanOnly || level > MaxCompression {
		return recipe{}, fmt.Errorf("deflate: invalid compression level %d: want a value from %d to %d", level, HuffmanOnly, MaxCompression)
	}
	if err := opts.check(); err != nil {
		return recipe{}, err
	}
	if level == DefaultCompression {
		level = defaultLevel
	}
	var r recipe
	switch {
	case level == NoCompression:
	case level == HuffmanOnly || opts.Strategy == StrategyHuffman:
		r = recipe{form: literalsOnly, splitStep: 16 << 10}
	case opts.Strategy == StrategyRLE:
		r = recipe{form: parsed, splitStep: levels[level].splitStep, parser: lz77.Config{Method: lz77.Runs, Window: 1}}
	default:
		r = levels[level]
		r.parser.Window = cmp.Or(opts.WindowSize, format.WindowSize)
	}
	r.fixedOnly, r.rsyncable = opts.Strategy == StrategyFixed, opts.Rsyncable
	return r, nil
}

// history returns how many bytes before a chunk its matches can reach.
func (r *recipe) history() int { return r.parser.Window }

// chunkSize returns the most input that is compressed as one chunk: a multiple
// of what a stored block holds, so that incompressible data needs no short ones.
func (r *recipe) chunkSize() int {
	if r.form == storedOnly {
		return format.MaxStored
	}
	return chunkBlocks * format.MaxStored
}

var chunkBlocks = tune("CB", 4)
