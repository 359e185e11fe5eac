//go:build unix

package main

import (
	"bytes"
	"compress/flate"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// asPigz returns the path of a link to the command called pigz, beside one called unpigz.
func asPigz(t *testing.T) string {
	links := newFolder(t, nil)
	check(t, os.Symlink(binary(t), links.path("pigz")), os.Symlink(binary(t), links.path("unpigz")))
	return links.path("pigz")
}

// Each scenario is run with pigz and with gzx as $Z, and their unpigz as $U. $P is always pigz.
var pigzScenarios = []string{
	"$U -d -c <x.gz", "$U -c x.gz", "$U x.gz", "$U -N x.gz", "$U -M x.gz", "$U -Nm x.gz", "$Z -p2 -b 64 -9k a", "$Z --blocksize 32 --processes 1 a",
	"$Z -m a", "$Z -T a", "$Z -nM a", "$Z -R a", "$Z -H a", "$Z -U a", "$Z -11 b", "$Z -iY a", "$Z -i empty", "PIGZ='-k -n' $Z a", "GZIP=-n $Z a",
	"$Z -z a; $P -d a.zz", "$Z -zi a; $P -d a.zz", "$P -z a; $U a.zz", "$P -z <a | $U", "$P -z <a | $Z -t", "$Z -dz <x.gz", "$P -K a; $U a.zip",
	"mv a a.z; $Z a.z", "$Z nope", "$Z d", "$U a", "$U <a", "$U <empty", "cp -p b a.gz; $Z a", "cat x.gz a | $U", "$U -cf a",
}

func TestSameAsPigz(t *testing.T) {
	t.Parallel()
	theirs, ours := testenv.Program(t, "pigz"), asPigz(t)
	for i, scenario := range pigzScenarios {
		if testing.Short() && i%8 != 0 {
			continue
		}
		with := func(pigz string) map[string]string {
			seen := observe(t, pigz, "P='"+theirs+"' U=${Z%pigz}unpigz; "+scenario)
			delete(seen, "complains") // it looks for another name
			for name := range seen {
				seen[name] = strings.Replace(seen[name], ".123456789", "", 1) // pigz keeps only whole seconds
			}
			return seen
		}
		if diff := cmp.Diff(with(theirs), with(ours)); diff != "" {
			t.Errorf("%s (-pigz +gzx):\n%s", scenario, diff)
		}
	}
}

const independentMark = "\x00\x00\xff\xff\x00\x00\x00\xff\xff"

func TestIndependentBlocks(t *testing.T) {
	const blockSize = 32 << 10
	for _, size := range []int{3 * blockSize, 6*blockSize + 1} {
		data := sample.Text(size, 1)
		f, pigz := newFolder(t, files{"a": string(data)}), asPigz(t)
		out := f.expect(0, "", pigz, "-cip3", "-b32", "a")
		if unpacked(t, out) != string(data) || out != f.expect(0, "", pigz, "-cip1", "-b32", "a") {
			t.Fatal("the output is wrong, or depends on the number of workers")
		}
		for start := blockSize; start < size; start += blockSize {
			_, out, _ = strings.Cut(out, independentMark)
			if got, err := io.ReadAll(flate.NewReader(strings.NewReader(out))); err != nil || !bytes.Equal(got, data[start:]) {
				t.Fatalf("from byte %d: %d bytes, %v", start, len(got), err)
			}
		}
		if strings.Contains(out, independentMark) {
			t.Error("a mark too many")
		}
	}
}

func TestIndependentBlocksStayRsyncable(t *testing.T) {
	data := string(sample.Text(600_000, 1))
	f, pigz := newFolder(t, files{"old": data, "new": "an edit" + data}), asPigz(t)
	before, after := f.expect(0, "", pigz, "-ciR", "-b32", "old"), f.expect(0, "", pigz, "-ciR", "-b32", "new")
	if unpacked(t, after) != "an edit"+data || !strings.Contains(after, before[len(before)/4:len(before)-8]) {
		t.Error("the output is wrong, or an edit at the start changes its end")
	}
}
