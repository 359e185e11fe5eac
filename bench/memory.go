package main

import (
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"runtime"

	klauspost "github.com/klauspost/compress/flate"

	"github.com/gzx/gzx/deflate"
)

// The most that gzx may hold after one message, in KiB.
const writerCeiling, readerCeiling = 160, 64

// memory measures what a level-6 Writer and a Reader hold after one message.
func (b *bench) memory() error {
	first := b.files[0]
	message := first.data[:min(messageSize, len(first.data))]
	jobs, err := decodeJobs([]file{{first.name, message}}, messageSize)
	if err != nil {
		return err
	}
	stream := jobs[0].inputs[0]
	libraries := []struct {
		name      string
		writer    func(message []byte) (float64, error)
		newReader func(io.Reader) io.ReadCloser
	}{
		{"gzx", heldByWriter(deflate.NewWriter), deflate.NewReader},
		{"compress/flate", heldByWriter(flate.NewWriter), flate.NewReader},
		{"klauspost", heldByWriter(klauspost.NewWriter), klauspost.NewReader},
	}
	var rows [][]string
	for _, l := range libraries {
		if !b.codecs.MatchString(l.name) {
			continue
		}
		writer, writeErr := l.writer(message)
		reader, readErr := held(func() (any, error) {
			r := l.newReader(bytes.NewReader(stream))
			decoded, err := io.ReadAll(r)
			return r, errors.Join(err, checkDecoded(decoded, message))
		})
		if err := errors.Join(writeErr, readErr); err != nil {
			return fmt.Errorf("%s: %w", l.name, err)
		}
		outcome := ""
		if l.name == "gzx" {
			outcome = verdict(writer <= writerCeiling && reader <= readerCeiling)
		}
		rows = append(rows, []string{l.name, fmt.Sprintf("%.1f", writer), fmt.Sprintf("%.1f", reader), outcome})
	}
	b.printTable("KiB held after one 1 KiB message",
		[]string{"library", "level-6 Writer", "Reader", fmt.Sprintf("at most %d and %d", writerCeiling, readerCeiling)}, rows)
	return nil
}

// heldByWriter measures a Writer both flushed and closed, and takes the larger.
func heldByWriter[W writer](newWriter func(io.Writer, int) (W, error)) func([]byte) (float64, error) {
	return func(message []byte) (most float64, err error) {
		for _, finish := range []func(writer) error{writer.Flush, writer.Close} {
			size, err := held(func() (any, error) {
				w, err := newWriter(io.Discard, 6)
				if err != nil {
					return nil, err
				}
				_, err = w.Write(message)
				return w, errors.Join(err, finish(w))
			})
			if err != nil {
				return 0, err
			}
			most = max(most, size)
		}
		return most, nil
	}
}

// held returns how many KiB of heap each value from create keeps alive.
func held(create func() (any, error)) (float64, error) {
	values := make([]any, 64)
	// Tables that a library builds once are not the values' own.
	if _, err := create(); err != nil {
		return 0, err
	}
	before := liveHeap()
	for i := range values {
		var err error
		if values[i], err = create(); err != nil {
			return 0, err
		}
	}
	grown := liveHeap() - before
	runtime.KeepAlive(values)
	return grown / 1024 / float64(len(values)), nil
}

func liveHeap() float64 {
	runtime.GC()
	runtime.GC() // a sync.Pool outlives one collection
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
