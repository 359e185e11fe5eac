//go:build unix && (!linux || purego)

package interrupt

import "syscall"

// Start makes signals end the process as they would end GNU gzip. It is called
// first of all. Without a way to set their action, that means catching them.
func Start() {
	keepQuitIgnored()
	catching.Do(catch)
}

func restoreHandlers() {}

func setDefault(syscall.Signal) bool { return false }
