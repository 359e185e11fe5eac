package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

var modTime = time.Unix(1_000_000_000, 0)

// bothWays runs test with unnamed files, where there are any, and with named ones.
func bothWays(t *testing.T, test func(t *testing.T, f *File, target string)) {
	for way, named := range map[string]bool{"default": false, "named": true} {
		t.Run(way, func(t *testing.T) {
			cannotLink.Store(named)
			defer cannotLink.Store(false)
			model := filepath.Join(t.TempDir(), "model")
			check(t, os.WriteFile(model, nil, 0o600))
			check(t, os.Chmod(model, 0o644))
			info, err := os.Stat(model)
			check(t, err)
			dir := t.TempDir()
			f, err := Create(dir, info, modTime, true)
			check(t, err)
			defer f.Discard()
			_, err = f.Write([]byte("new"))
			check(t, err)
			test(t, f, filepath.Join(dir, "target"))
		})
	}
}

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func finish(t *testing.T, f *File) {
	t.Helper()
	warning, err := f.Finish()
	check(t, warning, err)
}

// wantOnly discards f and checks that target, with this text, is all that is left.
func wantOnly(t *testing.T, f *File, target, text string) {
	t.Helper()
	f.Discard()
	entries, _ := os.ReadDir(filepath.Dir(target))
	if got, err := os.ReadFile(target); len(entries) != 1 || string(got) != text {
		t.Errorf("left %v, target %q (%v); want only the target, with %q", entries, got, err, text)
	}
}

func TestNamedOnlyWhenComplete(t *testing.T) {
	bothWays(t, func(t *testing.T, f *File, target string) {
		during, err := f.file.Stat()
		check(t, err)
		finish(t, f)
		if _, err := os.Lstat(target); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("before Publish: %v", err)
		}
		check(t, f.Publish(target, false))
		wantOnly(t, f, target, "new")
		after, err := os.Stat(target)
		check(t, err)
		if !after.ModTime().Equal(modTime) {
			t.Errorf("time %v", after.ModTime())
		}
		if runtime.GOOS != "windows" && (during.Mode() != 0o600 || after.Mode() != 0o644) {
			t.Errorf("mode %v while written, then %v", during.Mode(), after.Mode())
		}
	})
}

func TestTakenNameIsLeft(t *testing.T) {
	bothWays(t, func(t *testing.T, f *File, target string) {
		finish(t, f)
		check(t, os.WriteFile(target, []byte("old"), 0o600))
		if err := f.Publish(target, false); !errors.Is(err, fs.ErrExist) {
			t.Errorf("got %v", err)
		}
		wantOnly(t, f, target, "old")
	})
}

func TestReplacesALinkAndNotItsTarget(t *testing.T) {
	bothWays(t, func(t *testing.T, f *File, target string) {
		finish(t, f)
		other := filepath.Join(t.TempDir(), "other")
		check(t, os.WriteFile(other, []byte("other"), 0o600))
		if err := os.Symlink(other, target); err != nil {
			t.Skip(err)
		}
		if err := f.Publish(target, false); !errors.Is(err, fs.ErrExist) {
			t.Errorf("got %v", err)
		}
		check(t, f.Publish(target, true))
		wantOnly(t, f, target, "new")
		wantOnly(t, f, other, "other")
	})
}

func TestLinkIfFree(t *testing.T) {
	dir := t.TempDir()
	a, b, c := filepath.Join(dir, "a"), filepath.Join(dir, "b"), filepath.Join(dir, "c")
	check(t, os.WriteFile(a, []byte("a"), 0o600), os.WriteFile(b, []byte("b"), 0o600))
	if err := linkIfFree(a, b); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	check(t, os.Remove(a), linkIfFree(b, c))
	wantOnly(t, new(File), c, "b")
}

func TestTimesWhereOnlyANameWillDo(t *testing.T) {
	setTimesByDescriptor = func(*os.File, time.Time, time.Time) error { return fs.ErrNotExist }
	defer func() { setTimesByDescriptor = setTimesUnnamed }()
	bothWays(t, func(t *testing.T, f *File, target string) {
		finish(t, f)
		check(t, f.Publish(target, false))
		wantOnly(t, f, target, "new")
		if info, err := os.Stat(target); err != nil || !info.ModTime().Equal(modTime) {
			t.Errorf("the time was not set: %v", err)
		}
	})
}
