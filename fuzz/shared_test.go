package fuzz

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

var whole = flag.Bool("whole", false, "compress all of each corpus file, not just its first 512 KiB, and each kind at all levels")

// TestVectors holds each stream to the result that GNU gzip or zlib gives.
func TestVectors(t *testing.T) {
	folder := testenv.Shared(t, "vectors")
	rows := strings.Split(strings.TrimSpace(string(must(os.ReadFile(filepath.Join(folder, "MANIFEST.tsv"))))), "\n")[1:]
	if len(rows) < 240 {
		t.Fatalf("only %d vectors", len(rows))
	}
	for _, row := range rows {
		fields := strings.Split(row, "\t")
		path, format, want := fields[0], fields[3], fields[4]
		if want != "1" && want != "error" {
			want += " " + fields[5] + " " + fields[6]
		}
		check := func(data []byte, err error) {
			success, failure := "ok", "error"
			if format == "gzip" { // gzip's exit status
				success, failure = "0", "1"
			}
			if errors.Is(err, gzipx.ErrTrailingData) {
				success, err = "2", nil
			}
			got := fmt.Sprintf("%s %d %x", success, len(data), sha256.Sum256(data))
			if err != nil {
				got = failure
			}
			if got != want {
				t.Errorf("%s: got %s (%v), want %s", path, got, err, want)
			}
		}
		stream := must(os.ReadFile(filepath.Join(folder, path)))
		check(oneShots[format](nil, stream, 1<<30))
		check(codecs[format][0].decode(bytes.NewReader(stream)))
		check(codecs[format][0].decode(iotest.OneByteReader(bytes.NewReader(stream))))
	}
}

func TestCorpus(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	totals, gnuTotals := map[int]int{}, map[int]int{}
	for _, path := range must(filepath.Glob(filepath.Join(testenv.Shared(t, "corpus"), "*.gz"))) {
		packed := must(os.ReadFile(path))
		data := must(gzipx.Decompress(nil, packed, 1<<30))
		codecs["gzip"][1].wantDecodes(t, packed, data, path)
		if !*whole {
			data = data[:min(len(data), 512<<10)]
		}
		for level := deflate.HuffmanOnly; level <= deflate.MaxCompression; level++ {
			file := must(gzipx.Compress(nil, data, level))
			totals[level] += len(file)
			for _, reader := range codecs["gzip"] {
				reader.wantDecodes(t, file, data, fmt.Sprint(path, " at level ", level))
			}
			if !bytes.Equal(filter(t, file, "gunzip", "-c"), data) {
				t.Errorf("%s: gunzip reads wrong data at level %d", path, level)
			}
		}
		for _, level := range []int{1, 6, 9} {
			gnuTotals[level] += len(filter(t, data, "gzip", "-n", fmt.Sprint(-level)))
		}
	}
	for level := 1; level <= deflate.MaxCompression; level++ {
		if gnu, ok := gnuTotals[level]; totals[level] > totals[level-1] || totals[level] == 0 || ok && totals[level] > gnu {
			t.Errorf("level %d: %d bytes, against %d a level lower and GNU gzip's %d", level, totals[level], totals[level-1], gnu)
		}
	}
}

// A total hides a kind of data that loses, so each kind is held to the sizes of GNU
// gzip, of the lower levels and of Huffman-only on its own.
func TestKinds(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	paths := must(filepath.Glob(filepath.Join(testenv.Shared(t, "kinds"), "*.gz")))
	if len(paths) < 15 {
		t.Fatalf("only %d kinds", len(paths))
	}
	top := 8
	if *whole {
		top = deflate.MaxCompression
	}
	for _, path := range paths {
		packed := must(os.ReadFile(path))
		data := must(gzipx.Decompress(nil, packed, 1<<30))
		least := len(must(gzipx.Compress(nil, data, deflate.HuffmanOnly)))
		for level := 1; level <= top; level++ {
			file, most := must(gzipx.Compress(nil, data, level)), least
			switch level {
			case 6:
				most = min(most, len(packed))
			case 1, 9:
				most = min(most, len(filter(t, data, "gzip", "-n", fmt.Sprint(-level))))
			}
			if len(file) > most+most/200 {
				t.Errorf("%s: %d bytes at level %d, against %d", filepath.Base(path), len(file), level, most)
			}
			codecs["gzip"][0].wantDecodes(t, file, data, fmt.Sprint(path, " at level ", level))
			least = min(least, len(file))
		}
	}
}
