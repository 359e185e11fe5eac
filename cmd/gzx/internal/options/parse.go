package options

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gzx/gzx/deflate"
)

const digits = "0123456789"

// Program returns the name that the command was called by.
func Program(path string) string {
	name := filepath.Base(path)
	if ext := filepath.Ext(name); strings.EqualFold(ext, ".exe") {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// Parse reads the arguments that follow the program's name.
func Parse(program string, args []string, getenv func(string) string) (*Config, error) {
	p := parser{flags: flagsOf(program)}
	p.Level, p.Pigz = deflate.DefaultCompression, isPigz(program)
	switch strings.ToLower(program) {
	case "gunzip", "ungzip", "unpigz":
		p.decompress = true
	case "zcat", "gzcat":
		p.decompress, p.Stdout = true, true
	}
	if err := p.readEnvironment(getenv); err != nil {
		return nil, err
	}

	p.args = args
	for len(p.args) > 0 {
		if err := p.next(); err != nil {
			return nil, err
		}
		if p.Action >= ShowHelp {
			return &p.Config, nil
		}
		if len(p.Operands) == 1 && getenv("POSIXLY_CORRECT") != "" {
			p.endFlags()
		}
	}
	if err := p.finish(); err != nil {
		return nil, err
	}
	return &p.Config, nil
}

type parser struct {
	draft
	flags []Flag
	args  []string // still to be read
	inEnv bool     // they come from GNU gzip's $GZIP
}

// flagsOf returns the flags that the command has when it is called program.
func flagsOf(program string) []Flag {
	if isPigz(program) {
		return slices.Concat(pigzFlags[:], flags[:])
	}
	return flags[:]
}

func (p *parser) readEnvironment(getenv func(string) string) error {
	if !p.Pigz {
		// As in GNU gzip 1.14, whatever else $GZIP holds is passed over in silence.
		for p.args, p.inEnv = strings.Fields(getenv("GZIP")), true; len(p.args) > 0; {
			_ = p.next()
		}
		p.envRsyncable, p.Rsyncable, p.inEnv, p.Operands = p.Rsyncable, false, false, nil
		return nil
	}
	for _, name := range [...]string{"GZIP", "PIGZ"} { // pigz takes any flag from both
		for p.args = strings.Fields(getenv(name)); len(p.args) > 0; {
			if err := p.next(); err != nil {
				return fmt.Errorf("$%s: %w", name, err)
			}
		}
		if p.Operands != nil {
			return fmt.Errorf("$%s may hold flags, but no files", name)
		}
	}
	return nil
}

func (p *parser) take() string {
	arg := p.args[0]
	p.args = p.args[1:]
	return arg
}

// endFlags takes all the remaining arguments as operands.
func (p *parser) endFlags() { p.Operands, p.args = append(p.Operands, p.args...), nil }

// next reads one argument, and the one after it if that is its value.
func (p *parser) next() error {
	switch arg := p.take(); {
	case arg == "--":
		p.endFlags()
	case strings.HasPrefix(arg, "--"):
		return p.long(arg[2:])
	case strings.HasPrefix(arg, "-") && arg != Stdin:
		return p.bundle(arg[1:])
	default:
		p.Operands = append(p.Operands, arg)
	}
	return nil
}

// bundle reads short flags such as the 9cv of -9cv.
func (p *parser) bundle(letters string) error {
	for letters != "" && p.Action < ShowHelp {
		if number, rest := cutDigits(letters); number != "" {
			level, err := strconv.Atoi(number)
			if err != nil || level > deflate.MaxCompression {
				return fmt.Errorf("invalid level -%s: levels go from -0 to -%d", number, deflate.MaxCompression)
			}
			p.Level, letters = level, rest
			continue
		}
		letter, size := utf8.DecodeRuneInString(letters)
		letters = letters[size:]
		i := slices.IndexFunc(p.flags, func(f Flag) bool { return strings.ContainsRune(f.Short, letter) })
		if i < 0 {
			return fmt.Errorf("invalid option -- '%c'", letter)
		}
		flag, value := &p.flags[i], ""
		if flag.Value != "" {
			if value, letters = letters, ""; value == "" {
				if len(p.args) == 0 {
					return fmt.Errorf("option requires an argument -- '%c'", letter)
				}
				value = p.take()
			}
		}
		if err := p.apply(flag, "-"+string(letter), value); err != nil {
			return err
		}
	}
	return nil
}

// long reads a flag such as the suffix=.z of --suffix=.z.
func (p *parser) long(arg string) error {
	prefix, value, hasValue := strings.Cut(arg, "=")
	flag, err := p.lookUp(prefix)
	if err != nil {
		return err
	}
	name := "--" + flag.Long[0]
	switch {
	case flag.lacking:
	case hasValue && flag.Value == "":
		return fmt.Errorf("option '%s' doesn't allow an argument", name)
	case hasValue || flag.Value == "":
	case flag.Optional:
		value = flag.Choices[0]
	case len(p.args) == 0:
		return fmt.Errorf("option '%s' requires an argument", name)
	default:
		value = p.take()
	}
	return p.apply(flag, name, value)
}

// lookUp finds the flag that has a long name starting with prefix. The oldest
// comes first, so that --for is still --force although there is a --format.
func (p *parser) lookUp(prefix string) (*Flag, error) {
	var matches []*Flag
	for i := range p.flags {
		flag := &p.flags[i]
		if slices.Contains(flag.Long, prefix) {
			return flag, nil
		}
		if prefix != "" && slices.ContainsFunc(flag.Long, func(name string) bool { return strings.HasPrefix(name, prefix) }) {
			matches = append(matches, flag)
		}
	}
	slices.SortStableFunc(matches, func(a, b *Flag) int { return cmp.Compare(a.era, b.era) })
	switch {
	case len(matches) == 0:
		return nil, fmt.Errorf("unrecognized option '--%s'", prefix)
	case len(matches) == 1 || matches[0].era < matches[1].era:
		return matches[0], nil
	}
	var list strings.Builder
	for _, flag := range matches {
		for _, name := range flag.Long {
			if strings.HasPrefix(name, prefix) {
				fmt.Fprintf(&list, " '--%s'", name)
			}
		}
	}
	return nil, fmt.Errorf("option '--%s' is ambiguous; possibilities:%s", prefix, &list)
}

// apply acts on a flag, which the user spelled as name.
func (p *parser) apply(flag *Flag, name, value string) error {
	if p.inEnv && !flag.viaEnv {
		return nil
	}
	if flag.lacking {
		return fmt.Errorf("pigz's option -%s, --%s is not supported by gzx", flag.Short, flag.Long[0])
	}
	if flag.Choices != nil && !slices.Contains(flag.Choices, value) {
		return fmt.Errorf("invalid value '%s' for %s: choose from %s", value, name, strings.Join(flag.Choices, ", "))
	}
	if flag.on != nil {
		flag.on(&p.draft)
		return nil
	}
	err := flag.set(&p.draft, value)
	switch {
	case err == nil:
		return nil
	case flag.Value == "":
		return fmt.Errorf("%s: %w", name, err)
	}
	return fmt.Errorf("invalid value '%s' for %s: %w", value, name, err)
}

// cutDigits splits text after the digits that it starts with.
func cutDigits(text string) (number, rest string) {
	rest = strings.TrimLeft(text, digits)
	return text[:len(text)-len(rest)], rest
}
