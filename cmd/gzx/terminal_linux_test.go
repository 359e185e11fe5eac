package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// A terminal is a pseudo-terminal with a shell command running in it.
type terminal struct {
	*testing.T
	keyboard *os.File
	cmd      *exec.Cmd
	screen   []byte // all that has been shown
}

func inTerminal(t *testing.T, f folder, script string) *terminal {
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { master.Close() })
	conn, err := master.SyscallConn()
	check(t, err)
	var number uint32
	check(t, conn.Control(func(fd uintptr) {
		number, err = unix.IoctlGetUint32(int(fd), unix.TIOCGPTN)
		check(t, err, unix.IoctlSetPointerInt(int(fd), unix.TIOCSPTLCK, 0))
	}))
	slave, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	check(t, err, master.SetDeadline(time.Now().Add(time.Minute)))
	defer slave.Close()
	cmd := f.command("sh", "-c", script)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = slave, slave, slave
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	check(t, cmd.Start())
	return &terminal{T: t, keyboard: master, cmd: cmd}
}

// await reads until the screen matches pattern.
func (t *terminal) await(pattern string) {
	t.Helper()
	for want, piece := regexp.MustCompile(pattern), make([]byte, 1024); !want.Match(t.screen); {
		n, err := t.keyboard.Read(piece)
		if t.screen = append(t.screen, piece[:n]...); err != nil {
			t.Fatalf("%v before %q on the screen:\n%q", err, pattern, t.screen)
		}
	}
}

// finish waits for the command, and returns its status and all it has shown.
func (t *terminal) finish() (int, string) {
	rest, _ := io.ReadAll(t.keyboard) // ends with EIO
	_ = t.cmd.Wait()
	return t.cmd.ProcessState.ExitCode(), string(t.screen) + string(rest)
}

func TestAsksBeforeOverwriting(t *testing.T) {
	f := newFolder(t, files{"a": "1", "a.gz": "old", "b": "2", "b.gz": "old", "c": "3", "c.gz": "old"})
	term := inTerminal(t, f, "gzx -p2 a b c")
	for _, step := range [][2]string{{"a", "n\n"}, {"b", "yes\n"}, {"c", "\x04"}} {
		term.await(`gzx: ` + step[0] + `\.gz already exists; do you wish to overwrite \(y or n\)\? $`)
		fmt.Fprint(term.keyboard, step[1])
	}
	if status, screen := term.finish(); status != 2 || strings.Count(screen, "not overwritten") != 2 {
		t.Errorf("status %d after %q", status, screen)
	}
	f.wantNames("a", "a.gz", "b.gz", "c", "c.gz")
	if f.read("a.gz") != "old" || unpacked(t, f.read("b.gz")) != "2" || f.read("c.gz") != "old" {
		t.Error("the answers were not followed")
	}
}

func TestCompressedDataAndTerminals(t *testing.T) {
	f := newFolder(t, files{"a": "text", "b.gz": packed("text", "\x1b[2J")})
	for script, want := range map[string]struct {
		status int
		screen string
	}{
		"gzx <a":       {1, "not written to a terminal"},
		"gzx -c a":     {1, "not written to a terminal"},
		"gzx -d >out":  {1, "not read from a terminal"},
		"gzx -t":       {1, "not read from a terminal"},
		"gzx -f <a":    {0, "\x1f\x8b"},
		"gzx -dc b.gz": {0, "text"},
		"gzx -lN b.gz": {0, `\x1b[2J`},
	} {
		if status, screen := inTerminal(t, f, script).finish(); status != want.status || !strings.Contains(screen, want.screen) {
			t.Errorf("%s: status %d after %q", script, status, screen)
		}
	}
}

func TestProgressBar(t *testing.T) {
	t.Parallel()
	f := newFolder(t, files{"big": ""})
	check(t, os.Truncate(f.path("big"), endless))
	var silent []*terminal
	for _, script := range []string{
		"sleep 1.6 | gzx -q >out1", "sleep 1.6 | gzx 2>&1 >out2 | cat", "sleep 1.6 | gzx | cat >out3",
		"set -m; sleep 1.6 | gzx >out4 & wait 2>out5",
	} {
		silent = append(silent, inTerminal(t, f, script))
	}

	stream := inTerminal(t, f, "(echo text; until [ -e seen ]; do sleep 0.1; done) | gzx >out")
	file := inTerminal(t, f, "exec gzx -p1 big")
	file.await(`\r\[-+\] +\d+%  [\d.]+ [KMG]iB of 1\.0 TiB  [\d.]+ [KMG]iB/s  [\d:]+ left`)
	check(t, file.cmd.Process.Signal(syscall.SIGTERM))
	stream.await(`\r5 B  \d B/s`)
	f.write("seen", "")
	for _, term := range []*terminal{file, stream} {
		if _, screen := term.finish(); !regexp.MustCompile(`\r +\r$`).MatchString(screen) {
			t.Errorf("the bar was not erased: %q", screen)
		}
	}
	for _, term := range silent {
		if status, screen := term.finish(); status != 0 || strings.Contains(screen, "B/s") {
			t.Errorf("%s: status %d after %q", term.cmd.Args[2], status, screen)
		}
	}
}

func TestTwiceCompressedIsRemarkedOnOnlyThere(t *testing.T) {
	f := newFolder(t, files{"a.gz": packed(packed("text", ""), "")})
	f.gzx("-dk", "a.gz")
	if status, screen := inTerminal(t, f, "gzx -df a.gz").finish(); status != 0 || !strings.Contains(screen, "compressed twice") {
		t.Errorf("status %d after %q", status, screen)
	}
}
