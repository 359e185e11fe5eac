package fuzz

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/detect"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// A trickle is a connection: it has what has arrived, and then fails with stall.
type trickle struct {
	bytes.Buffer
	stall error
	eager bool // the error comes with the last bytes too
}

func (c *trickle) Read(p []byte) (int, error) {
	n, _ := c.Buffer.Read(p)
	if n == 0 || c.eager && c.Len() == 0 {
		return n, c.stall
	}
	return n, nil
}

func (c *trickle) ReadByte() (byte, error) {
	if c.Len() == 0 {
		return 0, cmp.Or(c.stall, io.ErrNoProgress)
	}
	return c.Buffer.ReadByte()
}

// ways is how many kinds of follower there are.
const ways = 4 * 3 * 2 * 2 * 2

// A follower reads an input with Resumable, as it arrives.
type follower struct {
	in     trickle
	source io.Reader
	reader io.Reader
	copies bool // with WriteTo

	coming []byte
	data   bytes.Buffer
	err    error // the last
}

func newFollower(w wrapping, input, dict []byte, way int) *follower {
	f := &follower{coming: input, copies: way/12%2 == 1}
	f.in.stall, f.in.eager = []error{os.ErrDeadlineExceeded, io.EOF, nil}[way/4%3], way/24%2 == 1
	f.source = []io.Reader{&f.in, hidden(&f.in), bufio.NewReaderSize(&f.in, 64), &f.in.Buffer}[way%4]
	open := w.open
	// Damage can make one format look like another.
	if z, err := detect.NewReader(bytes.NewReader(input), detect.Options{Dict: dict}); way/48%2 == 1 && err == nil && z.Format().String() == w.name {
		open = opener(detect.NewReader)
	}
	f.reader = must(open(f.source, deflate.Options{Dict: dict, Resumable: true}))
	return f
}

// receive lets n more bytes arrive, and reads until an error.
func (f *follower) receive(n int) {
	n = min(n, len(f.coming))
	f.in.Write(f.coming[:n])
	f.coming = f.coming[n:]
	// An error that came with the last bytes may still be due, so ask twice.
	for range 2 {
		if f.copies {
			_, f.err = io.Copy(&f.data, f.reader)
		} else {
			_, f.err = f.data.ReadFrom(f.reader)
		}
	}
}

// check compares what f has read with what a plain Reader makes of the same bytes.
func (f *follower) check(w wrapping, arrived, dict []byte) error {
	var want []byte
	source := bytes.NewReader(arrived)
	r, wantErr := w.open(source, deflate.Options{Dict: dict})
	if wantErr == nil {
		want, wantErr = io.ReadAll(r)
	}
	stalled := errors.Is(f.err, os.ErrDeadlineExceeded) || f.err == io.ErrNoProgress || f.err == io.ErrUnexpectedEOF
	switch {
	case !bytes.Equal(f.data.Bytes(), want):
		return fmt.Errorf("after %d bytes: %d of data and %v, want %d and %v", len(arrived), f.data.Len(), f.err, len(want), wantErr)
	case stalled && (wantErr == io.ErrUnexpectedEOF || wantErr == io.EOF):
	case stalled && wantErr == nil && w.plain == inspect.Gzip && f.err != io.ErrUnexpectedEOF: // in wait for another member
	case fmt.Sprint(f.err) != fmt.Sprint(wantErr):
		return fmt.Errorf("after %d bytes: %v, want %v", len(arrived), f.err, wantErr)
	case wantErr == nil && f.source == io.Reader(&f.in) && f.in.Len() != source.Len():
		return fmt.Errorf("%d bytes are left in the source, want %d", f.in.Len(), source.Len())
	}
	return nil
}

// FuzzResumable feeds two Readers in turn from sources that stop again and again.
// They share pooled memory, so each would show the other's bytes if that went wrong.
func FuzzResumable(f *testing.F) {
	for seed := range uint64(24) {
		f.Add(uint16(seed*37), sample.Random(80, seed), sample.Random(int(seed%3*5), seed))
	}
	f.Fuzz(func(t *testing.T, way uint16, recipe, pace []byte) {
		w, c := wrappings[int(way)/ways%len(wrappings)], choices(recipe)
		var inputs, dicts [2][]byte
		var followers [2]*follower
		for i := range followers {
			inputs[i], dicts[i] = c.input(w)
			followers[i] = newFollower(w, inputs[i], dicts[i], (int(way)+i)%ways)
		}
		// Once pace runs out, the sources stop at every byte, but for a long middle.
		for steps, round := choices(pace[:min(len(pace), 20)]), 0; len(followers[0].coming)+len(followers[1].coming) > 0 || round == 0; round++ {
			chosen, step := len(steps) > 0, max(1, steps.size())
			for i, f := range followers {
				last := len(f.coming) > 0 && len(f.coming) <= step
				if round == 400 {
					f.receive(max(0, len(f.coming)-400))
				}
				if f.receive(step); chosen || last || round == 0 {
					if err := f.check(w, inputs[i][:len(inputs[i])-len(f.coming)], dicts[i]); err != nil {
						t.Fatalf("%s, reader %d from %T: %v", w.name, i, f.source, err)
					}
				}
			}
		}
	})
}

// The goroutines are for the race detector.
func TestSourcesThatStopAtEveryByte(t *testing.T) {
	// A dictionary where there can be one; a stored, a fixed and a dynamic block and
	// flush markers; and for gzip, two members with every field of the header.
	stream := []byte{5, 3, 0, 0, 20, 1, 190, 0, 9, 1, 190, 6, 200, 0, 1}
	var all sync.WaitGroup
	for _, w := range wrappings {
		var input, dict []byte
		if c := choices(stream); w.plain == inspect.Gzip {
			input = bytes.Repeat(c.wrapped(w, nil), 2)
		} else {
			dict = material[200_000:203_000]
			input = append(c.wrapped(w, dict), "NEXT"...)
		}
		blockTypes := map[int64]bool{}
		for field := range inspect.Fields(bytes.NewReader(input), w.plain, dict) {
			if field.Kind == inspect.BlockType {
				blockTypes[field.Value] = true
			}
		}
		if len(blockTypes) != 3 {
			t.Fatalf("%s: the block types are %v", w.name, blockTypes)
		}
		all.Go(func() {
			for way := 0; way < ways; way++ {
				if testing.Short() && way%7 != 0 {
					continue
				}
				f := newFollower(w, input, dict, way)
				for arrived := 1; arrived <= len(input); arrived++ {
					if f.receive(1); (arrived+way)%16 != 0 && arrived < len(input) {
						continue
					}
					if err := f.check(w, input[:arrived], dict); err != nil {
						t.Errorf("%s, way %d: %v", w.name, way, err)
						return
					}
				}
				if f.err != nil && w.plain != inspect.Gzip || f.data.Len() < 400 {
					t.Errorf("%s, way %d: %d bytes, %v", w.name, way, f.data.Len(), f.err)
				}
			}
		})
	}
	all.Wait()
}
