package main

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gzx/gzx/internal/testkit/sample"
)

// tree returns every file in the folder, at any depth.
func (f folder) tree() files {
	all := files{}
	check(f, fs.WalkDir(os.DirFS(f.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			all[name] = f.read(name)
		}
		return err
	}))
	return all
}

// Operands are drawn so that many are one another's inputs or outputs.
func TestParallelIsAsIfInOrder(t *testing.T) {
	t.Parallel()
	before := files{
		"a": "a", "a.gz": packed("A", "b"), "a.gz.gz": packed(packed("AA", "a"), "a.gz"), "b.gz": packed("B", "c"),
		"c.gz": packed("C", "c"), "bad.gz": packed("bad", "")[:15], "d/a": "da", "d/a.gz": packed("DA", "a.gz"), "d/e/b.gz": packed("DB", ""),
	}
	operands := []string{"a", "./a", "a.gz", "a.gz.gz", "b", "b.gz", "c", "c.gz", "bad.gz", "d", "d/a", "d/a.gz", "d/e", "d/../a", "."}
	random, rounds := rand.New(rand.NewPCG(1, 2)), 60
	if testing.Short() {
		rounds = 8
	}
	for range rounds {
		args := []string{"-v"}
		for _, flag := range []string{"-d", "-f", "-k", "-r", "-N", "-c"} {
			if random.IntN(2) == 0 && (flag != "-c" || random.IntN(3) == 0) {
				args = append(args, flag)
			}
		}
		if !strings.Contains(strings.Join(args, ""), "-d") {
			args = append(args, "-n") // the two folders' times differ
		}
		for range 2 + random.IntN(8) {
			args = append(args, operands[random.IntN(len(operands))])
		}
		one, many := newFolder(t, before), newFolder(t, before)
		want, got := one.run("gzx", append(args, "-p1")...), many.run("gzx", append(args, "-p4")...)
		if diff := cmp.Diff(want, got, cmp.AllowUnexported(outcome{})) + cmp.Diff(one.tree(), many.tree()); diff != "" {
			t.Errorf("%v (-one by one +in parallel):\n%s", args, diff)
		}
	}
}

func TestStdoutKeepsOperandOrder(t *testing.T) {
	t.Parallel()
	f := newFolder(t, nil)
	var names, packedNames []string
	var all, report string
	for i, size := range []int{3 << 20, 5, 0, 900 << 10, 70_000, 1500 << 10, 1, 2, 3, 4, 5, 6, 7, 8, 9} {
		name, data := fmt.Sprint(99-i), string(sample.Log(size, uint64(i)))
		f.write(name, data)
		names, packedNames = append(names, name), append(packedNames, name+".gz")
		all, report = all+data, report+name+".gz:\t OK\n"
	}
	joined := f.gzx(append(names, "-1cp2")...)
	if unpacked(t, joined) != all || joined != f.gzx(append(names, "-1cp1")...) {
		t.Error("-c gave the wrong bytes")
	}
	f.gzx(append(names, "-1p2")...)
	if f.gzx(append(packedNames, "-dcp2")...) != all {
		t.Error("-dc gave the wrong bytes")
	}
	f.expect(0, report, "gzx", append(packedNames, "-tvp2")...)
}

func TestOddNames(t *testing.T) {
	for _, name := range []string{
		"two words ", "-dash", "日本語 ελληνικά 🙂", "latin\xe9\xff", "line\nbreak\x1b[2J", `back\slash`, "*'\"$",
		strings.Repeat("n", 252), strings.Repeat("n", 255), strings.Repeat("語", 85),
	} {
		f := newFolder(t, nil)
		if os.WriteFile(f.path(name), []byte("data"), 0o666) != nil || runtime.GOOS == "windows" && strings.HasSuffix(name, " ") {
			t.Logf("this file system refuses %q", name)
			continue
		}
		if report := f.run("gzx", "-v", "--", name); report.status != 0 || strings.ContainsAny(strings.TrimSpace(report.stderr), "\x1b\n") {
			t.Errorf("%q: %+v", name, report)
		}
		entries, err := os.ReadDir(f.dir)
		check(t, err, os.Rename(f.path(entries[0].Name()), f.path("renamed.gz")))
		f.gzx("-dN", "renamed.gz")
		f.want(files{name: "data"})
	}
}

func TestStoredNameStaysInTheDirectory(t *testing.T) {
	for stored, want := range map[string]string{
		"../out": "out", "a/b/out": "out", "..": "in", ".": "in", "x/": "in", filepath.Join(t.TempDir(), "out"): "out",
	} {
		f := newFolder(t, files{"d/in.gz": packed("data", stored)})
		f.gzx("-dNf", "d/in.gz")
		if diff := cmp.Diff(files{"d/" + want: "data"}, f.tree()); diff != "" {
			t.Errorf("%q:\n%s", stored, diff)
		}
	}
}

func TestStoredNameThatIsUnfit(t *testing.T) {
	before := files{"self.gz": packed("data", "self.gz")}
	f := newFolder(t, before)
	f.expect(2, "same file", "gzx", "-dN", "self.gz")
	f.expect(1, "same file", "gzx", "-dNf", "self.gz")
	f.want(before)
	if runtime.GOOS == "windows" {
		return
	}

	f = newFolder(t, files{"a.gz": packed("1", strings.Repeat("n", 30_000)), "b.gz": packed("2", "\x1b]0;title\a")})
	f.expect(2, "the stored name is too long", "gzx", "-dN", "a.gz")
	if list := f.gzx("-lN", "b.gz"); !strings.HasSuffix(list, `\x1b]0;title\x07`+"\n") {
		t.Errorf("listed as %q", list)
	}
	f.expect(0, `replaced with \x1b]0;title\x07`, "gzx", "-dNv", "b.gz")
	f.want(files{"a": "1", "\x1b]0;title\a": "2"})
}
