package gzipx_test

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/sample"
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

// Past 16 MiB of input the reader changes the size of its jobs and reads.
func TestLongBGZFFromEveryKindOfInput(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a long file")
	}
	data := sample.Random(19<<20, 1)
	file := append(bgzf(data, 2, len(data)), "TAIL"...)
	for name, r := range map[string]io.Reader{
		"memory":   bytes.NewReader(file),
		"buffered": bufio.NewReader(bytes.NewReader(file)),
		"plain":    iotest.HalfReader(bytes.NewReader(file)),
	} {
		z := must(gzipx.NewReaderOptions(r, gzipx.Options{Workers: 2}))
		got, err := io.ReadAll(z)
		if _ = z.Close(); err != gzipx.ErrTrailingData || !bytes.Equal(got, data) || z.InputOffset() != int64(len(file)-4) {
			t.Errorf("%s: %d bytes from %d of input, %v", name, len(got), z.InputOffset(), err)
		}
	}
}

type outcome struct {
	data, err string
	offset    int64
	unmarked  bool
}

func outcomeOf(z *gzipx.Reader, file []byte) outcome {
	if err := z.Reset(bytes.NewReader(file)); err != nil {
		return outcome{err: err.Error()}
	}
	data, err := io.ReadAll(z)
	return outcome{string(data), fmt.Sprint(err), z.InputOffset(), z.MissingEndMarker()}
}

func TestWorkersDoNotChangeAReadersOutcome(t *testing.T) {
	before := runtime.NumGoroutine()
	file := bgzf(sample.Text(1500, 1), 1, 60)
	var serial gzipx.Reader
	parallel := must(gzipx.NewReaderOptions(bytes.NewReader(file), gzipx.Options{Workers: 2}))
	files := [][]byte{file, slices.Concat(file, file), slices.Concat(file, member("plain"), file), slices.Concat(file, []byte("\n")), slices.Concat(file, make([]byte, 99))}
	for at := 0; at < len(file); at += 7 {
		damaged := bytes.Clone(file)
		damaged[at] ^= 4
		files = append(files, damaged, file[:at])
	}
	for i, file := range files {
		if got, want := outcomeOf(parallel, file), outcomeOf(&serial, file); got != want {
			t.Fatalf("file %d:\n got %+v\nwant %+v", i, got, want)
		}
		// Stop in mid-file, with jobs under way.
		if parallel.Reset(bytes.NewReader(file)) == nil {
			_, _ = io.CopyN(io.Discard, parallel, 200)
		}
	}
	_ = parallel.Close()
	wantGoroutines(t, before)

	for file, want := range map[string]bool{string(file): false, string(file[:len(file)-endMarkerSize]): true, string(member("plain")): false} {
		if got := outcomeOf(parallel, []byte(file)); got.unmarked != want || got.err != "<nil>" {
			t.Errorf("MissingEndMarker is %v, with error %s", got.unmarked, got.err)
		}
	}
}

func TestBGZFFromASlowPipe(t *testing.T) {
	r, pipe := io.Pipe()
	w, next := must(gzipx.NewBGZFWriter(pipe, 1, gzipx.Options{})), make(chan struct{})
	go func() {
		for range 5 {
			must(io.WriteString(w, "ping"))
			must(0, w.Flush())
			<-next
		}
		pipe.CloseWithError(w.Close())
	}()
	z := must(gzipx.NewReaderOptions(r, gzipx.Options{Workers: 2}))
	for range 5 {
		must(io.ReadFull(z, make([]byte, 4)))
		next <- struct{}{}
	}
	if rest, err := io.ReadAll(z); len(rest) > 0 || err != nil {
		t.Errorf("%d bytes more, %v", len(rest), err)
	}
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
