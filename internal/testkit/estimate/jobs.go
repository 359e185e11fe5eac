package main

import (
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"go/build"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/adler"
)

// A job is a call of the library.
type job struct {
	name  string
	call  func(s sample) error
	parts []part // after the whole
}

// A part is a kernel's share of a job: the functions of the kernel, of its twin,
// and of what calls them.
type part struct {
	name      string
	functions *regexp.Regexp
}

// helpers count with the function that called them.
var helpers = regexp.MustCompile(`lz77\.(matchLength|appendLiterals)$`)

var (
	decoding = part{"decode loop", regexp.MustCompile(`decode\.Loop|inflate\.(fastLoop|commonTokens|anyToken|lookup|\(\*decoder\)\.decodeFast)`)}
	writing  = part{"writing bits", regexp.MustCompile(`emit\.|deflate\.(emit|\(\*bitWriter\)\.(writeTokens|writeLiterals|withKernel)|\(\*encodeTable\)\.addToken)`)}
	linking  = part{"linking", regexp.MustCompile(`parse\.Link|lz77\.(\(\*chains\)|linkQuickly)`)}
	parsing  = part{"parsing", regexp.MustCompile(`parse\.(Advance|Sprint|Finish)|lz77\.(\(\*(search|lanes)\)|hurry)`)}
	skimming = part{"skimming", regexp.MustCompile(`parse\.Skim|lz77\.\(\*skimmer\)`)}
	counting = part{"counting", regexp.MustCompile(`parse\.Tally|lz77\.\(\*Histogram\)\.(Add|tally|addFew)`)}
	mending  = part{"finding suspects", regexp.MustCompile(`parse\.FindSuspects|lz77\.findSuspects`)}
)

var jobs = []job{
	{"Decompress", func(s sample) error {
		_, err := deflate.Decompress(s.room, s.Stream, len(s.Data))
		return err
	}, []part{decoding}},
	{"Adler-32", func(s sample) error {
		adler.Checksum(s.Data)
		return nil
	}, nil},
	{"Huffman-only", compress(deflate.HuffmanOnly), []part{writing}},
	{"level 1", compress(1), []part{linking, parsing, skimming, counting, writing}},
	{"level 6", compress(6), []part{linking, parsing, mending}},
	{"level 9", compress(9), []part{parsing}},
}

func compress(level int) func(sample) error {
	return func(s sample) error {
		_, err := deflate.Compress(s.room, s.Data, level)
		return err
	}
}

func (j job) do(samples []sample) error {
	for _, s := range samples {
		if err := j.call(s); err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
	}
	return nil
}

// A sample is some data, and compress/flate's stream of it at level 6.
type sample struct {
	Data, Stream []byte
	room         []byte // for either
}

func (s *sample) makeRoom() { s.room = make([]byte, 0, deflate.Bound(len(s.Data))) }

func prepare(files [][]byte) (samples []sample, size int, err error) {
	for _, data := range files {
		var stream bytes.Buffer
		w, err := flate.NewWriter(&stream, 6)
		if err != nil {
			return nil, 0, err
		}
		_, err = w.Write(data)
		if err = errors.Join(err, w.Close()); err != nil {
			return nil, 0, err
		}
		s := sample{Data: data, Stream: stream.Bytes()}
		s.makeRoom()
		samples, size = append(samples, s), size+len(data)
	}
	if size == 0 {
		return nil, 0, errors.New("the files are empty")
	}
	return samples, size, nil
}

// load reads files, and unpacks those named .gz. Given none, it takes a program, a
// source file and a table from the Go installation.
func load(paths []string) (files [][]byte, err error) {
	if len(paths) == 0 {
		for _, pattern := range []string{"bin/gofmt*", "src/net/http/server.go", "api/go1.txt"} {
			found, _ := filepath.Glob(filepath.Join(build.Default.GOROOT, pattern))
			paths = append(paths, found...)
		}
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err == nil && strings.HasSuffix(path, ".gz") {
			data, err = gzipx.Decompress(nil, data, 1<<30)
		}
		if err != nil {
			return nil, fmt.Errorf("reading %s: %w", path, err)
		}
		files = append(files, data)
	}
	if len(files) == 0 {
		return nil, errors.New("no Go installation found: name some files")
	}
	return files, nil
}
