package fuzz

import (
	"bytes"
	"compress/flate"
	"io"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
)

// A turnTaker is one of several streams that share the pools. All its bytes have
// its number in their top two bits, so no other's can pass for them.
type turnTaker struct {
	number byte
	level  int
	opts   deflate.Options
	writer *deflate.Writer
	budget int
	data   []byte // since the last Reset
	out    bytes.Buffer
	during func() // runs while the destination has the output and has not read it
}

func newTurnTaker(number, settings byte) *turnTaker {
	s := &turnTaker{number: number, level: []int{1, 6, 1, 6, 9, 10, 0, -2}[settings%8], budget: 80_000}
	if settings&8 != 0 {
		s.opts.WindowSize = 1024
	}
	if settings&16 != 0 {
		s.opts.Dict = s.marked(material[:2000])
	}
	s.opts.Rsyncable, s.opts.Workers = settings&32 != 0, int(settings>>6)
	s.writer = must(deflate.NewWriterOptions(s, s.level, s.opts))
	return s
}

func (s *turnTaker) marked(p []byte) []byte {
	p = slices.Clone(p)
	for i := range p {
		p[i] = p[i]&63 | s.number<<6
	}
	return p
}

func (s *turnTaker) Write(p []byte) (int, error) {
	if during := s.during; during != nil {
		s.during = nil
		during()
	}
	return s.out.Write(p)
}

// step carries out one of 64 operations.
func (s *turnTaker) step(op, arg byte) {
	write := func(from, size int) {
		p := s.marked(material[from:][:min(size, s.budget)])
		must(s.writer.Write(p))
		s.data, s.budget = append(s.data, p...), s.budget-len(p)
	}
	switch from := int(arg) * 900; {
	case op == 0:
		must(0, s.writer.Close())
		fallthrough
	case op == 1:
		s.out.Reset()
		s.writer.Reset(s)
		s.data = nil
	case op == 2:
		must(0, s.writer.FullFlush())
	case op < 20:
		write(from, 1<<(op-3)+int(arg%3)-1)
	default: // up to 16 messages
		for i := range 1 + int(arg%16) {
			size := int(op-20) * int(op-20) * 5 / 2
			write(from+i*size/2, size+i)
			must(0, s.writer.Flush())
		}
	}
}

// interleave runs a script, two bytes a step, on four streams: alone, taking
// turns, and all at once. Each must give the same bytes every time.
func interleave(t *testing.T, settings uint32, script []byte) {
	steps := slices.Collect(slices.Chunk(script[:min(len(script), 80)&^1], 2))
	start := func() (streams [4]*turnTaker) {
		for i := range streams {
			streams[i] = newTurnTaker(byte(i), byte(settings>>(8*i)))
		}
		return streams
	}
	runAlone := func(s *turnTaker) {
		for _, step := range steps {
			if step[0]%4 == s.number {
				s.step(step[0]/4, step[1])
			}
		}
	}
	alone, inTurns, atOnce := start(), start(), start()
	for _, s := range alone {
		runAlone(s)
	}
	for i := 0; i < len(steps); i++ {
		// The next stream's turn comes while this one waits for its destination.
		s, step := inTurns[steps[i][0]%4], steps[i]
		if i+1 < len(steps) && steps[i+1][0]%4 != s.number {
			s.during = func() { i++; inTurns[steps[i][0]%4].step(steps[i][0]/4, steps[i][1]) }
		}
		s.step(step[0]/4, step[1])
		if s.during = nil; i == len(steps)/2 && settings%16 == 0 {
			runtime.GC() // twice empties the pools
			runtime.GC()
		}
	}
	var wg sync.WaitGroup
	for _, s := range atOnce {
		wg.Go(func() { runAlone(s) })
	}
	wg.Wait()

	for i, s := range alone {
		for _, twin := range []*turnTaker{s, inTurns[i], atOnce[i]} {
			if must(0, twin.writer.Close()); !bytes.Equal(twin.out.Bytes(), s.out.Bytes()) {
				t.Fatalf("stream %d: other streams changed its bytes", i)
			}
		}
		checkStrict(t, s.out.Bytes(), s.level, s.opts)
		if got, err := io.ReadAll(flate.NewReaderDict(&s.out, s.opts.Dict)); err != nil || !bytes.Equal(got, s.data) {
			t.Fatalf("stream %d: compress/flate reads %d of %d bytes, %v", i, len(got), len(s.data), err)
		}
	}
}

// FuzzInterleaved checks that Writers which share their memory share nothing else.
func FuzzInterleaved(f *testing.F) {
	f.Add(uint32(0x04_a1_19_00), sample.Random(40, 1))
	if !testing.Short() {
		f.Add(uint32(0x07_06_15_e3), sample.Random(80, 2))
	}
	f.Fuzz(interleave)
}
