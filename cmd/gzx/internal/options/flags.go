package options

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gzx/gzx/deflate"
)

// A Flag is one option of the command.
type Flag struct {
	Short     string   // its letters; the first is the one shown
	Long      []string // its names; the first is the one shown
	Value     string   // what its value is called, if it takes one
	Optional  bool     // the value may be left out, so it must follow an =
	Choices   []string // the values allowed, if they are few
	NoDefault bool     // or else the first choice is the default
	Help      string   // one line; empty for a flag kept only for old scripts

	era     era
	viaEnv  bool // $GZIP may give it
	lacking bool // pigz has it, and gzx refuses it

	// It acts through one of these.
	on  func(d *draft)
	set func(d *draft, value string) error
}

// An era says when a flag was added. A prefix that several flags share means the
// oldest of them, so that a new flag never changes what a script's prefix does.
type era uint8

const (
	gnu   era = iota // GNU gzip has it
	first            // gzx has always had it
	second
)

// maxWorkers bounds the memory that a slip of the finger can cost.
const maxWorkers = 1024

// strategies is indexed by deflate.Strategy.
var strategies = [...]string{"default", "huffman", "rle", "fixed"}

// Flags returns every flag but the digits, in the order of the help text.
func Flags() []Flag { return slices.Clone(flags[:]) }

// The compiler lays this table out, so that it costs nothing at start-up.
var flags = [...]Flag{
	{Short: "c", Long: []string{"stdout", "to-stdout"}, Help: "write to standard output and keep the files",
		on: func(d *draft) { d.Stdout = true }},
	{Short: "d", Long: []string{"decompress", "uncompress"}, Help: "decompress",
		on: func(d *draft) { d.decompress = true }},
	{Short: "f", Long: []string{"force"}, Help: "replace outputs; accept links and terminals",
		on: func(d *draft) { d.Force = true }},
	{Short: "k", Long: []string{"keep"}, Help: "keep the input files",
		on: func(d *draft) { d.Keep = true }},
	{Short: "l", Long: []string{"list"}, Help: "list the sizes of compressed files",
		on: func(d *draft) { d.list = true }},
	{Short: "n", Long: []string{"no-name"}, Help: "do not store or restore the name and time",
		on: func(d *draft) { d.useName(false); d.useTime(false) }},
	{Short: "N", Long: []string{"name"}, Help: "store or restore the name and time",
		on: func(d *draft) { d.useName(true); d.useTime(true) }},
	{Short: "q", Long: []string{"quiet", "silent"}, Help: "hide warnings and the progress bar",
		on: func(d *draft) { d.Quiet, d.Verbose = true, false }},
	{Short: "r", Long: []string{"recursive"}, Help: "work through directories",
		on: func(d *draft) { d.Recursive = true }},
	{Short: "S", Long: []string{"suffix"}, Value: "SUF", Help: "use SUF in place of .gz", set: setSuffix},
	{Short: "t", Long: []string{"test"}, Help: "check compressed files and write nothing",
		on: func(d *draft) { d.test = true }},
	{Short: "v", Long: []string{"verbose"}, Help: "report on each file",
		on: func(d *draft) { d.Quiet, d.Verbose = false, true }},
	{Long: []string{"fast"}, Help: "the same as -1", viaEnv: true,
		on: func(d *draft) { d.Level = deflate.BestSpeed }},
	{Long: []string{"best"}, Help: "the same as -9", viaEnv: true,
		on: func(d *draft) { d.Level = deflate.BestCompression }},
	{Long: []string{"rsyncable"}, Help: "let a small edit change only the nearby output", viaEnv: true,
		on: func(d *draft) { d.Rsyncable = true }},
	{Long: []string{"synchronous"}, Help: "sync each output to disk before removing its input", viaEnv: true,
		on: func(d *draft) { d.Synchronous = true }},
	{Short: "hH?", Long: []string{"help"}, Help: "show the help",
		on: func(d *draft) { d.Action = ShowHelp }},
	{Short: "L", Long: []string{"license"}, Help: "show the licence",
		on: func(d *draft) { d.Action = ShowLicense }},
	{Short: "V", Long: []string{"version"}, Help: "show the version",
		on: func(d *draft) { d.Action = ShowVersion }},

	{Short: "p", Long: []string{"processes"}, era: first, Value: "N", Help: "use N cores (default: all); the output is the same",
		set: setWorkers},
	{Short: "o", Long: []string{"output"}, era: second, Value: "FILE", Help: "write to FILE and keep the one input", set: setOutput},
	{Long: []string{"format"}, era: first, Value: "FORMAT", Help: "use this format; png and zip are for --explain",
		Choices: []string{string(Gzip), string(Zlib), string(Raw), string(BGZF), string(PNG), string(Zip)},
		set:     func(d *draft, value string) error { d.Format = Format(value); return nil }},
	{Long: []string{"strategy"}, era: first, Value: "NAME", Help: "restrict what the encoder writes", Choices: strategies[:],
		set: func(d *draft, value string) error {
			d.Strategy = deflate.Strategy(slices.Index(strategies[:], value))
			return nil
		}},
	{Long: []string{"recover"}, era: second, Help: "with -d or -t, go on past damage; keep the input",
		on: func(d *draft) { d.Recover = true }},
	{Long: []string{"index"}, era: first, Help: "write an index beside each file, for seeking",
		on: func(d *draft) { d.index = true }},
	{Long: []string{"spacing"}, era: first, Value: "SIZE", Help: "with --index, bytes per checkpoint (default 1M to 4M)", set: setSpacing},
	{Long: []string{"offset"}, era: first, Value: "SIZE", Help: "with -dc or --explain=why, skip SIZE bytes of data",
		set: func(d *draft, value string) error { return parseSize(&d.part().Offset, value) }},
	{Long: []string{"length"}, era: first, Value: "SIZE", Help: "with -dc or --explain=why, take at most SIZE bytes",
		set: func(d *draft, value string) error { return parseSize(&d.part().Length, value) }},
	{Long: []string{"explain"}, era: first, Value: "VIEW", Optional: true, Help: "show where the bits go, and change no file",
		Choices: []string{"summary", "tokens", "codes", "heat", "json", "html", "why", "compare"},
		set:     func(d *draft, value string) error { d.explain, d.View = true, value; return nil }},
	{Long: []string{"block"}, era: second, Value: "TYPE", Help: "with --explain, compress into blocks of this type",
		Choices: []string{"stored", "fixed", "dynamic"}, NoDefault: true,
		set: func(d *draft, value string) error { d.Block = value; return nil }},

	// GNU gzip takes these and leaves them out of its help.
	{Short: "a", Long: []string{"ascii"},
		on: func(d *draft) { d.Notices = append(d.Notices, "option --ascii ignored on this system") }},
	{Short: "b", Long: []string{"bits"}, Value: "N", set: func(_ *draft, value string) error {
		if strings.Trim(value, digits) != "" {
			return errors.New("expected a whole number")
		}
		return nil
	}},
	{Short: "m", on: func(d *draft) { d.useTime(false) }},
	{Short: "M", on: func(d *draft) { d.useTime(true) }},
	{Short: "Z", Long: []string{"lzw"},
		set: func(*draft, string) error { return errors.New("writing the .Z format is not supported") }},
	{Long: []string{"-presume-input-tty"}, on: func(d *draft) { d.PresumeTerminal = true }},
}

func (d *draft) useName(use bool) { d.UseName, d.nameGiven = use, true }
func (d *draft) useTime(use bool) { d.UseTime, d.timeGiven = use, true }

// part returns the range to print, which starts out as all of the data.
func (d *draft) part() *Range {
	if d.Range == nil {
		d.Range = &Range{Length: math.MaxInt64}
	}
	return d.Range
}

func setSuffix(d *draft, value string) error {
	if value == "" || strings.ContainsAny(value, "/"+string(filepath.Separator)) {
		return errors.New("a suffix must not be empty or contain a path separator")
	}
	d.Suffix = value
	return nil
}

func setOutput(d *draft, value string) error {
	if value == "" {
		return errors.New("expected the name of a file")
	}
	d.Output = value
	return nil
}

func setWorkers(d *draft, value string) error {
	n, err := strconv.Atoi(value)
	if err != nil || n < 1 {
		return errors.New("expected a whole number from 1")
	}
	d.Workers = min(n, maxWorkers)
	return nil
}

func setSpacing(d *draft, value string) error {
	if err := parseSize(&d.Spacing, value); err != nil || 4<<10 <= d.Spacing && d.Spacing <= 64<<20 {
		return err
	}
	return errors.New("expected from 4K to 64M")
}

// parseSize reads a number of bytes, which K, M, G or T multiply by powers of 1024.
func parseSize(size *int64, text string) error {
	number, unit := cutDigits(text)
	power := slices.IndexFunc([]string{"", "K", "M", "G", "T"}, func(letter string) bool {
		return strings.EqualFold(unit, letter) || letter != "" && strings.EqualFold(unit, letter+"iB")
	})
	if number == "" || power < 0 {
		return errors.New("expected a number of bytes, such as 4096, 64K or 2G")
	}
	n, err := strconv.ParseInt(number, 10, 64)
	if err != nil || n > math.MaxInt64>>(10*power) {
		return fmt.Errorf("the most is %d", int64(math.MaxInt64))
	}
	*size = n << (10 * power)
	return nil
}
