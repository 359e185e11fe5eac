package overlap

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/gzx/gzx/internal/testkit/sample"
)

var errFull = errors.New("full")

// A sink fails on its call number failAt, counted from 1.
type sink struct {
	bytes.Buffer
	calls, failAt int
}

func (s *sink) Write(p []byte) (int, error) {
	if s.calls++; s.calls == s.failAt {
		return 0, errFull
	}
	return s.Buffer.Write(p)
}

func TestFailureAtEveryCallThenReuse(t *testing.T) {
	const calls = 2*buffers + 1
	data := sample.Random(calls*bufferSize-5, 1)
	var w Writer
	for failAt := 1; failAt <= calls+1; failAt++ {
		dst := sink{failAt: failAt}
		w.Start(&dst)
		w.goBehind()
		for piece := range slices.Chunk(data, 100_000) {
			if _, err := w.Write(piece); err != nil {
				break
			}
		}
		want, wantErr := data, error(nil)
		if failAt <= calls {
			want, wantErr = data[:(failAt-1)*bufferSize], errFull
		}
		if err := w.Close(); err != wantErr || !bytes.Equal(dst.Bytes(), want) {
			t.Errorf("failing at call %d: %d bytes and %v, want %d and %v", failAt, dst.Len(), err, len(want), wantErr)
		}
	}
}

func TestDirectFailureSticks(t *testing.T) {
	var w Writer
	dst := sink{failAt: 1}
	w.Start(&dst)
	_, first := w.Write([]byte("a"))
	_, second := w.Write([]byte("b"))
	if last := w.Close(); first != errFull || second != errFull || last != errFull || dst.Len() != 0 {
		t.Errorf("%v, %v and %v, with %q written", first, second, last, dst.Bytes())
	}
}

func TestGoingBehindMidwayKeepsTheOrder(t *testing.T) {
	var w Writer
	var dst sink
	w.Start(&dst)
	w.waited = time.Hour
	for _, piece := range []string{"direct", ", then ", "gathered"} {
		if _, err := io.WriteString(&w, piece); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil || dst.String() != "direct, then gathered" || dst.calls != 2 {
		t.Errorf("%q in %d calls, %v", dst.Bytes(), dst.calls, err)
	}
}

func TestFlushDeliversWithoutClose(t *testing.T) {
	r, dst := io.Pipe()
	var w Writer
	w.Start(dst)
	w.goBehind()
	defer w.Close()
	if _, err := w.Write([]byte("ping")); err != nil {
		t.Fatal(err)
	}
	w.Flush()
	got := make([]byte, 4)
	if _, err := io.ReadFull(r, got); err != nil || string(got) != "ping" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestLagsUntilTheWaitingIsOver(t *testing.T) {
	var w Writer
	w.Start(io.Discard)
	w.goBehind()
	defer w.Close()
	for _, c := range []struct {
		minutes time.Duration // of waiting, in an hour
		lags    bool
	}{{30, false}, {50, true}, {30, true}, {1, false}} {
		if w.began, w.waited = time.Now().Add(-time.Hour), c.minutes*time.Minute; w.Lags() != c.lags {
			t.Errorf("after %d minutes of waiting, Lags is not %v", c.minutes, c.lags)
		}
	}
}
