package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gzx/gzx/internal/testkit/testenv"
)

// The tests here run the real binary, which is built once into binDir.
var binDir string

func TestMain(m *testing.M) {
	if m == nil {
		// Never: but without this call the linker drops the command's code from the
		// test, and go test then reuses a result from before that code changed.
		main()
	}
	var err error
	if binDir, err = os.MkdirTemp("", "gzx-test"); err != nil {
		panic(err)
	}
	os.Unsetenv("GZIP")
	os.Unsetenv("POSIXLY_CORRECT")
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	status := m.Run()
	os.RemoveAll(binDir)
	os.Exit(status)
}

// builtWith returns the value of a flag that this test was built with.
func builtWith(flag string) string {
	info, _ := debug.ReadBuildInfo()
	for _, setting := range info.Settings {
		if setting.Key == flag {
			return setting.Value
		}
	}
	return ""
}

// compile builds a package as this test was built, and returns the program's path.
func compile(name, pkg string) (string, error) {
	path := filepath.Join(binDir, name)
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	args := []string{"build", "-buildvcs=false", "-o", path}
	for _, flag := range []string{"-race", "-tags"} {
		if value := builtWith(flag); value != "" {
			args = append(args, flag+"="+value)
		}
	}
	if out, err := exec.Command("go", append(args, pkg)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %v\n%s", err, out)
	}
	return path, nil
}

var buildGzx = sync.OnceValues(func() (string, error) { return compile("gzx", ".") })

var emulated = sync.OnceValue(func() bool {
	host, err := exec.Command("go", "env", "GOHOSTARCH").Output()
	arch := strings.TrimSpace(string(host))
	return err == nil && arch != runtime.GOARCH && (arch != "amd64" || runtime.GOARCH != "386")
})

// binary returns the path of the command.
func binary(t testing.TB) string {
	t.Helper()
	if emulated() {
		t.Skip("a test under an emulator cannot start the binary")
	}
	path, err := buildGzx()
	check(t, err)
	return path
}

func check(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// A folder is a temporary directory to run commands in.
type folder struct {
	testing.TB
	dir string
}

// files maps names to contents.
type files map[string]string

func newFolder(t testing.TB, contents files) folder {
	f := folder{t, t.TempDir()}
	for name, data := range contents {
		f.write(name, data)
	}
	return f
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f folder) write(name, data string) {
	f.Helper()
	check(f, os.MkdirAll(filepath.Dir(f.path(name)), 0o777), os.WriteFile(f.path(name), []byte(data), 0o666))
}

func (f folder) read(name string) string {
	f.Helper()
	data, err := os.ReadFile(f.path(name))
	check(f, err)
	return string(data)
}

// wantNames checks that the folder holds these entries, given in order, and no others.
func (f folder) wantNames(want ...string) {
	f.Helper()
	entries, err := os.ReadDir(f.dir)
	check(f, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		f.Errorf("the folder holds %q, want %q", got, want)
	}
}

// want checks that the folder holds these files and no others.
func (f folder) want(contents files) {
	f.Helper()
	var names []string
	for name, data := range contents {
		if names = append(names, name); f.read(name) != data {
			f.Errorf("%q has the wrong contents", name)
		}
	}
	slices.Sort(names)
	f.wantNames(names...)
}

// command prepares a program, which finds gzx on its PATH and is ended if it hangs.
func (f folder) command(program string, args ...string) *exec.Cmd {
	if gzx := binary(f); program == "gzx" {
		program = gzx
	} else {
		program = testenv.Program(f, program)
	}
	ctx, cancel := context.WithTimeout(f.Context(), 3*time.Minute)
	f.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.WaitDelay = f.dir, 10*time.Second
	cmd.Env = append(os.Environ(), "LC_ALL=C", "PATH="+binDir+string(os.PathListSeparator)+os.Getenv("PATH"))
	return cmd
}

// An outcome is what a finished command has said. Its status is -1 after a signal.
type outcome struct {
	status         int
	stdout, stderr string
}

func (f folder) run(program string, args ...string) outcome {
	f.Helper()
	cmd := f.command(program, args...)
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		f.Fatal(err)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// expect runs a program, checks its status and that it says message, or nothing
// if that is empty, and returns its standard output.
func (f folder) expect(status int, message, program string, args ...string) string {
	f.Helper()
	got := f.run(program, args...)
	if got.status != status || !strings.Contains(got.stderr, message) || message == "" && got.stderr != "" {
		f.Fatalf("%s %q: status %d and %q, want %d and %q", program, args, got.status, got.stderr, status, message)
	}
	return got.stdout
}

// gzx runs the command, which must succeed in silence.
func (f folder) gzx(args ...string) string {
	f.Helper()
	return f.expect(0, "", "gzx", args...)
}

// packed returns data as the standard library compresses it, with a stored name.
func packed(data, name string) string {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	w.Name, w.ModTime = name, time.Unix(1_100_000_000, 0)
	_, _ = io.WriteString(w, data)
	w.Close()
	return out.String()
}

// unpacked returns what the standard library decompresses data to.
func unpacked(t testing.TB, data string) string {
	t.Helper()
	plain, err := tryUnpack(data)
	check(t, err)
	return plain
}

func tryUnpack(data string) (string, error) {
	r, err := gzip.NewReader(strings.NewReader(data))
	if err != nil {
		return "", err
	}
	plain, err := io.ReadAll(r)
	return string(plain), err
}
