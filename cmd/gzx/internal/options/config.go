// Package options turns the command line into a Config. Its table of flags is
// also the source of --help, the man page and the shell completions.
//
// The parser is the command's own because scripts rely on GNU gzip's grammar:
// long names may be cut short, and here a run of digits is one flag.
package options

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/gzx/gzx/cmd/gzx/internal/wildcard"
	"github.com/gzx/gzx/deflate"
)

// An Action is what the command does with each operand.
type Action uint8

const (
	Compress Action = iota
	Decompress
	Test
	List
	Index
	Explain
	ShowHelp
	ShowVersion
	ShowLicense
)

// A Format is a wrapping of DEFLATE data, spelled as --format takes it.
type Format string

const (
	Gzip Format = "gzip"
	Zlib Format = "zlib"
	Raw  Format = "raw"
	BGZF Format = "bgzf"

	// These are only explained. Decoding tells a zip by its content.
	PNG Format = "png"
	Zip Format = "zip"
)

// IsGzip reports whether files of this format are made of gzip members.
func (f Format) IsGzip() bool { return f == "" || f == Gzip || f == BGZF }

func (f Format) suffix() string {
	switch f {
	case Zlib:
		return ".zz"
	case Raw:
		return ".deflate"
	}
	return ".gz"
}

// A Range is a part of the uncompressed data.
type Range struct{ Offset, Length int64 }

const defaultLevel = 6

// Stdin is the operand that stands for standard input.
const Stdin = "-"

// A Config is a command line, checked and with its defaults filled in.
type Config struct {
	Action   Action
	Operands []string // at least one
	Output   string   // the file for the one operand's output, if the user names it
	Pigz     bool     // the command stands in for pigz, and not for GNU gzip

	Stdout, Force, Keep, Recursive, Synchronous bool
	Quiet, Verbose                              bool
	UseName, UseTime                            bool // store them, or restore them
	Suffix                                      string

	Format    Format // empty unless given, which means gzip
	Level     int
	Strategy  deflate.Strategy
	Rsyncable bool
	Workers   int
	BlockSize int // if not 0, blocks of this many bytes are compressed apart

	Recover bool   // go on past damage
	Range   *Range // nil for all of the data
	Spacing int64  // of an index's checkpoints; 0 for the default

	View    string // for Explain
	Block   string // the one type of block that Explain compresses into, or ""
	Against string // the file that the view "compare" sets beside the operand

	PresumeTerminal bool     // treat standard input as a terminal
	Notices         []string // remarks on flags that were ignored
}

// InPlace reports whether each file is replaced by its other form.
func (c *Config) InPlace() bool {
	return (c.Action == Compress || c.Action == Decompress) && !c.Stdout && c.Output == ""
}

// WritesFiles reports whether the output for a file is another file.
func (c *Config) WritesFiles() bool { return c.InPlace() || c.Action == Index || c.Output != "" }

// Decodes reports whether the operands are expected to be compressed.
func (c *Config) Decodes() bool { return c.Action != Compress && c.Action != Explain }

// A draft is a Config while flags are still being read.
type draft struct {
	Config
	decompress, test, list, index, explain bool
	nameGiven, timeGiven, envRsyncable     bool
	independent                            bool
	blockSize                              int // in KiB
}

// finish settles what depends on several flags.
func (d *draft) finish() error {
	if err := d.chooseAction(); err != nil {
		return err
	}
	d.Keep = d.Keep || d.Recover
	if !d.nameGiven {
		d.UseName = !d.Decodes()
	}
	if !d.timeGiven {
		d.UseTime = !d.Decodes()
	}
	if d.Suffix == "" {
		d.Suffix = d.Format.suffix()
	}
	if d.Pigz && d.Decodes() && d.Format == Zlib {
		d.Format = "" // as in pigz, the content tells
	}
	if d.Format != BGZF { // which has a default level of its own, and blocks of a fixed size
		d.Rsyncable = d.Rsyncable || d.envRsyncable
		if d.independent {
			d.BlockSize = cmp.Or(d.blockSize, defaultBlockSize) << 10
		}
		if d.Level == deflate.DefaultCompression {
			d.Level = defaultLevel
		}
	}
	if d.Workers == 0 {
		d.Workers = runtime.GOMAXPROCS(0)
	}
	if runtime.GOOS == "windows" {
		d.Operands = wildcard.Expand(d.Operands)
	}
	if len(d.Operands) == 0 {
		d.Operands = []string{Stdin}
	}
	if d.Action == Explain && d.View == "compare" {
		if len(d.Operands) != 2 || d.Recursive || d.Operands[0] == Stdin && d.Operands[1] == Stdin {
			return errors.New("--explain=compare takes two files with the same data")
		}
		d.Operands, d.Against = d.Operands[:1], d.Operands[1]
	}
	if d.Output == "-" {
		d.Output, d.Stdout = "", true
	}
	return d.checkTogether()
}

// checkTogether refuses flags that make no sense with each other.
func (d *draft) checkTogether() error {
	namesFile := slices.ContainsFunc(d.Operands, func(name string) bool { return name != Stdin })
	printsPart := d.Action == Decompress && !(d.InPlace() && namesFile) || d.Action == Explain && d.View == "why"
	switch {
	case d.Output != "" && (d.Stdout || d.Action == Test || d.Action == List || d.Action == Index):
		return errors.New("-o does not go with -c, -l, -t or --index")
	case d.Output != "" && (len(d.Operands) > 1 || d.Recursive):
		return errors.New("-o takes one input, and no -r; to join several, use -c")
	case d.Recover && (d.Action != Decompress && d.Action != Test || d.Range != nil || !d.Format.IsGzip()):
		return errors.New("--recover is for whole gzip files, with -d or -t")
	case d.Range != nil && !printsPart:
		return errors.New("--offset and --length choose a part of the data: use them with -dc, -do FILE or --explain=why")
	case (d.Format == PNG || d.Format == Zip) && d.Action != Explain:
		return fmt.Errorf("--format=%s is for use with --explain", d.Format)
	case d.Block != "" && d.Action != Explain:
		return errors.New("--block is for use with --explain")
	case d.Rsyncable && d.Format == BGZF && !d.Decodes():
		return errors.New("--rsyncable does not go with --format=bgzf, whose blocks have a fixed size")
	case d.Spacing != 0 && d.Action != Index:
		return errors.New("--spacing is for use with --index")
	case d.Action == Index && !d.Format.IsGzip():
		return errors.New("--index is for gzip and BGZF files only")
	case d.Action == Index && (d.Stdout || slices.Contains(d.Operands, Stdin)):
		return errors.New("--index writes beside a file: name one, and leave out -c")
	}
	return nil
}

func (d *draft) chooseAction() error {
	switch {
	case d.index && d.explain, (d.index || d.explain) && (d.list || d.test):
		return errors.New("--index and --explain go neither with each other nor with -l or -t")
	case d.index:
		d.Action = Index
	case d.explain:
		d.Action = Explain
	case d.list:
		d.Action = List
	case d.test:
		d.Action = Test
	case d.decompress || d.Recover:
		d.Action = Decompress
	}
	return nil
}
