package options

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gzx/gzx/deflate"
)

// parse takes a line such as "GZIP=-1,--best gzx -c a", with commas for the
// spaces in a variable.
func parse(line string) (*Config, error) {
	words, env := strings.Fields(line), map[string]string{}
	if name, value, ok := strings.Cut(words[0], "="); ok {
		env[name], words = strings.ReplaceAll(value, ",", " "), words[1:]
	}
	return Parse(Program(words[0]), append([]string{"-p2"}, words[1:]...), func(name string) string { return env[name] })
}

func TestParse(t *testing.T) {
	decoding := func(c *Config, action Action) { c.Action, c.UseName, c.UseTime = action, false, false }
	for line, change := range map[string]func(c *Config){
		"gzx":                       func(*Config) {},
		"gzx -9cv":                  func(c *Config) { c.Level, c.Stdout, c.Verbose = 9, true, true },
		"gzx -11":                   func(c *Config) { c.Level = 11 },
		"gzx -1 -1":                 func(c *Config) { c.Level = 1 },
		"gzx -k12f":                 func(c *Config) { c.Level, c.Keep, c.Force = 12, true, true },
		"gzx --best -0":             func(c *Config) { c.Level = 0 },
		"gzx -9p12":                 func(c *Config) { c.Level, c.Workers = 9, 12 },
		"gzx --proc 3":              func(c *Config) { c.Workers = 3 },
		"gzx a -k - b":              func(c *Config) { c.Keep, c.Operands = true, []string{"a", "-", "b"} },
		"gzx -- -k --":              func(c *Config) { c.Operands = []string{"-k", "--"} },
		"gzx -S -9":                 func(c *Config) { c.Suffix = "-9" },
		"gzx -kS.x":                 func(c *Config) { c.Keep, c.Suffix = true, ".x" },
		"gzx -vq":                   func(c *Config) { c.Quiet = true },
		"gzx --silent -v":           func(c *Config) { c.Verbose = true },
		"gzx -Nn":                   func(c *Config) { c.UseName, c.UseTime = false, false },
		"gzx -nM":                   func(c *Config) { c.UseName = false },
		"gzx -dnN":                  func(c *Config) { c.Action = Decompress },
		"gzx --dec":                 func(c *Config) { decoding(c, Decompress) },
		"gzx -ltd":                  func(c *Config) { decoding(c, List) },
		"gzx --for --st":            func(c *Config) { c.Force, c.Stdout = true, true },
		"gzx --form=zlib":           func(c *Config) { c.Format, c.Suffix = Zlib, ".zz" },
		"gzx -S.x --format raw":     func(c *Config) { c.Format, c.Suffix = Raw, ".x" },
		"gzx --str=rle":             func(c *Config) { c.Strategy = deflate.StrategyRLE },
		"gzx --strategy=huffman":    func(c *Config) { c.Strategy = deflate.StrategyHuffman },
		"gzx --strategy=fixed":      func(c *Config) { c.Strategy = deflate.StrategyFixed },
		"gzx --explain json":        func(c *Config) { c.Action, c.View, c.Operands = Explain, "summary", []string{"json"} },
		"gzx --explain=json":        func(c *Config) { c.Action, c.View = Explain, "json" },
		"gzx -d --offset=5G":        func(c *Config) { decoding(c, Decompress); c.Range = &Range{5 << 30, math.MaxInt64} },
		"gzx -d --length 0":         func(c *Config) { decoding(c, Decompress); c.Range = &Range{} },
		"gzx -o b a":                func(c *Config) { c.Output, c.Operands = "b", []string{"a"} },
		"gzx --ou=-":                func(c *Config) { c.Stdout = true },
		"gzx --explain=compare a -": func(c *Config) { c.Action, c.View, c.Operands, c.Against = Explain, "compare", []string{"a"}, "-" },
		"gzx -b9":                   func(*Config) {},
		"pigz -b32 -11":             func(c *Config) { c.Pigz, c.Level = true, 11 },
		"pigz -iRHY": func(c *Config) {
			c.Pigz, c.BlockSize, c.Rsyncable, c.Strategy, c.Synchronous = true, 128<<10, true, deflate.StrategyHuffman, true
		},
		"pigz --blocksize 40 --independent --rle": func(c *Config) { c.Pigz, c.BlockSize, c.Strategy = true, 40<<10, deflate.StrategyRLE },
		"pigz -zT":                           func(c *Config) { c.Pigz, c.Format, c.Suffix, c.UseTime = true, Zlib, ".zz", false },
		"pigz -n --time":                     func(c *Config) { c.Pigz, c.UseName = true, false },
		"unpigz -z":                          func(c *Config) { decoding(c, Decompress); c.Pigz, c.Suffix = true, ".zz" },
		"PIGZ=-k,-9 pigz":                    func(c *Config) { c.Pigz, c.Keep, c.Level = true, true, 9 },
		"PIGZ=-k,-9 gzx":                     func(*Config) {},
		"/bin/gunzip":                        func(c *Config) { decoding(c, Decompress) },
		"ZCAT.EXE":                           func(c *Config) { decoding(c, Decompress); c.Stdout = true },
		"GZIP=-1,--rsyncable gzx":            func(c *Config) { c.Level, c.Rsyncable = 1, true },
		"GZIP=--rsyncable gzx --format=bgzf": func(c *Config) { c.Format, c.Level = BGZF, deflate.DefaultCompression },
		"GZIP=--best gzx -2":                 func(c *Config) { c.Level = 2 },
		"GZIP=-d3,x,-S,-9,--what,-h,--synchronous gzx": func(c *Config) { c.Level, c.Synchronous = 3, true },
		"POSIXLY_CORRECT=1 gzx a -k":                   func(c *Config) { c.Operands = []string{"a", "-k"} },
	} {
		want := &Config{Operands: []string{"-"}, UseName: true, UseTime: true, Suffix: ".gz", Level: 6, Workers: 2}
		change(want)
		got, err := parse(line)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", line, err, diff)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for line, want := range map[string]string{
		"gzx -é":                        "invalid option -- 'é'",
		"gzx -13":                       "levels go from -0 to -12",
		"gzx -99999999999999999999":     "invalid level",
		"gzx --what":                    "unrecognized option '--what'",
		"gzx --=1":                      "unrecognized option",
		"gzx --v":                       "ambiguous; possibilities: '--verbose' '--version'",
		"gzx -S":                        "requires an argument -- 'S'",
		"gzx --suffix":                  "'--suffix' requires an argument",
		"gzx --suffix=":                 "must not be empty",
		"gzx -S a/b":                    "path separator",
		"gzx --force=1":                 "doesn't allow an argument",
		"gzx -p0":                       "from 1",
		"gzx --format=xz":               "choose from gzip, zlib, raw, bgzf",
		"gzx --explain=":                "choose from summary",
		"gzx -Z":                        "not supported",
		"gzx -dc --offset=-1":           "expected a number of bytes",
		"gzx -dc --length=1.5M":         "expected a number of bytes",
		"gzx -dc --offset=9000000T":     "the most is",
		"gzx -d --offset=1 a.gz":        "use them with -dc",
		"gzx -c --length=1 a":           "use them with -dc",
		"gzx --index":                   "name one",
		"gzx --index --format=zlib a":   "gzip and BGZF files only",
		"gzx --index --spacing=0 a":     "from 4K to 64M",
		"gzx --format=bgzf --rsyncable": "does not go with",
		"gzx --spacing=1M a":            "for use with --index",
		"gzx -o c a b":                  "one input",
		"gzx -ro c a":                   "one input",
		"gzx -co c a":                   "does not go with",
		"gzx --output= a":               "the name of a file",
		"gzx --format=png a":            "for use with --explain",
		"gzx --block=fixed a":           "for use with --explain",
		"gzx --explain=compare a":       "takes two files",
		"gzx -i":                        "invalid option",
		"gzx --zlib":                    "unrecognized option",
		"pigz -b31":                     "from 32",
		"pigz -9K":                      "-K, --zip is not supported",
		"pigz --comment=x":              "-C, --comment is not supported",
		"PIGZ=a pigz":                   "$PIGZ may hold flags, but no files",
		"gzx --explain -t a":            "neither",
	} {
		if _, err := parse(line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}

func TestShortestPrefixesKeepTheirMeaning(t *testing.T) {
	// Each long name, split after the shortest prefix that has ever meant it.
	const released = `st|dout to|-stdout d|ecompress u|ncompress fo|rce k|eep lis|t no|-name na|me q|uiet si|lent re|cursive
		su|ffix te|st verb|ose fa|st be|st rs|yncable sy|nchronous h|elp lic|ense vers|ion p|rocesses form|at str|ategy i|ndex
		sp|acing o|ffset le|ngth e|xplain a|scii bi|ts lz|w -|presume-input-tty ou|tput bl|ock`
	p := parser{flags: flagsOf("gzx")}
	for _, word := range strings.Fields(released) {
		name := strings.Replace(word, "|", "", 1)
		for n := strings.Index(word, "|"); n <= len(name); n++ {
			if flag, err := p.lookUp(name[:n]); err != nil || !slices.Contains(flag.Long, name) {
				t.Errorf("--%s is not --%s: %v", name[:n], name, err)
			}
		}
	}
}

func TestHelpFitsTwoScreens(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(Help("gzx")), "\n")
	if len(lines) > 2*24 {
		t.Errorf("%d lines", len(lines))
	}
	for _, line := range lines {
		if len(line) > 80 {
			t.Errorf("too wide: %s", line)
		}
	}
}
