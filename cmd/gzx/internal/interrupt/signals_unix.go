//go:build unix

package interrupt

import (
	"errors"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"
)

// SIGXFSZ is left out: Go ignores it, so the write fails and can be reported.
func fatalSignals() []os.Signal {
	signals := []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE}
	for _, sig := range slices.Concat(overridden[:], systemSignals[:], faults[:]) {
		signals = append(signals, sig)
	}
	return signals
}

// overridden lists signals that end a C program, but that Go ignores or answers
// with a stack dump. So does systemSignals.
var overridden = [...]syscall.Signal{
	syscall.SIGQUIT, syscall.SIGABRT, syscall.SIGTRAP, syscall.SIGSYS, syscall.SIGXCPU,
	syscall.SIGALRM, syscall.SIGVTALRM, syscall.SIGUSR1, syscall.SIGUSR2,
}

// faults stay with Go, which says where a real one happened. It passes on to
// os/signal only those that another process sends.
var faults = [...]syscall.Signal{syscall.SIGILL, syscall.SIGBUS, syscall.SIGFPE, syscall.SIGSEGV}

// keepQuitIgnored ignores SIGQUIT if SIGINT is ignored, and reports whether it
// is. A shell has background jobs ignore both, and Go remembers only the one.
func keepQuitIgnored() bool {
	ignored := signal.Ignored(os.Interrupt)
	if ignored {
		signal.Ignore(syscall.SIGQUIT)
	}
	return ignored
}

func raise(sig os.Signal) {
	number := sig.(syscall.Signal)
	killsGo := number == syscall.SIGINT || number == syscall.SIGTERM || number == syscall.SIGHUP
	if killsGo {
		signal.Reset(sig)
	}
	if killsGo || setDefault(number) {
		_ = syscall.Kill(syscall.Getpid(), number)
		time.Sleep(time.Second) // it may be delivered to another thread
	}
	os.Exit(128 + int(number)) // what a shell shows for death by that signal
}

// ExitIfClosedPipe ends the process quietly if err says that nobody reads on.
func ExitIfClosedPipe(err error) {
	if errors.Is(err, syscall.EPIPE) {
		Exit(syscall.SIGPIPE)
	}
}
