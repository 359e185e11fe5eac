package ahead

import (
	"bytes"
	"compress/flate"
	"io"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// Package gzipx tests that workers never show. These test when they run.

const chunkSize = 4 << 10

// pack returns data as blocks of 1,500 bytes, the last of which is not final.
func pack(data []byte, level int) []byte {
	var stream bytes.Buffer
	w, _ := flate.NewWriter(&stream, level)
	for piece := range slices.Chunk(data, 1500) {
		_, _ = w.Write(piece)
		_ = w.Flush()
	}
	return stream.Bytes()
}

// A spy counts the bytes that are read from it by jobs.
type spy struct {
	io.Reader
	r      *Reader
	byJobs int
}

func (s *spy) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	if s.r.reading.TryLock() {
		s.r.reading.Unlock()
	} else {
		s.byJobs += n
	}
	return n, err
}

// decode returns how many bytes of stream jobs read, and how many they decoded.
func decode(t *testing.T, stream []byte, workers int, setUp func(*Reader)) (read, saved int) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	var count atomic.Int64
	With(Tuning{ChunkSize: chunkSize, Lead: 4 * chunkSize, Patient: true, Saved: &count}, func() {
		r := NewReader(workers)
		src := &spy{Reader: bytes.NewReader(slices.Concat(stream, []byte{3, 0})), r: r}
		r.Reset(src)
		setUp(r)
		if _, err := io.Copy(io.Discard, deflate.NewReader(r)); err != nil {
			t.Fatal(err)
		}
		r.Reset(nil)
		read = src.byJobs
	})
	return read, int(count.Load())
}

func TestJobsRunOnlyWhereTheyHelp(t *testing.T) {
	text, stored := pack(sample.Text(300_000, 1), 1), pack(sample.Random(600_000, 1), 0)
	plain := func(*Reader) {}
	if _, saved := decode(t, text, 2, plain); saved < len(text)/2 {
		t.Errorf("jobs decoded %d of %d bytes", saved, len(text))
	}
	short := pack(sample.Text(25_000, 1), 1)
	for name, c := range map[string]struct {
		stream  []byte
		workers int
		setUp   func(*Reader)
	}{
		"one worker":     {text, 1, plain},
		"stored":         {stored, 2, plain},
		"mostly stored":  {bytes.Repeat(slices.Concat(pack(sample.Text(1500, 1), 1), stored[:4*len(stored)/400]), 100), 2, plain},
		"short":          {short, 2, plain},
		"known as short": {text, 2, func(r *Reader) { r.Expect(chunkSize, true) }},
		"needless":       {text, 2, func(r *Reader) { r.Needless = func() bool { return true } }},
	} {
		if read, _ := decode(t, c.stream, c.workers, c.setUp); read > 0 {
			t.Errorf("%s: jobs read %d bytes", name, read)
		}
	}
	if read, _ := decode(t, short, 2, func(r *Reader) { r.Expect(1<<30, false) }); read == 0 {
		t.Error("jobs wait for an input that is known to be long")
	}

	_, savedBefore := decode(t, slices.Concat(text, stored), 2, plain)
	read, saved := decode(t, slices.Concat(text, stored, text), 2, plain)
	if read > 2*len(text)+(maxMisses+4)*chunkSize || saved < savedBefore+len(text)/2 {
		t.Errorf("jobs read %d bytes and decoded %d: they do not back off, or do not come back", read, saved)
	}
}

func TestPeekAcrossChunks(t *testing.T) {
	data := sample.Random(20*chunkSize, 1)
	With(Tuning{ChunkSize: chunkSize, Patient: true}, func() {
		r := NewReader(1)
		r.Reset(bytes.NewReader(data))
		r.plan.workers = 2
		for at, n := 0, 0; at < len(data); at, n = at+n/2, (n*7+501)%(3*chunkSize) {
			r.plan.running = true
			got, err := r.Peek(n)
			if want := data[at:min(len(data), at+n)]; !bytes.Equal(got, want) || (err == io.EOF) != (len(want) < n) || r.Offset() != int64(at) {
				t.Fatalf("Peek(%d) at %d: %d bytes, %v", n, at, len(got), err)
			}
			r.Consume(min(n/2, len(got)))
		}
		r.Reset(nil)
	})
}
