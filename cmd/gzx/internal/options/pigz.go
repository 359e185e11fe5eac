package options

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/gzx/gzx/deflate"
)

// pigz's block sizes, in KiB.
const (
	minBlockSize     = 32
	defaultBlockSize = 128
	maxBlockSize     = 512 << 10
)

func isPigz(program string) bool {
	return strings.EqualFold(program, "pigz") || strings.EqualFold(program, "unpigz")
}

// PigzFlags returns the flags that only the names pigz and unpigz have.
func PigzFlags() []Flag { return slices.Clone(pigzFlags[:]) }

// These are looked up before the other flags, so -b and -H lose GNU's meanings.
var pigzFlags = [...]Flag{
	{Short: "b", Long: []string{"blocksize"}, era: second, Value: "N", Help: "with -i, use blocks of N KiB (default 128)", set: setBlockSize},
	{Short: "i", Long: []string{"independent"}, era: second, Help: "compress each block apart, for damage recovery",
		on: func(d *draft) { d.independent = true }},
	{Short: "z", Long: []string{"zlib"}, era: second, Help: "the same as --format=zlib",
		on: func(d *draft) { d.Format = Zlib }},
	{Short: "H", Long: []string{"huffman"}, era: second, Help: "the same as --strategy=huffman",
		on: func(d *draft) { d.Strategy = deflate.StrategyHuffman }},
	{Short: "U", Long: []string{"rle"}, era: second, Help: "the same as --strategy=rle",
		on: func(d *draft) { d.Strategy = deflate.StrategyRLE }},
	{Short: "mT", Long: []string{"no-time"}, era: second, Help: "do not store or restore the time",
		on: func(d *draft) { d.useTime(false) }},
	{Short: "M", Long: []string{"time"}, era: second, Help: "store or restore the time",
		on: func(d *draft) { d.useTime(true) }},
	{Short: "R", on: func(d *draft) { d.Rsyncable = true }},
	{Short: "Y", on: func(d *draft) { d.Synchronous = true }},

	{Short: "A", Long: []string{"alias"}, era: second, lacking: true},
	{Short: "C", Long: []string{"comment"}, era: second, lacking: true},
	{Short: "F", Long: []string{"first"}, era: second, lacking: true},
	{Short: "I", Long: []string{"iterations"}, era: second, lacking: true},
	{Short: "J", Long: []string{"maxsplits"}, era: second, lacking: true},
	{Short: "K", Long: []string{"zip"}, era: second, lacking: true},
	{Short: "O", Long: []string{"oneblock"}, era: second, lacking: true},
}

func setBlockSize(d *draft, value string) error {
	n, err := strconv.Atoi(value)
	if err != nil || n < minBlockSize || n > maxBlockSize {
		return errors.New("expected a number of KiB from 32 to 524288")
	}
	d.blockSize = n
	return nil
}
