// Package overlap moves writing to another goroutine, so that the time a slow
// destination takes over one piece of output is spent on making the next.
package overlap

import (
	"io"
	"time"
)

const (
	// Each hand-over may have to wake a thread, so they should be rare, yet the
	// buffers should fit in the processor's cache.
	bufferSize = 256 << 10
	buffers    = 4

	// Handing data to another core costs about as much as a quick file system
	// takes to store it. So writes are direct until they have taken minWait in
	// all, and more than one part in waitShare of the time.
	minWait   = 10 * time.Millisecond
	waitShare = 3

	// lagPeriod is long enough to even out the turns that processes take on a core.
	lagPeriod = 20 * time.Millisecond
)

// A Writer passes data on, and once that proves slow, gathers it and writes it
// behind the caller's back. The zero value is ready for Start, and keeps its
// buffers from one Start to the next.
type Writer struct {
	dst    io.Writer
	began  time.Time
	waited time.Duration // since then, for the destination
	lags   bool

	filling []byte
	full    chan []byte // nil while writes are direct
	empty   chan emptied
	err     error
}

// An emptied is a buffer on its way back, with the destination's first error.
type emptied struct {
	buffer []byte
	err    error
}

// Start begins a stream to dst, which must be ended by Close.
func (w *Writer) Start(dst io.Writer) {
	w.dst, w.began, w.waited, w.lags, w.full, w.err = dst, time.Now(), 0, false, nil, nil
}

// Lags reports whether the destination has of late been so slow that the caller
// could take three times as long and lose nothing. It then stays true for as long
// as there is much waiting at all.
func (w *Writer) Lags() bool {
	if elapsed := time.Since(w.began); w.full != nil && elapsed >= lagPeriod {
		w.lags = w.waited > elapsed*2/3 || w.lags && w.waited > elapsed/8
		w.began, w.waited = time.Now(), 0
	}
	return w.lags
}

func (w *Writer) writeDirect(p []byte) (n int, err error) {
	start := time.Since(w.began) // which reads one clock, where time.Now reads two
	n, w.err = w.dst.Write(p)
	end := time.Since(w.began)
	if w.waited += end - start; w.waited > max(minWait, end/waitShare) {
		w.goBehind()
	}
	return n, w.err
}

func (w *Writer) goBehind() {
	if w.empty == nil {
		w.empty = make(chan emptied, buffers)
		for range buffers {
			w.empty <- emptied{} // made when first needed
		}
	}
	w.full = make(chan []byte, buffers)
	go drain(w.dst, w.full, w.empty)
}

func drain(dst io.Writer, full <-chan []byte, empty chan<- emptied) {
	var err error
	for buffer := range full {
		if err == nil {
			_, err = dst.Write(buffer)
		}
		empty <- emptied{buffer[:0], err}
	}
}

// Write implements io.Writer. An error from the destination may show only in a
// later Write, or in Close.
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.full == nil && w.err == nil {
		return w.writeDirect(p)
	}
	for n < len(p) && w.err == nil {
		if w.filling == nil {
			if w.filling = w.takeEmpty(); w.filling == nil {
				w.filling = make([]byte, 0, bufferSize)
			}
		}
		taken := min(len(p)-n, bufferSize-len(w.filling))
		w.filling = append(w.filling, p[n:n+taken]...)
		if n += taken; len(w.filling) == bufferSize {
			w.Flush()
		}
	}
	return n, w.err
}

func (w *Writer) takeEmpty() []byte {
	start := time.Now()
	back := <-w.empty
	w.waited += time.Since(start)
	if w.err == nil {
		w.err = back.err
	}
	return back.buffer
}

// Flush sends what has been gathered on its way, without waiting for it.
func (w *Writer) Flush() {
	if w.filling != nil {
		w.full <- w.filling
		w.filling = nil
	}
}

// Close waits until everything is written, and returns the first error.
func (w *Writer) Close() error {
	if w.full == nil {
		return w.err
	}
	w.Flush()
	close(w.full)
	var all [buffers][]byte
	for i := range all {
		all[i] = w.takeEmpty()
	}
	for _, buffer := range all {
		w.empty <- emptied{buffer: buffer}
	}
	return w.err
}
