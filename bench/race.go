package main

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"
)

// A job is one file as the codecs see it: whole, or cut into messages.
type job struct {
	name   string
	plain  [][]byte
	inputs [][]byte // plain again for encoders, and its streams for decoders
}

// A score is how one codec did on one file, or on several.
type score struct {
	name          string
	plain, output int64 // bytes
	time          time.Duration
}

func (s score) speed() float64   { return float64(s.plain) / 1e6 / s.time.Seconds() } // MB/s
func (s score) percent() float64 { return 100 * float64(s.output) / float64(s.plain) }

// A result is a codec's total score and its parts.
type result struct {
	score
	files []score
}

func (r *result) add(s score) {
	r.files = append(r.files, s)
	r.plain += s.plain
	r.output += s.output
	r.time += s.time
}

// A checker says whether output is right for plain.
type checker func(output, plain []byte) error

func checkDecoded(output, plain []byte) error {
	if !bytes.Equal(output, plain) {
		return errors.New("wrong output")
	}
	return nil
}

// checkEncoded returns a checker that has zlib decode the output.
func checkEncoded() checker {
	decode := zlibDecoder()
	var room []byte
	return func(output, plain []byte) error {
		room = slices.Grow(room[:0], len(plain)+1)[:len(plain)+1]
		var decoded []byte
		if err := decode(output, room, func(piece []byte) { decoded = piece }); err != nil {
			return errors.New("zlib cannot decode the output")
		}
		return checkDecoded(decoded, plain)
	}
}

// roomFor returns a buffer for any codec's output from any input of j.
func roomFor(j job) []byte {
	size := len(j.plain[0]) // the first is the longest
	// Filled, so that no codec is timed while the pages are first touched.
	return bytes.Repeat([]byte{0xff}, size+size/4+readSize)
}

// race times the codecs that -codecs selects. They take turns within each round,
// so a drift in the machine's speed falls on all alike.
func (b *bench) race(codecs []codec, jobs []job, check checker) ([]result, error) {
	codecs = slices.DeleteFunc(slices.Clone(codecs), func(c codec) bool { return !b.codecs.MatchString(c.name) })
	results := make([]result, len(codecs))
	for _, j := range jobs {
		room := roomFor(j)
		best := make([]score, len(codecs))
		wrapped := j
		if slices.ContainsFunc(codecs, func(c codec) bool { return c.zlib }) {
			wrapped.inputs = nil
			for i, stream := range j.inputs {
				wrapped.inputs = append(wrapped.inputs, inZlib(stream, j.plain[i]))
			}
		}
		for round := range b.rounds {
			for i, c := range codecs {
				j := j
				if c.zlib {
					j = wrapped
				}
				var err error
				if round == 0 {
					best[i], err = checkedRound(c.code, j, room, check)
				} else {
					err = laterRound(c.code, j, room, &best[i])
				}
				if err != nil {
					return nil, fmt.Errorf("%s on %s: %w", c.name, j.name, err)
				}
			}
		}
		for i, c := range codecs {
			results[i].name = c.name
			results[i].add(best[i])
		}
	}
	return results, nil
}

// checkedRound keeps each output in order to check it. The copying is timed, so
// this round is a little slow, and a later one is normally the best.
func checkedRound(code coder, j job, room []byte, check checker) (score, error) {
	s := score{name: j.name}
	output := slices.Clone(room)
	keep := func(piece []byte) { output = append(output, piece...) }
	for i, input := range j.inputs {
		output = output[:0]
		start := time.Now()
		err := code(input, room, keep)
		s.time += time.Since(start)
		if err == nil {
			err = check(output, j.plain[i])
		}
		if err != nil {
			return s, err
		}
		s.plain += int64(len(j.plain[i]))
		s.output += int64(len(output))
	}
	return s, nil
}

// laterRound only counts the output, and lowers best's time if it can.
func laterRound(code coder, j job, room []byte, best *score) error {
	var size int64
	count := func(piece []byte) { size += int64(len(piece)) }
	start := time.Now()
	for _, input := range j.inputs {
		if err := code(input, room, count); err != nil {
			return err
		}
	}
	best.time = min(best.time, time.Since(start))
	if size != best.output {
		return fmt.Errorf("%d bytes of output, after %d in the first round", size, best.output)
	}
	return nil
}
