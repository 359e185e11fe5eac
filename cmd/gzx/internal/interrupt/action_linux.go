//go:build !purego

package interrupt

import (
	"syscall"
	"unsafe"
)

// An action has room for the kernel's struct sigaction on every architecture.
// It is only ever copied, and all zeros is the default action.
type action [8]uint64

// goHandlers holds what Start replaced, for each of the overridden signals.
var goHandlers [len(overridden)]struct {
	action
	replaced bool
}

// Start makes signals end the process as they would end GNU gzip. It is called
// first of all. Package os/signal offers no way back to the default action.
func Start() {
	ignoresQuit := keepQuitIgnored()
	for i, sig := range overridden {
		if sig != syscall.SIGQUIT || !ignoresQuit {
			goHandlers[i].replaced = swapAction(sig, new(action), &goHandlers[i].action)
		}
	}
}

// restoreHandlers undoes Start, so that os/signal sees those signals again.
func restoreHandlers() {
	for i, sig := range overridden {
		if goHandlers[i].replaced {
			swapAction(sig, &goHandlers[i].action, nil)
		}
	}
}

// setDefault gives a signal its default action, and reports whether it could.
func setDefault(number syscall.Signal) bool { return swapAction(number, new(action), nil) }

func swapAction(number syscall.Signal, next, old *action) bool {
	const maskSize = 8 // MIPS differs, and refuses the call
	_, _, errno := syscall.RawSyscall6(syscall.SYS_RT_SIGACTION, uintptr(number),
		uintptr(unsafe.Pointer(next)), uintptr(unsafe.Pointer(old)), maskSize, 0, 0)
	return errno == 0
}
