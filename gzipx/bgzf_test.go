package gzipx_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
)

const endMarkerSize = 28

// bgzf compresses data, and ends a block after every flushEvery bytes.
func bgzf(data []byte, workers, flushEvery int) []byte {
	var file bytes.Buffer
	w := must(gzipx.NewBGZFWriter(&file, 1, gzipx.Options{Workers: workers}))
	for piece := range slices.Chunk(data, flushEvery) {
		must(w.Write(piece))
		must(0, w.Flush())
	}
	must(0, w.Close())
	return file.Bytes()
}

func TestBGZFIsTheSameOnAnyWorkers(t *testing.T) {
	data := slices.Concat(sample.Mixed(700_000, 1), sample.Random(200_000, 2))
	file := bgzf(data, 1, len(data))
	if !bytes.Equal(file, bgzf(data, 3, len(data))) {
		t.Error("three workers wrote other bytes than one")
	}
	for name, r := range inputs(file) {
		if got, err := readAll(r, gzipx.Options{Workers: 3}); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%s: %d bytes, %v", name, len(got), err)
		}
	}
}

func TestMissingEndMarker(t *testing.T) {
	file := bgzf(sample.Text(40_000, 1), 1, 700)
	withChunks(4<<10, true, func() {
		for file, want := range map[string]bool{string(file): false, string(file[:len(file)-endMarkerSize]): true, string(member("plain")): false} {
			if got := outcomeOf(withWorkers(strings.NewReader(file), 2), strings.NewReader(file)); got.unmarked != want || got.err != "<nil>" {
				t.Errorf("got %v", got)
			}
		}
	})
}

func gziOf(file []byte) []byte {
	var index bytes.Buffer
	must(0, gzipx.WriteGZI(&index, bytes.NewReader(file)))
	return index.Bytes()
}

func openGZI(file, index []byte) (*gzipx.File, error) {
	return gzipx.OpenGZI(bytes.NewReader(file), bytes.NewReader(index), gzipx.Options{Workers: 2})
}

func TestDamagedGZINeverGivesWrongBytes(t *testing.T) {
	data := sample.Text(24_000, 1)
	file := bgzf(data, 1, 6000)
	index := gziOf(file)
	wantRanges(t, must(openGZI(file, index)), data)
	for at := range index {
		damaged := bytes.Clone(index)
		damaged[at] ^= 1
		if f, err := openGZI(file, damaged); !rightOrRefused(t, f, err, data) {
			t.Errorf("damage at byte %d went unnoticed", at)
		}
	}
	if _, err := openGZI(bgzf(data[1:], 1, 5000), index); !errors.Is(err, gzipx.ErrIndex) {
		t.Errorf("another file's index: %v", err)
	}
	if gzipx.WriteGZI(io.Discard, bytes.NewReader(member("plain"))) == nil {
		t.Error("a file that is not BGZF was indexed")
	}
}

func TestWithHtslib(t *testing.T) {
	var table []byte
	for i := range 30_000 {
		table = fmt.Appendf(table, "chr1\t%d\t%d\tfeature%d\n", 10*i, 10*i+5, i)
	}
	ours := filepath.Join(t.TempDir(), "ours.bed.gz")
	file := bgzf(table, 2, len(table))
	must(0, errors.Join(os.WriteFile(ours, file, 0o600), os.WriteFile(ours+".gzi", gziOf(file), 0o600)))

	if got := run(t, nil, "bgzip", "-b", "500000", "-s", "100000", ours); !bytes.Equal(got, table[500_000:600_000]) {
		t.Error("bgzip read the wrong range")
	}
	run(t, nil, "bgzip", "-r", "-I", ours+".theirs", ours)
	if !bytes.Equal(must(os.ReadFile(ours+".theirs")), gziOf(file)) {
		t.Error("bgzip makes a different index")
	}
	run(t, nil, "tabix", "-p", "bed", ours)
	if got := run(t, nil, "tabix", ours, "chr1:250001-250005"); string(got) != "chr1\t250000\t250005\tfeature25000\n" {
		t.Errorf("tabix found %q", got)
	}

	theirIndex := filepath.Join(t.TempDir(), "theirs.gzi")
	theirs := run(t, table, "bgzip", "-c", "-i", "-I", theirIndex)
	wantRanges(t, must(openGZI(theirs, must(os.ReadFile(theirIndex)))), table)
}

func TestGZIAmongEmptyBlocks(t *testing.T) {
	empty, full := bgzf(nil, 1, 1), bgzf([]byte("data"), 1, 4)
	for _, file := range [][]byte{slices.Concat(empty, full, full), slices.Concat(empty, empty, full, empty, full), empty} {
		path := filepath.Join(t.TempDir(), "a.gz")
		must(0, os.WriteFile(path, file, 0o600))
		run(t, nil, "bgzip", "-r", path)
		data, theirs := must(gzipx.Decompress(nil, file, 100)), must(os.ReadFile(path+".gzi"))
		if ours := gziOf(file); len(data) > 0 && !bytes.Equal(ours, theirs) {
			t.Errorf("the index is %x, and bgzip's %x", ours, theirs)
		}
		wantRanges(t, must(openGZI(file, theirs)), data)
	}
}
