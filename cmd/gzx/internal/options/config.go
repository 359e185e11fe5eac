// Package options turns the command line into a Config. Its table of flags is
// also the source of --help, the man page and the shell completions.
//
// The parser is the command's own because scripts rely on GNU gzip's grammar:
// long names may be cut short, and here a run of digits is one flag.
package options

import (
	"errors"
	"runtime"
	"slices"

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
)

// IsGzip reports whether files of this format are made of gzip members.
func (f Format) IsGzip() bool { return f != Zlib && f != Raw }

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

	Stdout, Force, Keep, Recursive, Synchronous bool
	Quiet, Verbose                              bool
	UseName, UseTime                            bool // store them, or restore them
	Suffix                                      string

	Format    Format // empty unless given, which means gzip
	Level     int
	Strategy  deflate.Strategy
	Rsyncable bool
	Workers   int

	Range   *Range // nil for all of the data
	Spacing int64  // of an index's checkpoints; 0 for the default
	View    string // for Explain

	PresumeTerminal bool     // treat standard input as a terminal
	Notices         []string // remarks on flags that were ignored
}

// InPlace reports whether each file is replaced by its other form.
func (c *Config) InPlace() bool {
	return (c.Action == Compress || c.Action == Decompress) && !c.Stdout
}

// WritesFiles reports whether the output for a file is another file.
func (c *Config) WritesFiles() bool { return c.InPlace() || c.Action == Index }

// Decodes reports whether the operands are expected to be compressed.
func (c *Config) Decodes() bool { return c.Action != Compress && c.Action != Explain }

// A draft is a Config while flags are still being read.
type draft struct {
	Config
	decompress, test, list, index, explain bool
	nameGiven, timeGiven, envRsyncable     bool
}

// finish settles what depends on several flags.
func (d *draft) finish() error {
	if err := d.chooseAction(); err != nil {
		return err
	}
	if !d.nameGiven {
		d.UseName = !d.Decodes()
	}
	if !d.timeGiven {
		d.UseTime = !d.Decodes()
	}
	if d.Suffix == "" {
		d.Suffix = d.Format.suffix()
	}
	if d.Format != BGZF { // which has a default level of its own, and blocks of a fixed size
		d.Rsyncable = d.Rsyncable || d.envRsyncable
		if d.Level == deflate.DefaultCompression {
			d.Level = defaultLevel
		}
	}
	if d.Workers == 0 {
		d.Workers = runtime.GOMAXPROCS(0)
	}
	if len(d.Operands) == 0 {
		d.Operands = []string{Stdin}
	}
	namesFile := slices.ContainsFunc(d.Operands, func(name string) bool { return name != Stdin })
	switch {
	case d.Range != nil && (d.Action != Decompress || !d.Stdout && namesFile):
		return errors.New("--offset and --length print a part of the data: use them with -dc")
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
	case d.decompress:
		d.Action = Decompress
	}
	return nil
}
