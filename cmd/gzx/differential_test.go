//go:build unix

package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// Each scenario is a line of shell, run once with GNU gzip and once with gzx as
// $Z, in a folder that startingFiles has filled.
var scenarios = []string{
	// Flags.
	"$Z a", "$Z -k a b", "$Z -c a b >o.gz", "$Z -1 a", "$Z --best a", "$Z -9cv a >o.gz", "$Z a -k", "$Z --rsyncable --synchronous a",
	"$Z -n a", "$Z -nN a", "$Z -Nn a", "$Z -m a", "$Z -a -b9 a", "$Z -qv a", "$Z -vq a", "$Z --to-stdout a >o.gz",
	"$Z --dec x.gz", "$Z --uncompress --silent x.gz", "$Z --for --k --st -d x.gz", "$Z --s a", "$Z --what a", "$Z -y a", "$Z -S", "$Z -Z a",
	"GZIP=-9 $Z a 2>/dev/null", "GZIP=-9 $Z -1 a 2>/dev/null", "POSIXLY_CORRECT=1 $Z a -k", "mv -- a -k; $Z -- -k", "$Z ''",
	// Standard streams.
	"$Z <a >o.gz", "cat a | $Z >o.gz", "$Z -v <a >o.gz", "$Z - b <a >o.gz", "$Z -dv <x.gz", "cat x.gz x.gz | $Z -d", "$Z </dev/null >o.gz",
	"$Z -d </dev/null", "$Z -d <a", "$Z -df <a", "$Z <d", "$Z -c a >/dev/full", "$Z -dc - x.gz - <x.gz",
	// Suffixes.
	"$Z x.gz", "$Z -q x.gz", "$Z -v x.gz", "$Z -f x.gz", "$Z -d a", "$Z -dq a", "$Z -dv a", "$Z -df a", "$Z -dr a", "$Z -d x", "$Z -dc x", "$Z -d nope",
	"for s in .z -gz -z _z .GZ .Z .tgz .TAZ; do cp -p x.gz f$s$s; $Z -d f$s$s; done",
	"mv x.gz x-z; $Z -d x", "mv x.gz x_z; $Z -d x", "mv x.gz .gz; $Z -d .gz", "mv a a.tgz; $Z a.tgz", "$Z -S '' a",
	"$Z -S .x a; $Z -dS .X a.x", "$Z -S .x a; $Z -dS .x a", "$Z -dS .x x.gz", "$Z -dS z x.gz", "$Z -S z a; $Z -dS z az",
	// Kinds of file.
	"$Z nope a", "$Z d", "$Z -q d", "$Z -c d", "$Z d nope", "$Z nope d", "$Z empty; $Z -dk empty.gz",
	"ln -s a l; $Z l", "ln -s a l; $Z -f l", "ln -s a l; $Z -c l >o.gz", "ln -s nope l; $Z -f l", "ln -s x.gz l.gz; $Z -t l.gz",
	"ln a h; $Z h", "ln a h; $Z -k h", "ln a h; $Z -f h", "ln a h; $Z -c h >o.gz", "mkfifo p; $Z p", "mkfifo p; $Z -f p", "$Z -c /dev/null >o.gz",
	"chmod u+s a; $Z -f a", "chmod g+s a; $Z -f a", "chmod +t a; $Z a", "chmod +t a; $Z -f a", "chmod u+s a; $Z -c a >o.gz",
	// Modes, times and owners.
	"chmod 400 a; $Z a", "chmod 751 x.gz; umask 077; $Z -d x.gz", "chmod 0 a; $Z a; s=$?; chmod 600 a*; exit $s", "chown 12:34 a 2>&-; $Z a",
	"touch -d @0 a; $Z a", "touch -d @-5 a; $Z -q a", "touch -d @4294967296 a; $Z a", "touch -d @4294967295 a; $Z a", "touch -d @0 a; $Z -n a",
	"touch -ad @1234567890.5 a; $Z a; stat -c %x a.gz", "$Z -dN x.gz", "$Z -n a; mv a.gz n.gz; $Z -dN n.gz", "mv x.gz d; $Z -dN d/x.gz", "$Z -dN up.gz",
	// Existing outputs.
	"cp -p b a.gz; $Z a", "cp -p b a.gz; $Z -f a", "ln -s b a.gz; $Z a", "ln -s b a.gz; $Z -f a", "ln -s nope a.gz; $Z -f a", "mkdir a.gz; $Z -f a",
	"cp -p b x; $Z -d x.gz", "cp -p b a.gz; echo y | $Z ---presume-input-tty a", "cp -p b a.gz; echo n | $Z ---presume-input-tty a",
	// Long names.
	"n=$(printf %0251d 0).txt; mv a $n; $Z -n $n", "n=$(printf %0250d 0).tar; mv a $n; $Z $n", "n=$(printf %0255d 0); mv a $n; $Z $n; $Z -dN 0*",
	// Operands that meet.
	"$Z a a", "$Z -k a a", "$Z -kf a a", "$Z a a.gz", "$Z -f a a.gz", "$Z -f a.gz a", "$Z -d x.gz x", "$Z -dk x.gz x", "$Z -d x.gz ./x.gz",
	"cp -p x.gz y.gz; $Z -dN x.gz y.gz", "$Z -r d d", "$Z -rf d/c d", "ln -s d l; $Z d/c l/c",
	// Directories.
	"$Z -r d", "$Z -r d/", "$Z -rk . && $Z -drf .", "$Z -dr .", "$Z -tr .", "$Z -r a", "ln -s ../a d/l; $Z -r d", "ln -s d l; $Z -rf l", "$Z -rv d/e",
	// Testing and listing.
	"$Z -t x.gz", "$Z -tv x.gz", "$Z -tv <x.gz", "$Z -t a", "$Z -tf a", "mv x.gz x; $Z -t x", "$Z -l x.gz", "$Z -lv x.gz up.gz", "$Z -lq x.gz up.gz",
	"$Z -l x.gz nope up.gz", "$Z -lvN x.gz", "$Z -l <x.gz", "cat x.gz | $Z -lv", "$Z -lN <x.gz", "$Z -l a", "$Z -lf a", "$Z empty; $Z -l empty.gz",
	"$Z -dv x.gz", "$Z -dkv x.gz", "$Z -dcv x.gz", "$Z -v empty",
	// Files whose size is not what it seems.
	"$Z -c /proc/version >o.gz", "$Z </proc/version >o.gz",
	// .Z, and zip. A zip's bytes hold the time, so none is left behind.
	"compress a; $Z -dv a.Z", "compress a; $Z -d a", "compress a; mv a.Z t.taz; $Z -dN t.taz", "compress -b10 <a | $Z -dcf", "compress a; $Z -tv a.Z",
	"compress a; $Z -l a.Z", "compress -f empty; $Z -d empty.Z", "compress <a | cat x.gz - | $Z -d", "compress <a | cat - x.gz | $Z -t",
	"compress <a | head -c 2 | $Z -d", "compress <a | cat - /dev/zero | head -c 10240 | $Z -d",
	"zip -q z a; $Z -d z.zip; s=$?; rm z.zip; exit $s", "zip -qo z a; $Z -dv -S .zip z.zip", "zip -qo0 z.gz a; $Z -dN z.gz", "zip -q - a | $Z -d",
	"zip -q0 - a | $Z -dcf", "zip -q - a | $Z -l", "zip -q - a b | $Z -d", "zip -qPx - a | $Z -dcf",
	"zip -q z.gz a b; $Z -df z.gz; s=$?; rm z.gz || s=9; exit $s", "zip -qPx z.gz a; $Z -df z.gz; s=$?; rm z.gz || s=9; exit $s",
	// Damage.
	"mv empty e.gz; $Z -d e.gz", "mv a a.gz; $Z -df a.gz", "truncate -s -1 x.gz; $Z -t x.gz", "head -c 100 x.gz | $Z -t", "head -c 5 x.gz | $Z -dcf",
	"truncate -s -4 x.gz; printf abcd >>x.gz; $Z -dc x.gz", "cat x.gz a | $Z -d", "cat x.gz a | $Z -tq", "head -c 999 /dev/zero | cat x.gz - | $Z -d",
	"printf '\\0' | cat x.gz - | $Z -d", "printf '\\0\\0x' | cat x.gz - | $Z -d", "printf '\\37' | cat x.gz - | $Z -d", "printf '\\37\\213' | cat x.gz - | $Z -d",
	"$Z -dcf a x.gz empty b", "cat x.gz a | $Z -dcf", "printf '\\0\\0' | cat x.gz - | $Z -dcf", "printf '\\37' | $Z -dcf", "printf BZh91AY | $Z -dcf",
}

// In these gzx differs on purpose, as docs/command.md says. Each comes with a
// shell test that holds after gzx, whose status is $s, and not after GNU gzip.
var departures = map[string]string{
	"head -c 30 x.gz >bad.gz; $Z -d bad.gz x.gz":             "[ $s = 1 -a -e x -a -e bad.gz -a ! -e bad ]",
	"echo junk >>x.gz; $Z -d x.gz":                           "[ $s = 2 -a -e x -a -e x.gz ]",
	"echo >>x.gz; $Z -t x.gz":                                "[ $s = 2 ]",
	"head -c 30 x.gz >a.gz; $Z -df a.gz":                     "[ $s = 1 -a -s a ]",
	"$Z -11 a":                                               "[ $(od -An -j8 -N1 -tu1 a.gz) = 2 ]",
	"printf '\\37\\235\\220a' | $Z -d":                       "[ $s = 1 ]",
	"zip -q z.gz a; truncate -s -9 z.gz; $Z -d z.gz":         "[ $s = 1 -a -e z.gz -a ! -e z ]",
	"zip -q z.gz a; echo junk >>z.gz; $Z -d z.gz":            "[ $s = 2 -a -e z.gz ] && cmp a z",
	"zip -qfz z.gz a; $Z -d z.gz":                            "[ $s = 0 ] && cmp a z",
	"cat a | zip -q | $Z -d >z":                              "[ $s = 0 ] && cmp a z",
	"$Z -c b >>b":                                            "[ $s = 1 ]",
	"ln a a.gz; $Z -f a":                                     "[ $s = 1 -a -e a ]",
	"mv x.gz stored; $Z -S d -dNf stored":                    "[ $s = 1 ] && $Z -t stored",
	"echo junk >>x.gz; $Z -l x.gz >list":                     "[ $s = 2 -a -s list ]",
	"head -c 9 /dev/zero >>x.gz; $Z -tv x.gz":                "[ $s = 0 ]",
	"n=$(printf %0254d 0); mv a ${n}1; mv b ${n}2; $Z -f 0*": "[ $s = 2 -a -e ${n}2 ]",
}

func startingFiles(t *testing.T) folder {
	contents := files{
		"a": string(sample.Text(3000, 1)), "b": "b\n", "empty": "", "d/c": "c\n", "d/e/f": "f\n",
		"x.gz": packed(string(sample.Text(2000, 2)), "stored"), "up.gz": packed("up\n", "../../up2"),
	}
	f := newFolder(t, contents)
	for name := range contents {
		then := time.Unix(1_200_000_000, 123_456_789)
		check(t, os.Chmod(f.path(name), 0o640), os.Chtimes(f.path(name), then, then))
	}
	return f
}

// observe runs a scenario and describes all that a script could tell afterwards.
func observe(t *testing.T, program, scenario string) map[string]string {
	f, start := startingFiles(t), time.Now().Add(-time.Minute)
	got := f.run("sh", "-c", "Z='"+program+"'; "+scenario)
	seen := map[string]string{
		"status":    fmt.Sprint(got.status),
		"stdout":    got.stdout,
		"complains": fmt.Sprint(regexp.MustCompile(`gz(ip|x): `).MatchString(got.stderr)),
		"-v":        strings.Join(regexp.MustCompile(`(?m)^.*(%| OK$).*`).FindAllString(got.stderr, -1), "\n"),
	}
	if !strings.Contains(scenario, "-d") { // the two encoders' ratios differ
		seen["-v"] = regexp.MustCompile(`[ \d.-]+%`).ReplaceAllString(seen["-v"], "%")
	}
	check(t, filepath.Walk(f.dir, func(path string, info fs.FileInfo, err error) error {
		check(t, err)
		name, stat := path[len(f.dir):], info.Sys().(*syscall.Stat_t)
		seen[name] = fmt.Sprintln(info.Mode(), stat.Uid, stat.Gid)
		if !info.Mode().IsRegular() {
			return nil
		}
		if modified := info.ModTime(); modified.Before(start) || modified.After(start.Add(time.Hour)) {
			seen[name] += modified.String()
		}
		seen[name] += essence(f.read(name))
		return nil
	}))
	return seen
}

// essence describes data by its headers and contents, which no encoder changes.
func essence(data string) string {
	if !strings.HasPrefix(data, "\x1f\x8b\x08") {
		return data
	}
	header := data[:10]
	if data[3]&8 != 0 {
		header = data[:10+strings.IndexByte(data[10:], 0)]
	}
	plain, err := tryUnpack(data)
	if err != nil {
		return data
	}
	return header + essence(plain)
}

func gnuGzip(t *testing.T) string {
	gzip := testenv.Program(t, "gzip")
	testenv.Program(t, "compress")
	testenv.Program(t, "zip")
	if version := newFolder(t, nil).run(gzip, "-V").stdout; !strings.Contains(version, "Free Software Foundation") {
		testenv.Missing(t, "GNU gzip")
	}
	if newFolder(t, nil).run("sh", "-c", "stat -c %x . && truncate -s0 a && touch -d @0 a && test -c /dev/full").status != 0 {
		testenv.Missing(t, "GNU coreutils and /dev/full")
	}
	return gzip
}

func TestSameAsGNUGzip(t *testing.T) {
	t.Parallel()
	gzip := gnuGzip(t)
	for i, scenario := range scenarios {
		if testing.Short() && i%8 != 0 {
			continue
		}
		if diff := cmp.Diff(observe(t, gzip, scenario), observe(t, "gzx", scenario)); diff != "" {
			t.Errorf("%s (-gzip +gzx):\n%s", scenario, diff)
		}
	}
}

func TestDeparturesFromGNUGzip(t *testing.T) {
	t.Parallel()
	gzip := gnuGzip(t)
	for scenario, test := range departures {
		for program, want := range map[string]bool{"gzx": true, gzip: false} {
			got := startingFiles(t).run("sh", "-c", "Z='"+program+"'; "+scenario+"; s=$?; "+test)
			if got.status == 0 != want {
				t.Errorf("%s: after %s, %s is %v\n%s", scenario, program, test, !want, got.stderr)
			}
		}
	}
}
