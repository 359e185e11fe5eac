//go:build linux || darwin || freebsd || netbsd || openbsd || dragonfly

package console

import (
	"os"

	"golang.org/x/sys/unix"
)

// InForeground reports false if the shell has given the terminal to another job.
func InForeground(terminal *os.File) bool {
	group, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	return err != nil || group == 0 || pid(group) == unix.Getpgrp()
}

// pid finds the 32 bits that the kernel stored at the start of an int, which on
// a 64-bit big-endian machine are the upper half.
func pid(stored int) int { return int(int32(int64(stored)>>32) | int32(stored)) }
