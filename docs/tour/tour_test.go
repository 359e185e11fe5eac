package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

func source(name string) string {
	return strings.ReplaceAll(string(must(os.ReadFile(name))), "\r\n", "\n")
}

// The Examples check their own output. This checks that the tour shows each of
// them with that output, and no code or output from anywhere else.
func TestTourShowsTheCodeThatRuns(t *testing.T) {
	tour := source("../tour.md")
	code := source("steps_test.go") + source("decode_test.go")
	examples := regexp.MustCompile(`(?s)func (Example\w+)\(\) \{\n(.*?)\t// Output:\n(.*?\n)\}\n`).FindAllStringSubmatch(code, -1)
	if len(examples) == 0 {
		t.Fatal("found no Examples")
	}
	indent := regexp.MustCompile(`(?m)^\t`)
	comment := regexp.MustCompile(`(?m)^\t// ?`)
	for _, e := range examples {
		want := "```go\n" + indent.ReplaceAllString(e[2], "") + "```\n\n```text\n" + comment.ReplaceAllString(e[3], "") + "```\n"
		if !strings.Contains(tour, want) {
			t.Errorf("the tour should show %s as\n%s", e[1], want)
		}
		tour = strings.Replace(tour, want, "", 1)
	}
	if !strings.Contains(tour, "```go\n"+source("main.go")+"```\n") {
		t.Error("the tour should show the whole of main.go")
	}
	for _, block := range regexp.MustCompile("(?s)```\\w*\n(.*?)```").FindAllStringSubmatch(tour, -1) {
		if !strings.Contains(code+source("main.go"), block[1]) {
			t.Errorf("the tour shows what is in no source file:\n%s", block[1])
		}
	}
}

// The tour invites its reader to change the message.
func TestStepsTakeAnyMessage(t *testing.T) {
	defer func(m []byte, c []uint64, l []uint8, stdout *os.File) {
		message, counts, lengths, os.Stdout = m, c, l, stdout
	}(message, counts, lengths, os.Stdout)
	for _, text := range []string{
		"HAHAHAHAHA!", "to be or not to be, to be or not to be", "", "a", "naïve 你好你好",
		strings.Repeat("z", 500), source("../../go.mod") + source("../../go.mod"),
	} {
		message = []byte(text)
		counts = must(huffman.Count(message, 256))
		lengths = must(huffman.Lengths(counts, 15))
		os.Stdout = must(os.Create(t.TempDir() + "/out"))
		for _, step := range []func(){Example_counts, Example_tree, Example_canonical, Example_runs, Example_matches, Example_prices, Example_decode} {
			step()
		}
		check(os.Stdout.Close())
		for _, want := range []string{"\n" + text + "\n", " expands to " + text + "\n", "\n" + text + " has CRC-32"} {
			if !strings.Contains(source(os.Stdout.Name()), want) {
				t.Errorf("no step shows %q", want)
			}
		}
	}
}

func TestTourLinksLeadSomewhere(t *testing.T) {
	for _, link := range regexp.MustCompile(`\]\(([\w./]+)\)`).FindAllStringSubmatch(source("../tour.md"), -1) {
		if _, err := os.Stat("../" + link[1]); err != nil {
			t.Error(err)
		}
	}
}

func TestEncoderIsShortAndPublic(t *testing.T) {
	encoder := source("main.go")
	if lines := strings.Count(encoder, "\n"); lines >= 80 {
		t.Errorf("main.go has %d lines", lines)
	}
	if strings.Contains(encoder, "/internal/") {
		t.Error("main.go imports an internal package")
	}
}

// checkEncoder runs the program on inputs that call for each type of block, and
// checks that decode gets them back.
func checkEncoder(t *testing.T, decode func(file io.Reader) ([]byte, error)) {
	noise := make([]byte, 70_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	stdin, stdout := os.Stdin, os.Stdout
	for _, data := range [][]byte{nil, message, noise, make([]byte, 70_000), []byte(source("../tour.md"))} {
		dir := t.TempDir()
		check(os.WriteFile(dir+"/in", data, 0o600))
		in, out := must(os.Open(dir+"/in")), must(os.Create(dir+"/out"))
		os.Stdin, os.Stdout = in, out
		main()
		os.Stdin, os.Stdout = stdin, stdout
		check(in.Close())
		check(out.Close())
		if got, err := decode(bytes.NewReader(must(os.ReadFile(dir + "/out")))); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%d bytes came back as %d others, error %v", len(data), len(got), err)
		}
	}
}

func TestStandardLibraryReadsTheEncoder(t *testing.T) {
	checkEncoder(t, func(file io.Reader) ([]byte, error) { return io.ReadAll(must(gzip.NewReader(file))) })
}

func TestGunzipReadsTheEncoder(t *testing.T) {
	gunzip := testenv.Program(t, "gunzip")
	checkEncoder(t, func(file io.Reader) ([]byte, error) {
		cmd := exec.Command(gunzip)
		cmd.Stdin = file
		return cmd.Output()
	})
}
