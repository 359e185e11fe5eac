//go:build unix && !linux

package interrupt

import "syscall"

var systemSignals = [...]syscall.Signal{syscall.SIGEMT}
