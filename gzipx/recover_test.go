package gzipx_test

import (
	"archive/tar"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
)

// A recovered is what Recover made of a file.
type recovered struct {
	data      []byte
	stretches []gzipx.Stretch
	err       error
}

// recoverFile also checks that the stretches add up, and that those called checked
// have the bytes of want.
func recoverFile(t *testing.T, file, index, want []byte) (r recovered) {
	t.Helper()
	var out bytes.Buffer
	var indexFile gzipx.SizedReaderAt
	if index != nil {
		indexFile = bytes.NewReader(index)
	}
	r.err = gzipx.Recover(&out, bytes.NewReader(file), indexFile, gzipx.Options{}, func(s gzipx.Stretch) { r.stretches = append(r.stretches, s) })
	r.data = out.Bytes()
	var offset, inputOffset int64
	for _, s := range r.stretches {
		data := r.data[s.Offset:][:s.Size]
		wrong := s.Condition == gzipx.Checked && (!bytes.Contains(want, data) || !s.Shifted && !bytes.HasPrefix(want[s.Offset:], data))
		if s.Offset != offset || s.InputOffset != inputOffset || wrong || s.Condition == gzipx.Lost && len(bytes.Trim(data, "?")) > 0 {
			t.Fatalf("%+v is wrong, in %v", s, r)
		}
		offset, inputOffset = offset+s.Size, inputOffset+s.InputSize
	}
	if offset != int64(len(r.data)) {
		t.Fatalf("%d bytes were written for %v", len(r.data), r)
	}
	return r
}

// String spells the stretches by their initials, in lower case if shifted.
func (r recovered) String() (s string) {
	for _, stretch := range r.stretches {
		letter := "LUC"[stretch.Condition:][:1]
		if stretch.Shifted {
			letter = strings.ToLower(letter)
		}
		s += letter
	}
	return s
}

// rightBytes counts the bytes of got that are at their true offsets.
func rightBytes(got, want []byte) (n int) {
	for i := range min(len(got), len(want)) {
		if got[i] == want[i] {
			n++
		}
	}
	return n
}

func overwritten(file []byte, at int, with []byte) []byte {
	file = bytes.Clone(file)
	copy(file[at:], with)
	return file
}

func damages(size int) map[string][]byte {
	return map[string][]byte{"zeros": make([]byte, size), "ones": bytes.Repeat([]byte{0xff}, size), "noise": sample.Random(size, 9)}
}

// forgetful returns data in which no match reaches back over a multiple of 40 KB.
func forgetful(size int) (data []byte) {
	for i := 0; len(data) < size; i++ {
		data = append(data, sample.Letters(40_000, string([]rune{'0' + rune(i%20)*4, '1' + rune(i%20)*4, '2' + rune(i%20)*4, '3' + rune(i%20)*4}), uint64(i))...)
	}
	return data[:size]
}

func TestRecover(t *testing.T) {
	data, noise := forgetful(400_000), sample.Random(400_000, 1)
	one, blocks, stored := shortBlocks(data, 10_000), bgzf(data, 1, 10_000), must(gzipx.Compress(nil, noise, 0))
	two := slices.Concat(shortBlocks(data[:200_000], 10_000), shortBlocks(data[200_000:], 10_000))
	hit := func(file []byte, at int) []byte { return overwritten(file, at, sample.Random(9000, 2)) }
	zeros := make([]byte, 9000)
	endless := oneBlock(data, deflate.Dynamic)
	for _, c := range []struct {
		name        string
		file, index []byte
		want        []byte
		stretches   string
		rightEnd    int // so many bytes at the end are right, and in place
	}{
		{"sound", two, nil, data, "C", len(data)},
		{"sound, padded", slices.Concat(one, zeros), nil, data, "C", len(data)},
		{"sound, with another's index", one, indexOf(two, 4096), data, "C", len(data)},
		{"empty", nil, nil, nil, "L", 0},
		{"trailing bytes", slices.Concat(one, []byte("TAIL")), nil, data, "CL", len(data)},
		{"cut short", one[:len(one)/2], nil, data, "UL", 0},
		{"header", overwritten(one, 0, []byte("XXXX")), nil, data, "LC", len(data)},
		{"CRC", overwritten(one, len(one)-8, []byte("XX")), nil, data, "U", len(data)},
		{"length", overwritten(one, len(one)-4, []byte("XXXX")), nil, data, "CL", len(data)},
		{"noise", hit(one, 30_000), nil, data, "ULU", 200_000},
		{"zeros", overwritten(one, 30_000, zeros), nil, data, "ULU", 200_000},
		{"zeros in one block", overwritten(endless, 30_000, zeros), nil, data, "ULU", 200_000},
		{"zeros to the end", overwritten(one, len(one)-9000, zeros), nil, data, "UL", 0},
		{"bytes cut out", slices.Concat(one[:30_000], one[39_000:]), nil, data, "ULU", 200_000},
		{"stored", overwritten(stored, 60_000, zeros), nil, noise, "ULU", 260_000},
		{"twice", hit(hit(one, 5000), 90_000), nil, data, "ULulu", 0},
		{"first member", hit(two, 20_000), nil, data, "ULUC", 200_000},
		{"between members", slices.Concat(one, []byte("JUNK"), member("")), nil, data, "CLc", 0},
		{"BGZF", hit(blocks, 30_000), nil, data, "CULc", 0},
		{"BGZF with no end", blocks[:len(blocks)-endMarkerSize], nil, data, "CL", len(data)},
		{"BGZF with its index", hit(blocks, 30_000), gziOf(blocks), data, "CULC", 250_000},
		{"twice, with an index", hit(hit(one, 0), 60_000), indexOf(one, 50_000), data, "LUCULUC", 100_000},
		{"one block, with an index", hit(endless, 30_000), indexOf(endless, 50_000), data, "", 250_000},
		{"cut short, with an index", one[:len(one)*2/3], indexOf(one, 50_000), data, "CUL", 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := recoverFile(t, c.file, c.index, c.want)
			if c.stretches != "" && r.String() != c.stretches || (r.err == nil) != (c.stretches == "C") || r.err != nil && r.err != gzipx.ErrDamaged {
				t.Errorf("stretches %v and %v, want %s: %+v", r, r.err, c.stretches, r.stretches)
			}
			if c.rightEnd > 0 && (len(r.data) != len(c.want) || !bytes.HasSuffix(r.data, c.want[len(c.want)-c.rightEnd:])) {
				t.Errorf("%d bytes, of which %d are right; want %d, and the last %d", len(r.data), rightBytes(r.data, c.want), len(c.want), c.rightEnd)
			}
		})
	}
}

// Such damage is often decoded without an error, to a few bytes more or fewer.
func TestRecoverFromSlightDamage(t *testing.T) {
	data := slices.Concat(sample.Random(50_000, 1), forgetful(100_000))
	for i, b := range data[:50_000] {
		data[i] = byte(int(b) * int(b) * int(data[i+1]) >> 16) // many symbols, of all frequencies
	}
	file, silent := shortBlocks(data, 50_000), 0
	for seed := range 12 {
		damaged := overwritten(file, 14_000+seed*500, sample.Random(2000, uint64(seed)))
		if _, err := gzipx.Decompress(nil, damaged, 1<<20); err != gzipx.ErrChecksum {
			continue
		}
		silent++
		if r := recoverFile(t, damaged, nil, data); len(r.data) != len(data) || !bytes.HasSuffix(r.data, data[100_000:]) {
			t.Errorf("seed %d: %d bytes in %+v", seed, len(r.data), r.stretches)
		}
	}
	if silent < 3 {
		t.Errorf("only %d files decoded to the end", silent)
	}
}

// The search after the damage begins among the stored bytes of other gzip files.
func TestRecoverIsNotMisledByNestedFiles(t *testing.T) {
	text := sample.Text(700_000, 1)
	for name, data := range map[string][]byte{
		"one long member": shortBlocks(text, 5000),
		"members":         splitInto(text, 5000, func(p []byte) []byte { return member(string(p)) }),
		"members apart":   splitInto(text, 5000, func(p []byte) []byte { return append(member(string(p)), 0, 0, 1) }),
	} {
		file := must(gzipx.Compress(nil, data, 0))
		r := recoverFile(t, overwritten(file, 62_000, sample.Random(9000, 1)), nil, data)
		if r.String() != "ULU" || len(r.data) != len(data) || !bytes.HasSuffix(r.data, data[2*65535:]) {
			t.Errorf("%s: %d of %d bytes, in %+v", name, len(r.data), len(data), r.stretches)
		}
	}
}

func TestRecoverErrors(t *testing.T) {
	data := sample.Text(60_000, 1)
	sound := shortBlocks(data, 3000)
	file, index := overwritten(sound, 9000, make([]byte, 500)), indexOf(sound, 16_000)
	for _, other := range [][]byte{indexOf(member(string(data)), 4096), index[1:], {}} {
		if r := recoverFile(t, file, other, data); !errors.Is(r.err, gzipx.ErrIndex) || len(r.stretches) > 0 {
			t.Errorf("a useless index: %v after %v", r.err, r)
		}
	}
	var out bytes.Buffer
	if err := gzipx.Recover(&out, bytes.NewReader(file), nil, gzipx.Options{MaxSize: 50_000}, nil); err != gzipx.ErrTooLarge || out.Len() != 50_000 {
		t.Errorf("over the limit: %v after %d bytes", err, out.Len())
	}
	_, closed := io.Pipe()
	if closed.Close(); gzipx.Recover(closed, bytes.NewReader(file), nil, gzipx.Options{}, nil) != io.ErrClosedPipe {
		t.Error("the destination's error is lost")
	}
	for _, indexed := range []bool{false, true} {
		for good := 0; ; good++ {
			reads := 0
			hook := func(int) error {
				if reads++; reads > good {
					return context.Canceled
				}
				return nil
			}
			var indexFile gzipx.SizedReaderAt
			if indexed {
				indexFile = hookedFile{bytes.NewReader(index), hook}
			}
			err := gzipx.Recover(io.Discard, hookedFile{bytes.NewReader(file), hook}, indexFile, gzipx.Options{}, nil)
			if reads <= good {
				break
			} else if err != context.Canceled {
				t.Fatalf("index %v, read %d fails: got %v", indexed, good, err)
			}
		}
	}
}

// TestRecoverAnArchive writes 64 KiB over a .tar.gz. Each file is longer than a
// window, and has no match in an earlier one.
func TestRecoverAnArchive(t *testing.T) {
	if testing.Short() {
		t.Skip("runs many programs")
	}
	const files, fileSize = 12, 120_000
	content := forgetful(files * fileSize)
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	for i := range files {
		must(0, w.WriteHeader(&tar.Header{Name: fmt.Sprint("f", i), Size: fileSize, Mode: 0o600}))
		must(w.Write(content[i*fileSize:][:fileSize]))
	}
	must(0, w.Close())
	data := archive.Bytes()
	for packer, file := range map[string][]byte{"gzip": run(t, data, "gzip", "-c"), "gzx": must(gzipx.Compress(nil, data, 6))} {
		for kind, damage := range damages(64 << 10) {
			t.Run(packer+"/"+kind, func(t *testing.T) {
				dir, damaged := t.TempDir(), overwritten(file, len(file)/5, damage)
				r := recoverFile(t, damaged, nil, data)

				in, out := filepath.Join(dir, "in.gz"), filepath.Join(dir, "theirs")
				must(0, os.WriteFile(in, damaged, 0o600))
				run(t, nil, "gzrecover", "-o", out, in)
				if ours, theirs := rightBytes(r.data, data), rightBytes(must(os.ReadFile(out)), data); ours < theirs || ours < len(data)/2 {
					t.Errorf("%d bytes of %d are right, and %d of gzrecover's", ours, len(data), theirs)
				}

				extract := exec.Command(testenv.Program(t, "tar"), "-xf", "-", "-C", dir)
				extract.Stdin = bytes.NewReader(r.data)
				_ = extract.Run() // it fails for what it skips
				for _, i := range []int{0, 1, 8, 9, 10, 11} {
					if got, _ := os.ReadFile(filepath.Join(dir, fmt.Sprint("f", i))); !bytes.Equal(got, content[i*fileSize:][:fileSize]) {
						t.Errorf("file %d is missing or wrong, after %+v", i, r.stretches)
					}
				}
			})
		}
	}
}
