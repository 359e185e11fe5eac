//go:build linux && (mips || mipsle || mips64 || mips64le)

package interrupt

import "syscall"

var systemSignals = [...]syscall.Signal{syscall.SIGIO, syscall.SIGPWR, syscall.SIGEMT}
