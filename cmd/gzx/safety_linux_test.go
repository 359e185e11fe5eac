package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// endless is the size of a sparse input that no test waits to see the end of.
const endless = 1 << 40

// startEndless starts gzx on a file called big, and returns once its output is
// partly written. Truncating big lets it finish.
func (f folder) startEndless(args ...string) (cmd *exec.Cmd, stderr *strings.Builder, partial os.FileInfo) {
	f.Helper()
	f.write("big", "")
	check(f, os.Truncate(f.path("big"), endless), os.Chmod(f.path("big"), 0o640))
	cmd, stderr = f.command(args[0], args[1:]...), new(strings.Builder)
	cmd.Stderr = stderr
	check(f, cmd.Start())
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		open, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", cmd.Process.Pid))
		for _, fd := range open {
			path, _ := os.Readlink(fd)
			if info, err := os.Stat(fd); err == nil && strings.Contains(path, filepath.Base(filepath.Dir(f.dir))) &&
				info.Mode().IsRegular() && 0 < info.Size() && info.Size() < endless {
				return cmd, stderr, info
			}
		}
	}
	f.Fatal("no output was begun")
	return
}

func (f folder) wantEndlessInput() {
	f.Helper()
	if info, err := os.Stat(f.path("big")); err != nil || info.Size() != endless {
		f.Errorf("the input is not whole: %v", err)
	}
}

func TestSignalLeavesEverythingAsItWas(t *testing.T) {
	const realTime = syscall.Signal(40)
	for _, sig := range []syscall.Signal{
		syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGXCPU, syscall.SIGKILL,
		syscall.SIGVTALRM, syscall.SIGPROF, syscall.SIGIO, syscall.SIGPWR, syscall.SIGSYS, syscall.SIGTRAP, syscall.SIGUSR1, realTime,
	} {
		t.Run(sig.String(), func(t *testing.T) {
			if signal.Ignored(sig) || sig == syscall.SIGQUIT && signal.Ignored(os.Interrupt) {
				t.Skip("ignored here, and so in gzx")
			}
			if (sig == syscall.SIGPROF || sig == realTime) && builtWith("-tags") == "purego" {
				t.Skip("this build cannot set its action")
			}
			f := newFolder(t, files{"big.gz": "old"})
			cmd, stderr, partial := f.startEndless("sh", "-c", "ulimit -c 0; exec gzx -f big")
			if partial.Mode()&^0o600 != 0 {
				t.Errorf("the partial output has mode %v", partial.Mode())
			}
			check(t, cmd.Process.Signal(sig))
			_ = cmd.Wait()
			// Built with purego, gzx can raise only some signals, and mimics the rest.
			status := cmd.ProcessState.Sys().(syscall.WaitStatus)
			mimicked := status.ExitStatus() == 128+int(sig) && builtWith("-tags") == "purego"
			if status.Signal() != sig && !mimicked || stderr.Len() > 0 {
				t.Errorf("ended with %v and %q", cmd.ProcessState, stderr)
			}
			f.wantEndlessInput()
			if f.read("big.gz") != "old" {
				t.Error("the older output is damaged")
			}
			if hasNoName := partial.Sys().(*syscall.Stat_t).Nlink == 0; hasNoName || sig != syscall.SIGKILL && sig != syscall.SIGPROF && sig != realTime {
				f.wantNames("big", "big.gz")
			}
		})
	}
}

func TestIgnoredSignalStaysIgnored(t *testing.T) {
	f := newFolder(t, nil)
	cmd, _, _ := f.startEndless("sh", "-c", "trap '' HUP INT QUIT; exec gzx big")
	check(t, cmd.Process.Signal(syscall.SIGHUP), cmd.Process.Signal(syscall.SIGINT), cmd.Process.Signal(syscall.SIGQUIT))
	check(t, os.Truncate(f.path("big"), 0))
	_ = cmd.Wait()
	f.wantNames("big", "big.gz")
}

func TestOutputThatAppearsMeanwhileIsLeft(t *testing.T) {
	f := newFolder(t, nil)
	cmd, stderr, _ := f.startEndless("gzx", "big")
	f.write("big.gz", "another's")
	check(t, os.Truncate(f.path("big"), 0))
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(stderr.String(), "already exists") {
		t.Errorf("ended with %v and %q", cmd.ProcessState, stderr)
	}
	f.want(files{"big": "", "big.gz": "another's"})
}

func TestInputThatChangesMeanwhileIsKept(t *testing.T) {
	for _, how := range []string{"rewritten", "replaced"} {
		f := newFolder(t, nil)
		cmd, stderr, _ := f.startEndless("gzx", "big")
		if how == "replaced" { // as when a log is rotated
			moved := filepath.Join(t.TempDir(), "moved")
			check(t, os.Rename(f.path("big"), moved))
			f.write("big", "new")
			check(t, os.Truncate(moved, 0))
		} else {
			f.write("big", "new")
		}
		if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(stderr.String(), "changed while it was read") {
			t.Errorf("%s: ended with %v and %q", how, cmd.ProcessState, stderr)
		}
		if f.read("big") != "new" {
			t.Errorf("%s: the new input is lost", how)
		}
	}
}

// bothDirections gives a test a command that would replace a large output.
func bothDirections(t *testing.T, test func(t *testing.T, before files, input, output, flags string)) {
	data := string(sample.Random(1500_000, 1))
	t.Run("compress", func(t *testing.T) { test(t, files{"a": data, "a.gz": "old"}, "a", "a.gz", "-f") })
	t.Run("decompress", func(t *testing.T) { test(t, files{"a.gz": packed(data, ""), "a": "old"}, "a.gz", "a", "-df") })
}

func TestFileSizeLimit(t *testing.T) {
	bothDirections(t, func(t *testing.T, before files, input, output, flags string) {
		f := newFolder(t, before)
		f.expect(1, output+": File too large", "sh", "-c", "ulimit -f 1000; exec gzx "+flags+" "+input)
		f.expect(1, "stdout: No space left on device", "sh", "-c", "gzx -c "+flags+" "+input+" >/dev/full")
		f.want(before)
	})
}

// onSmallDisk runs a script in a private copy of the folder that has room for
// kib KiB in all, and then copies back what is left there.
func (f folder) onSmallDisk(kib int, script string) outcome {
	f.Helper()
	unshare := testenv.Program(f, "unshare")
	mount := fmt.Sprintf("mount -t tmpfs -o size=%dk,huge=never disk '%s'", kib, f.TempDir())
	if got := f.run(unshare, "-rm", "sh", "-c", mount); got.status != 0 {
		f.Skip("cannot mount a small disk: ", got.stderr)
	}
	disk := mount[strings.Index(mount, "'"):]
	return f.run(unshare, "-rm", "sh", "-c",
		fmt.Sprintf("%s && mv * %s && (cd %[2]s && %s); status=$?; cp -a %[2]s/. . && exit $status", mount, disk, script))
}

func TestFullDisk(t *testing.T) {
	bothDirections(t, func(t *testing.T, before files, input, output, flags string) {
		f := newFolder(t, before)
		if got := f.onSmallDisk(2000, "gzx "+flags+" "+input); got.status != 1 || !strings.Contains(got.stderr, output+": No space left") {
			t.Errorf("got %+v", got)
		}
		f.want(before)
	})
}

func TestClearsANearlyFullDiskOneByOne(t *testing.T) {
	before := files{}
	for i := range 12 {
		before[fmt.Sprint("f", i)] = string(sample.Random(200<<10, uint64(i)))
	}
	f := newFolder(t, before)
	if got := f.onSmallDisk(13*204+40, "gzx -p4 f*"); got != (outcome{}) {
		t.Fatalf("got %+v", got)
	}
	f.gzx("-dr", ".")
	f.want(before)
}

func TestFewOpenFilesAllowed(t *testing.T) {
	before := files{}
	for i := range 40 {
		before[fmt.Sprint("f", i)] = fmt.Sprint(i)
	}
	f := newFolder(t, before)
	f.expect(0, "", "sh", "-c", "ulimit -n 14; gzx -p4 -r . && gzx -p4 -t * && gzx -p4 -d *")
	f.want(before)
}

// traced runs gzx under strace, which is given the flags, and returns its log.
func (f folder) traced(flags string, args ...string) (outcome, string) {
	f.Helper()
	strace, log := testenv.Program(f, "strace"), filepath.Join(f.TempDir(), "log")
	if got := f.run(strace, "-o", log, "true"); got.status != 0 {
		f.Skip("cannot trace here: ", got.stderr)
	}
	got := f.run(strace, append(strings.Fields("-f -o "+log+" "+flags+" gzx"), args...)...)
	calls, err := os.ReadFile(log)
	check(f, err)
	return got, string(calls)
}

func TestFailingSystemCall(t *testing.T) {
	bothDirections(t, func(t *testing.T, before files, input, _, flags string) {
		for _, fault := range []string{
			"-P " + input + " --inject=read:error=EIO",
			"-P " + input + " --inject=read:error=EIO:when=2+",
			"--inject=fsync:error=EIO",
			"--inject=linkat,/^rename:error=EIO",
			"--inject=/^rename:error=EIO",
		} {
			f := newFolder(t, before)
			got, _ := f.traced(fault, flags, "--synchronous", input)
			if got.status != 1 || !strings.Contains(got.stderr, "Input/output error") {
				t.Errorf("%s: got %+v", fault, got)
			}
			f.want(before)
		}
	})
}

func TestFailingClose(t *testing.T) {
	before := files{"a": "data", "a.gz": "old"}
	f := newFolder(t, before)
	if got, _ := f.traced("--inject=close:error=EIO:when=1+", "-f", "a"); got.status == 127 {
		t.Skip("the dynamic loader met the fault first")
	} else if got.status != 1 || !strings.Contains(got.stderr, "a.gz: Input/output error") {
		t.Errorf("got %+v", got)
	}
	f.want(before)
}

func TestKilledAtEachStep(t *testing.T) {
	for _, call := range []string{"write", "/^fchown", "fchmod", "/^utimensat", "fsync", "linkat", "/^rename", "unlinkat"} {
		f := newFolder(t, files{"a": "data", "a.gz": "old"})
		if got, calls := f.traced("--inject="+call+":signal=KILL", "-f", "--synchronous", "a"); got.status == 0 {
			if call == "linkat" && !strings.Contains(calls, "linkat(") {
				continue // this file system has no unnamed files
			}
			t.Errorf("%s was never called", call)
		}
		if f.read("a") != "data" {
			t.Errorf("killed at %s: the input is damaged", call)
		}
		if out := f.read("a.gz"); out != "old" && (call != "unlinkat" || unpacked(t, out) != "data") {
			t.Errorf("killed at %s: the output is %q", call, out)
		}
	}
}

func TestSynchronousOrder(t *testing.T) {
	f := newFolder(t, files{"a": "data"})
	_, calls := f.traced("-y --trace=write,fsync,linkat,/^rename,close,unlinkat", "--synchronous", "a")
	order := `(?s)write\(.*fsync\(.*close\(.*(linkat|rename)[^\n]*"a\.gz".*fsync\(\d+<[^>]*` + filepath.Base(f.dir) + `>.*unlinkat\([^\n]*"a"`
	if !regexp.MustCompile(order).MatchString(calls) {
		t.Errorf("want the data synced, named, the directory synced, the input removed; got\n%s", calls)
	}
}

// Once linkat has been refused, outputs have temporary names as on other systems.
func TestWithoutUnnamedFiles(t *testing.T) {
	before := files{"a": "first", "b": "second"}
	f := newFolder(t, before)
	if got, _ := f.traced("--inject=linkat:error=EPERM", "-p1", "a", "b"); got != (outcome{}) {
		t.Errorf("got %+v", got)
	}
	f.wantNames("a.gz", "b.gz")
	f.gzx("-d", "a", "b")
	f.want(before)

	for _, sig := range []string{"TERM", "XCPU"} {
		f = newFolder(t, files{"a": "first", "big": ""})
		check(t, os.Truncate(f.path("big"), endless))
		// The signal comes as the endless input is first read.
		script := fmt.Sprintf("-P big -P a.gz --inject=linkat:error=EPERM --inject=read:signal=%s:when=1", sig)
		_, calls := f.traced(script, "-p1", "a", "big")
		if !strings.Contains(calls, "killed by SIG"+sig) && (sig == "TERM" || !strings.Contains(calls, "exited with 152")) {
			t.Errorf("%s was not raised again:\n%s", sig, calls)
		}
		f.wantEndlessInput()
		f.wantNames("a.gz", "big")
	}
}

func TestCrashIsNoWarning(t *testing.T) {
	f := newFolder(t, files{"a.gz": packed("text", "")})
	for limit := 4; limit <= 7; limit++ {
		got := f.run("sh", "-c", fmt.Sprintf("ulimit -c 0; ulimit -n %d; exec gzx -dc a.gz", limit))
		if got.status == 2 || got.status == 0 && got.stdout != "text" {
			t.Errorf("with %d open files: %+v", limit, got)
		}
	}
}

func TestChangeOfSizeIsRemarkedOn(t *testing.T) {
	for _, script := range []string{"exec gzx <big >o.gz", "exec gzx -c big >o.gz", "exec gzx -o o.gz big"} {
		f := newFolder(t, nil)
		cmd, stderr, _ := f.startEndless("sh", "-c", script)
		check(t, os.Truncate(f.path("big"), 0))
		if err := cmd.Wait(); err != nil || !strings.Contains(stderr.String(), "file size changed while zipping") {
			t.Errorf("%s: ended with %v and %q", script, err, stderr)
		}
	}
	newFolder(t, files{"a": "one\ntwo\n"}).expect(0, "", "sh", "-c", "(read line; gzx >o.gz) <a")
}

// unprivileged runs gzx without root's power over files, and checks as expect does.
func (f folder) unprivileged(status int, message string, args ...string) {
	f.Helper()
	if os.Geteuid() != 0 {
		f.expect(status, message, "gzx", args...)
		return
	}
	// In a new user namespace, root has no privileges over these files.
	unshare := testenv.Program(f, "unshare")
	if got := f.run(unshare, "-U", "true"); got.status != 0 {
		f.Skip("cannot give up privileges: ", got.stderr)
	}
	f.expect(status, message, unshare, append([]string{"-U", "gzx"}, args...)...)
}

func TestSynchronousInUnreadableDirectory(t *testing.T) {
	f := newFolder(t, files{"a": "data"})
	check(t, os.Chmod(f.dir, 0o300))
	defer os.Chmod(f.dir, 0o755)
	f.unprivileged(0, "", "--synchronous", "a")
	check(t, os.Chmod(f.dir, 0o755))
	f.wantNames("a.gz")
}

func TestUnwritableDirectory(t *testing.T) {
	before := files{"a": "data"}
	f := newFolder(t, before)
	check(t, os.Chmod(f.dir, 0o555))
	defer os.Chmod(f.dir, 0o755)
	f.unprivileged(1, "a.gz: Permission denied", "a")
	f.want(before)
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	f := newFolder(t, files{"a.gz": packed(string(make([]byte, 4<<20)), "")})
	for _, args := range [][]string{{"-dc", "a.gz"}, {"-dc", "a.gz", "a.gz"}, {"-dcp1", "a.gz"}} {
		cmd, stderr := f.command("gzx", args...), new(strings.Builder)
		cmd.Stderr = stderr
		out, err := cmd.StdoutPipe()
		check(t, err, cmd.Start())
		_, err = io.ReadFull(out, make([]byte, 10))
		check(t, err, out.Close())
		_ = cmd.Wait()
		status := cmd.ProcessState.Sys().(syscall.WaitStatus)
		if status.Signal() != syscall.SIGPIPE && status.ExitStatus() != 128+int(syscall.SIGPIPE) || stderr.Len() > 0 {
			t.Errorf("%v: ended with %v and %q", args, cmd.ProcessState, stderr)
		}
	}
}
