// Bench compares gzx with other DEFLATE implementations on a folder of files,
// or else on several kinds of data from the Go installation, and prints the
// results as Markdown tables: for the total, and a row for each file.
//
//	go run -C bench . [flags] [/path/to/folder]
//
// Codecs take turns in one process, on one thread, with their buffers reused.
// Each file's best round counts, and speed is plain bytes over summed time.
// Level numbers mean different things in each library, so encoders are compared
// at equal size: a peer's level against the fastest gzx level whose total output
// is no larger. Decoders all read the same streams, written by zlib at level 6.
// Every codec's output is checked on every file.
//
// It links libdeflate, ISA-L and zlib through cgo (in Debian: libdeflate-dev,
// libisal-dev, zlib1g-dev), and runs gzip, zopfli, pigz, igzip, bgzip and GNU
// time (gzip, zopfli, pigz, isal, tabix, time). With -tags purego it measures the build of
// gzx that has no assembly.
//
// One comparison, in a few seconds:
//
//	go run -C bench . -run encode -codecs 'gzx [56]$|libdeflate 6' -rounds 2 /path/to/folder
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A bench is one run: its settings, its input, and the results so far.
type bench struct {
	out     io.Writer
	files   []file
	codecs  *regexp.Regexp
	rounds  int
	perFile bool
	oneShot bool   // encode with Compress rather than a Writer
	zopfli  bool   // run zopfli where no result is saved
	cache   string // folder of zopfli's saved results
	plot    string // path of the SVG to write
	command string // path of a built gzx

	results map[string][]result // by section
}

// A section measures one kind of work and prints a table.
type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	{"decode", (*bench).decode},
	{"decode1k", (*bench).decodeMessages},
	{"encode", (*bench).encode},
	{"encode1k", (*bench).encodeMessages},
	{"noise", (*bench).noise},
	{"memory", (*bench).memory},
	{"sizes", (*bench).sizes},
	{"commands", (*bench).commands},
}

func main() {
	// The garbage collector gets no core of its own.
	runtime.GOMAXPROCS(1)
	if err := run(os.Args[1:], os.Stdout); err != nil && err != flag.ErrHelp {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) error {
	b := &bench{out: out, results: map[string][]result{}}
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	flags := flag.NewFlagSet("bench [flags] [FOLDER|FILE...]", flag.ContinueOnError)
	chosen := flags.String("run", "", "only the sections whose whole name matches this `regexp`: "+strings.Join(names, ", "))
	codecs := flags.String("codecs", "", "only the codecs that match this `regexp`, such as 'gzx 6$|libdeflate 6'")
	flags.IntVar(&b.rounds, "rounds", 5, "how many times each codec does each file")
	flags.BoolVar(&b.perFile, "per-file", false, "add each codec's own figures on each file")
	flags.BoolVar(&b.oneShot, "oneshot", false, "encode with gzx's Compress rather than its Writer")
	flags.BoolVar(&b.zopfli, "zopfli", false, "run zopfli (5 s per MB) on the files for which no result is saved")
	flags.StringVar(&b.cache, "cache", defaultCache(), "the `folder` in which zopfli's results are saved")
	flags.StringVar(&b.plot, "plot", "", "draw the encoders' size against speed in this SVG `file`")
	flags.StringVar(&b.command, "gzx", "", "the `path` of the gzx command (default: build it)")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if b.rounds < 1 {
		return fmt.Errorf("-rounds is %d, and must be at least 1", b.rounds)
	}
	selected, err := selectSections(*chosen)
	if err != nil {
		return err
	}
	if b.plot != "" && !slices.ContainsFunc(selected, func(s section) bool { return s.name == "encode" }) {
		return errors.New("-plot needs the encode section")
	}
	if b.codecs, err = regexp.Compile("(?i)" + *codecs); err != nil {
		return fmt.Errorf("-codecs: %w", err)
	}
	if b.files, err = loadFiles(flags.Args()); err != nil {
		return err
	}

	fmt.Fprintf(out, "%d files, %d bytes; best of %d rounds.\n%s\n", len(b.files), totalSize(b.files), b.rounds, describeMachine())
	for _, s := range selected {
		if err := s.run(b); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	b.printRatios()
	b.printKinds()
	return nil
}

func selectSections(pattern string) ([]section, error) {
	if pattern == "" {
		return sections, nil
	}
	chosen, err := regexp.Compile("^(" + pattern + ")$")
	if err != nil {
		return nil, fmt.Errorf("-run: %w", err)
	}
	selected := slices.DeleteFunc(slices.Clone(sections), func(s section) bool { return !chosen.MatchString(s.name) })
	if len(selected) == 0 {
		return nil, fmt.Errorf("-run %q matches no section; -help lists them", pattern)
	}
	return selected, nil
}
