package lookahead

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gzx/gzx/internal/testkit/sample"
)

func TestReleaseLeavesTheRestUnread(t *testing.T) {
	data := sample.Random(100_000, 1)
	for _, taken := range []int{0, 1, 2047, 2048, 4096, 70_000, len(data)} {
		for _, r := range []io.Reader{
			bytes.NewReader(data), strings.NewReader(string(data)), bytes.NewBuffer(data),
			bufio.NewReader(iotest.HalfReader(bytes.NewReader(data))), struct{ *bytes.Reader }{bytes.NewReader(data)},
		} {
			var s Source
			s.Reset(r)
			head := make([]byte, taken)
			if _, err := io.ReadFull(&s, head); err != nil {
				t.Fatal(err)
			}
			s.View()
			s.Release()
			rest, err := io.ReadAll(r)
			if err != nil || s.Offset() != int64(taken) || !bytes.Equal(append(head, rest...), data) {
				t.Errorf("%T after %d bytes: offset %d, %d left, %v", r, taken, s.Offset(), len(rest), err)
			}
		}
	}
}

type readFunc func([]byte) (int, error)

func (f readFunc) Read(p []byte) (int, error) { return f(p) }

func TestAnErrorComesAfterItsData(t *testing.T) {
	broken := errors.New("broken")
	var s Source
	s.Reset(readFunc(func(p []byte) (int, error) { return copy(p, "abc"), broken }))
	if got, err := io.ReadAll(&s); string(got) != "abc" || err != broken {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAReaderThatNeverDeliversIsAnError(t *testing.T) {
	var s Source
	s.Reset(readFunc(func([]byte) (int, error) { return 0, nil }))
	if _, err := s.ReadByte(); err != io.ErrNoProgress {
		t.Errorf("got %v", err)
	}
}
