package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

func TestCoresNeverShowInDecoding(t *testing.T) {
	if testing.Short() {
		t.Skip("needs inputs long enough for workers to start")
	}
	t.Parallel()
	data := string(sample.Text(9<<20, 1))
	f := newFolder(t, files{"a": data})
	sound, blocks := f.gzx("-1nc", "a"), f.gzx("-1c", "--format=bgzf", "a")
	late := len(sound) * 9 / 10
	f.write("z.zz", f.gzx("-1c", "--format=zlib", "a"))
	for name, file := range (files{"tail": sound + "tail", "cut": sound[:late], "blocks": blocks[:len(blocks)-28], "bad": sound[:late] + strings.Repeat("\xff", 9999) + sound[late:]}) {
		f.write(name+".gz", file)
	}
	for _, args := range [][]string{{"-dcf", "tail.gz", "blocks.gz"}, {"-lv", "tail.gz", "blocks.gz"}, {"-dc", "bad.gz", "cut.gz"}, {"-dc", "--format=zlib", "z.zz"}} {
		one, four := f.run("gzx", append(args, "-p1")...), f.run("gzx", append(args, "-p4")...)
		if one != four || len(one.stdout) < 100 {
			t.Errorf("%q: %d bytes, status %d and %q on one core; %d, %d and %q on four", args, len(one.stdout), one.status, one.stderr, len(four.stdout), four.status, four.stderr)
		}
	}

	// A fault is reported although the pipe, which a worker is reading, stays open.
	cmd := f.command("gzx", "-tp4")
	in, err := cmd.StdinPipe()
	check(t, err, cmd.Start())
	_, _ = io.WriteString(in, f.read("bad.gz")) // it may stop reading before the end
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("from an open pipe: %v", cmd.ProcessState)
	}
}

func TestAnIndexNeverShowsInDecoding(t *testing.T) {
	t.Parallel()
	text := string(sample.Text(30_000, 1))
	sound := packed(text, "a") + packed(text, "b")
	f := newFolder(t, files{"a.gz": sound})
	f.gzx("--index", "--spacing=4K", "a.gz")
	for _, at := range []int{0, len(sound) / 3, len(sound)/2 - 3, len(sound)/2 + 2} {
		if at > 0 {
			f.write("a.gz", sound[:at]+string([]byte{^sound[at]})+sound[at+1:])
		}
		for _, flags := range []string{"-dc", "-l"} {
			// One core leaves the index alone.
			if without, with := f.run("gzx", flags, "-p1", "a.gz"), f.run("gzx", flags, "-p2", "a.gz"); with != without || (with.status == 0) != (at == 0) {
				t.Errorf("%s, damage at %d: %d bytes, status %d and %q with the index; %d, %d and %q without", flags, at, len(with.stdout), with.status, with.stderr, len(without.stdout), without.status, without.stderr)
			}
		}
	}
}

// longInput returns the path of the files that match pattern, unpacked, repeated to
// size bytes and packed again. $GZX_INPUTS names a folder that keeps such inputs.
func longInput(b *testing.B, pattern string, size int, packer string) string {
	f := folder{b, cmp.Or(os.Getenv("GZX_INPUTS"), b.TempDir())}
	name := packer + "-" + strings.ReplaceAll(filepath.Base(pattern), "*", "all")
	if _, err := os.Stat(f.path(name)); err != nil {
		if packer != "gzx" {
			testenv.Program(b, packer)
		}
		f.expect(0, "", "sh", "-c", fmt.Sprintf(`gzip -dc %s >once && while cat once; do :; done | head -c %d | %s -6 >part && mv part %s && rm once`, pattern, size, packer, name))
	}
	return f.path(name)
}

// race runs a shell command with one core and with two in turn, and reports the
// best time of each, and the most memory that two took.
func race(b *testing.B, script, input string) {
	f, gnuTime := newFolder(b, nil), testenv.Program(b, "time")
	best, peak := [...]time.Duration{1: math.MaxInt64, 2: math.MaxInt64}, 0
	for b.Loop() {
		for cores := 1; cores <= 2; cores++ {
			cmd := f.command("sh", "-c", script, "sh", input, gnuTime+" -o peak -f %M gzx -p"+strconv.Itoa(cores))
			start := time.Now()
			check(b, cmd.Run())
			best[cores] = min(best[cores], time.Since(start))
		}
		kib, err := strconv.Atoi(strings.TrimSpace(f.read("peak")))
		check(b, err)
		peak = max(peak, kib)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(best[1].Seconds()*1000, "one-ms")
	b.ReportMetric(best[2].Seconds()*1000, "two-ms")
	b.ReportMetric(float64(best[1])/float64(best[2]), "speed-up")
	b.ReportMetric(float64(peak)/1024, "peak-MiB")
}

// BenchmarkTwoCores decodes long files that have no index to the null device.
func BenchmarkTwoCores(b *testing.B) {
	const fromFile, fromPipe = `$2 -dc "$1"`, `cat "$1" | $2 -dc`
	for _, packer := range []string{"gzip", "pigz", "gzx"} {
		b.Run("corpus/"+packer, func(b *testing.B) {
			input := longInput(b, filepath.Join(testenv.Shared(b, "corpus"), "*.gz"), 600e6, packer)
			b.Run("file", func(b *testing.B) { race(b, fromFile, input) })
			b.Run("pipe", func(b *testing.B) { race(b, fromPipe, input) })
		})
	}
	kinds, err := filepath.Glob(filepath.Join(testenv.Shared(b, "kinds"), "*.gz"))
	check(b, err)
	for _, kind := range kinds {
		b.Run("kinds/"+strings.TrimSuffix(filepath.Base(kind), ".gz"), func(b *testing.B) { race(b, fromFile, longInput(b, kind, 300e6, "gzip")) })
	}
}
