package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/gzx/gzx/cmd/gzx/internal/interrupt"
)

const (
	barDelay    = time.Second // a shorter job shows no bar
	barInterval = 200 * time.Millisecond
	maxBarCells = 30
	minBarCells = 5
)

// Progress counts bytes of input.
type Progress struct {
	Done  atomic.Int64
	Total atomic.Int64 // 0 while unknown
}

// ShowProgress keeps a bar for p on the terminal, from a second from now until
// stop is called. It uses no escape sequences, so any terminal can show it.
func (c *Console) ShowProgress(p *Progress, terminal *os.File) (stop func()) {
	start := time.Now()
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		var cleanup *interrupt.Cleanup
		for wait := barDelay; ; wait = barInterval {
			select {
			case <-stopping:
				c.Aside(func() {})
				return
			case <-time.After(wait):
			}
			if !InForeground(terminal) {
				continue
			}
			if cleanup == nil {
				cleanup = interrupt.Add(c.eraseForGood)
				defer cleanup.Cancel()
			}
			// The last column stays free, since writing there may start a new line.
			c.drawBar(barLine(p.Done.Load(), p.Total.Load(), time.Since(start), Width(terminal)-1))
		}
	}()
	return func() { close(stopping); <-stopped }
}

// Width returns the columns of a terminal, or 80 if it does not tell.
func Width(terminal *os.File) int {
	if width, _, err := term.GetSize(int(terminal.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// IsTerminal reports whether file is a terminal.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (c *Console) drawBar(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	_, _ = io.WriteString(c.out, "\r"+line+strings.Repeat(" ", max(0, c.barWidth-len(line))))
	c.barWidth = len(line)
}

// eraseForGood is for a process about to die. Whoever holds the mutex may be drawing
// the bar, which is brief; or waiting for an answer, and has erased it already.
func (c *Console) eraseForGood() {
	const tries = 200
	for range tries {
		if c.mutex.TryLock() {
			c.print("")
			return
		}
		time.Sleep(time.Millisecond)
	}
}

// barLine lays out the state of a job in at most width columns.
func barLine(done, total int64, elapsed time.Duration, width int) string {
	speed := float64(done) / elapsed.Seconds()
	line := fmt.Sprintf("%s  %s/s", byteCount(float64(done)), byteCount(speed))
	if total > 0 && done <= total {
		left := "--:--"
		if done > 0 {
			left = clock(float64(total-done) / speed)
		}
		share := float64(done) / float64(total)
		line = fmt.Sprintf("%3d%%  %s of %s  %s/s  %s left",
			int(100*share), byteCount(float64(done)), byteCount(float64(total)), byteCount(speed), left)
		// The figures get a fixed allowance, so that the bar does not jitter.
		const figures = len("100%  1023.9 MiB of 1023.9 MiB  1023.9 MiB/s  59:59 left")
		if cells := min(maxBarCells, width-figures-len("[] ")); cells >= minBarCells {
			filled := int(share * float64(cells))
			line = "[" + strings.Repeat("#", filled) + strings.Repeat("-", cells-filled) + "] " + line
		}
	}
	return line[:min(len(line), width)]
}

func byteCount(n float64) string {
	if n < 1024 {
		return fmt.Sprintf("%.0f B", n)
	}
	units := "KMGTPE"
	for n /= 1024; n >= 1024 && len(units) > 1; n /= 1024 {
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %ciB", n, units[0])
}

func clock(seconds float64) string {
	s := int64(seconds + 0.5)
	if s >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", s/3600, s/60%60, s%60)
	}
	return fmt.Sprintf("%d:%02d", s/60, s%60)
}
