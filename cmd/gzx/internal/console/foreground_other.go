//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly)

package console

import "os"

// InForeground reports false if the shell has given the terminal to another job,
// which cannot be told here.
func InForeground(*os.File) bool { return true }
