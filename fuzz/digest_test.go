package fuzz

import (
	"crypto/sha256"
	"os"
	"slices"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// TestSameBytesAsOtherBuilds compares this build's output with that of the first
// build to be run with the same $GZX_DIGEST, the path of a file to keep it in.
func TestSameBytesAsOtherBuilds(t *testing.T) {
	path := os.Getenv("GZX_DIGEST")
	if path == "" {
		testenv.Missing(t, "$GZX_DIGEST")
	}
	data := slices.Concat(sample.Mixed(60_000, 1), sample.Text(30_000, 2), sample.Log(100_000, 3), sample.Letters(120_000, "ACGT", 4), sample.Log(280_000, 5))
	digest := sha256.New()
	for level := deflate.HuffmanOnly; level <= deflate.MaxCompression; level++ {
		for _, opts := range []deflate.Options{
			{},
			{Rsyncable: true, WindowSize: 1024, Dict: data[:999], Strategy: deflate.StrategyFixed},
			{Strategy: deflate.StrategyRLE},
		} {
			size := len(data)
			if level > 6 || opts.Strategy != deflate.StrategyDefault {
				size = 100_000
			}
			w := must(deflate.NewWriterOptions(digest, level, opts))
			must(w.Write(data[:700]))
			must(0, w.Flush())
			must(w.Write(data[700:size]))
			must(0, w.Close())
		}
	}
	got := digest.Sum(nil)
	want, err := os.ReadFile(path)
	if os.IsNotExist(err) {
		want, err = got, os.WriteFile(path, got, 0o666)
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("this build's digest is %x, and the first's %x; %v", got, want, err)
	}
}
