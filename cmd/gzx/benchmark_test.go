package main

import (
	"go/build"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gzx/gzx/internal/testkit/testenv"
)

// timed runs a program on empty input, discarding its output.
func timed(b *testing.B, program string, args ...string) time.Duration {
	cmd, start := exec.Command(program, args...), time.Now()
	check(b, cmd.Run())
	return time.Since(start)
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2]) / float64(time.Millisecond)
}

// BenchmarkStartUp has gzx, on empty input, take turns with an empty Go program.
func BenchmarkStartUp(b *testing.B) {
	gzx := binary(b)
	empty, err := compile("empty", newFolder(b, files{"main.go": "package main\nfunc main() {}\n"}).path("main.go"))
	check(b, err)
	var ours, floor []time.Duration
	for b.Loop() {
		ours, floor = append(ours, timed(b, gzx)), append(floor, timed(b, empty))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(ours), "gzx-ms")
	b.ReportMetric(median(floor), "empty-ms")
	b.ReportMetric(median(ours)-median(floor), "extra-ms")
}

// BenchmarkRecursive has gzx -r take turns with gzip -r over 5,000 of Go's source
// files of up to 16 KiB.
func BenchmarkRecursive(b *testing.B) {
	gzx, gzip := binary(b), testenv.Program(b, "gzip")
	const count, largest = 5000, 16 << 10
	sources := files{}
	root := os.DirFS(build.Default.GOROOT)
	check(b, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && len(sources) < count && entry.Type().IsRegular() && strings.HasSuffix(name, ".go") {
			if data, err := fs.ReadFile(root, name); err == nil && len(data) <= largest {
				sources[filepath.FromSlash(name)] = string(data)
			}
		}
		return err
	}))
	if len(sources) < count {
		b.Skipf("found only %d source files", len(sources))
	}
	var ours, theirs []time.Duration
	for b.Loop() {
		ours = append(ours, timed(b, gzx, "-r", newFolder(b, sources).dir))
		theirs = append(theirs, timed(b, gzip, "-r", newFolder(b, sources).dir))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(ours), "gzx-ms")
	b.ReportMetric(median(theirs), "gzip-ms")
	b.ReportMetric(median(theirs)/median(ours), "speed-up")
}
