// Package interrupt lets a fatal signal tidy up before it ends the process.
//
// Catching signals costs two threads, a good part of the command's start-up
// time, so it begins only once there is something to tidy.
package interrupt

import (
	"os"
	"os/signal"
	"sync"
)

var (
	catching sync.Once

	// steps is read-locked by each Atomically, and locked for good by Exit.
	steps sync.RWMutex

	mutex    sync.Mutex
	cleanups map[*Cleanup]bool
)

// A Cleanup is something to do if a signal ends the process.
type Cleanup struct{ run func() }

// Add arranges for run to be called if a signal comes before Cancel.
func Add(run func()) *Cleanup {
	catching.Do(catch)
	c := &Cleanup{run}
	mutex.Lock()
	defer mutex.Unlock()
	cleanups[c] = true
	return c
}

// Cancel withdraws c.
func (c *Cleanup) Cancel() {
	mutex.Lock()
	defer mutex.Unlock()
	delete(cleanups, c)
}

// Atomically runs step, which must be brief, either wholly before a signal's
// cleanups or not at all. In the second case it never returns.
func Atomically(step func() error) error {
	catching.Do(catch)
	steps.RLock()
	defer steps.RUnlock()
	return step()
}

// Wait returns at once, unless a signal is ending the process: then the exit
// status is the signal's to set.
func Wait() {
	steps.RLock()
	defer steps.RUnlock()
}

func catch() {
	cleanups = map[*Cleanup]bool{}
	restoreHandlers()
	caught := make(chan os.Signal, 1)
	for _, sig := range fatalSignals() {
		if !signal.Ignored(sig) { // as under nohup
			signal.Notify(caught, sig)
		}
	}
	go func() { Exit(<-caught) }()
}

// Exit runs the cleanups and ends the process as sig would have.
func Exit(sig os.Signal) {
	steps.Lock()
	mutex.Lock()
	for c := range cleanups {
		c.run()
	}
	raise(sig)
}
