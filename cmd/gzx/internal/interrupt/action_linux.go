//go:build !purego

package interrupt

import (
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

// An action has room for the kernel's struct sigaction on every architecture.
// It is only ever copied, and all zeros is the default action.
type action [8]uint64

// goHandlers holds what Start replaced, by the number of the signal.
var goHandlers [32]struct {
	action
	replaced bool
}

// The real-time signals, but for the first three, which libraries of threads keep.
const firstRealTime, lastRealTime syscall.Signal = 35, 64

// Start makes signals end the process as they would end GNU gzip. It is called
// first of all. Package os/signal offers no way back to the default action.
func Start() {
	ignoresQuit := keepQuitIgnored()
	for _, signals := range [...][]syscall.Signal{overridden[:], systemSignals[:]} {
		for _, sig := range signals {
			if sig != syscall.SIGQUIT || !ignoresQuit {
				goHandlers[sig].replaced = swapAction(sig, new(action), &goHandlers[sig].action)
			}
		}
	}
	// These are never caught. Go passes on no SIGPROF, and to catch thirty more
	// would slow every run that replaces a file.
	setDefault(syscall.SIGPROF)
	for sig := firstRealTime; sig <= lastRealTime; sig++ {
		setDefault(sig)
	}
}

// restoreHandlers undoes Start, so that os/signal sees those signals again.
func restoreHandlers() {
	for sig := range goHandlers {
		if goHandlers[sig].replaced {
			swapAction(syscall.Signal(sig), &goHandlers[sig].action, nil)
		}
	}
}

// setDefault gives a signal its default action, and reports whether it could.
func setDefault(number syscall.Signal) bool { return swapAction(number, new(action), nil) }

func swapAction(number syscall.Signal, next, old *action) bool {
	maskSize := uintptr(8)
	if strings.HasPrefix(runtime.GOARCH, "mips") {
		maskSize = 16
	}
	_, _, errno := syscall.RawSyscall6(syscall.SYS_RT_SIGACTION, uintptr(number),
		uintptr(unsafe.Pointer(next)), uintptr(unsafe.Pointer(old)), maskSize, 0, 0)
	return errno == 0
}
