// Package testenv finds the outside programs and files that some tests need.
// Without them a test skips, or fails when the CI variable is set.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing ends a test that cannot run here.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is required when CI is set", what)
	}
	t.Skipf("needs %s", what)
}

// Program returns the path of an outside program. GZX_NO_PROGRAMS is set under an
// emulator that cannot start one.
func Program(t testing.TB, name string) string {
	t.Helper()
	if os.Getenv("GZX_NO_PROGRAMS") != "" {
		t.Skip("cannot start " + name)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// Shared returns the path of a file or folder under $GZX_SHARED, the absolute
// path of the folder that holds corpus/ and vectors/.
func Shared(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("GZX_SHARED")
	path := filepath.Join(root, name)
	if _, err := os.Stat(path); root == "" || err != nil {
		Missing(t, "$GZX_SHARED/"+name)
	}
	return path
}
