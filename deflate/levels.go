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

// A blockSearch is how hard an encoder looks for good blocks. Each includes the
// ones before.
type blockSearch uint8

const (
	joinSpans blockSearch = iota // split.go
	shiftEnds                    // boundary.go
	searchAll                    // exact prices when joining, and search.go
)

// A recipe is everything that a level and the options settle about the output.
type recipe struct {
	form        form
	parser      lz77.Config
	splitStep   int // blocks are made of spans of this many tokens
	blockSearch blockSearch
	// Each round parses every block again in so many passes, then splits anew.
	rounds, passes int
	// The fastest levels notice a chunk's indexing, and the smallest its header.
	longChunks bool

	fixedOnly, rsyncable bool
}

// levels has the recipe for each level. Up to level 6 each depth adds one of
// the refinements in lz77/batch.go; then depths grow fast, since each doubling gains
// less than the one before. Block searches join in where they gain more for their
// time than depth does.
var levels = [MaxCompression + 1]recipe{
	1:  {parser: lz77.Config{Method: lz77.Fast, Depth: 1}, splitStep: 4096, longChunks: true},
	2:  {parser: lz77.Config{Method: lz77.Fast, Depth: 2}, splitStep: 4096, longChunks: true},
	3:  {parser: lz77.Config{Method: lz77.Lazy, Depth: 1}, splitStep: 4096},
	4:  {parser: lz77.Config{Method: lz77.Lazy, Depth: 2}, splitStep: 2048, blockSearch: shiftEnds},
	5:  {parser: lz77.Config{Method: lz77.Lazy, Depth: 3}, splitStep: 2048, blockSearch: shiftEnds},
	6:  {parser: lz77.Config{Method: lz77.Lazy, Depth: 4}, splitStep: 2048, blockSearch: shiftEnds},
	7:  {parser: lz77.Config{Method: lz77.Lazy, Depth: 12}, splitStep: 1024, blockSearch: shiftEnds},
	8:  {parser: lz77.Config{Method: lz77.Lazy, Depth: 32}, splitStep: 1024, blockSearch: shiftEnds},
	9:  {parser: lz77.Config{Method: lz77.Lazy, Depth: 384}, splitStep: 512, blockSearch: shiftEnds, longChunks: true},
	10: {parser: lz77.Config{Method: lz77.Optimal, Depth: 16}, splitStep: 1024, blockSearch: shiftEnds, longChunks: true},
	11: {parser: lz77.Config{Method: lz77.Optimal, Depth: 48}, splitStep: 512, blockSearch: searchAll, rounds: 1, passes: 4, longChunks: true},
	12: {parser: lz77.Config{Method: lz77.Optimal, Depth: 384}, splitStep: 128, blockSearch: searchAll, rounds: 2, passes: 7, longChunks: true},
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
		r = recipe{form: literalsOnly}
	case opts.Strategy == StrategyRLE:
		r = recipe{form: parsed, splitStep: levels[level].splitStep, parser: lz77.Config{Method: lz77.Runs, Window: 1}}
	default:
		r = levels[level]
		r.form = parsed
		r.parser.Window = cmp.Or(opts.WindowSize, format.WindowSize)
	}
	r.fixedOnly, r.rsyncable = opts.Strategy == StrategyFixed, opts.Rsyncable
	return r, nil
}

// history returns how many bytes before a chunk its matches can reach.
func (r *recipe) history() int { return r.parser.Window }

// chunkSize returns the most input that is compressed as one chunk. Each chunk
// costs a block header and indexing its history again, so larger is better but
// for memory. It is a multiple of what a stored block holds, so that data which
// does not compress needs no short ones.
func (r *recipe) chunkSize() int {
	switch {
	case r.form == storedOnly:
		return format.MaxStored
	case r.longChunks:
		return 8 * format.MaxStored
	}
	return 4 * format.MaxStored
}
