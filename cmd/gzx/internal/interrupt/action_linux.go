//go:build !purego

package interrupt

import (
	"os"
	"os/signal"
	"syscall"
	"unsafe"
)

// An action has room for the kernel's struct sigaction on every architecture.
// It is only ever copied, and all zeros is the default action.
type action [8]uint64

// goHandlers holds what Start replaced.
var goHandlers = map[syscall.Signal]*action{}

// Start makes signals end the process as they would end GNU gzip. It is called
// first of all. Package os/signal offers no way back to the default action.
func Start() {
	for _, sig := range overridden() {
		// A shell has background jobs ignore both, and Go remembers only one.
		if sig == syscall.SIGQUIT && signal.Ignored(os.Interrupt) {
			signal.Ignore(sig)
			continue
		}
		if number, old := sig.(syscall.Signal), new(action); swapAction(number, new(action), old) {
			goHandlers[number] = old
		}
	}
}

// restoreHandlers undoes Start, so that os/signal sees those signals again.
func restoreHandlers() {
	for number, handler := range goHandlers {
		swapAction(number, handler, nil)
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
