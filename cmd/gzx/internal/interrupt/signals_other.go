//go:build !unix

package interrupt

import (
	"errors"
	"os"
	"runtime"
	"syscall"
)

// Start prepares for signals. Here Go's own handling needs no correction.
func Start() {}

func restoreHandlers() {}

func fatalSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM} }

// raise exits with the status that a Unix shell shows after an interrupt.
func raise(os.Signal) { os.Exit(130) }

// ExitIfClosedPipe ends the process quietly if err says that nobody reads on.
func ExitIfClosedPipe(err error) {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData)) {
		Exit(os.Interrupt)
	}
}
