package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A zopfliRun is what is saved of zopfli's work on one file, since that takes
// longer than everything else together.
type zopfliRun struct {
	Size int64
	Time time.Duration // of the processor, which leaves out any waiting
}

func defaultCache() string {
	folder, err := os.UserCacheDir()
	if err != nil {
		folder = os.TempDir()
	}
	return filepath.Join(folder, "gzx-bench")
}

// zopfliResult returns zopfli's result, if it can be had for every file, and a
// note that says where it came from.
func (b *bench) zopfliResult() (results []result, note string, err error) {
	total := result{score: score{name: "zopfli"}}
	if !b.codecs.MatchString(total.name) {
		return nil, "", nil
	}
	for _, f := range b.files {
		path := filepath.Join(b.cache, fmt.Sprintf("zopfli-%x.json", sha256.Sum256(f.data)))
		run, saved := loadZopfliRun(path)
		switch {
		case saved:
			note = "\nzopfli's figures were saved by an earlier run; empty the -cache folder to take them again.\n"
		case !b.zopfli:
			return nil, "\nzopfli is left out; -zopfli runs it.\n", nil
		default:
			if run, err = runZopfli(f.data); err == nil {
				err = run.save(path)
			}
			if err != nil {
				return nil, "", fmt.Errorf("zopfli on %s: %w", f.name, err)
			}
		}
		total.add(score{f.name, int64(len(f.data)), run.Size, run.Time})
	}
	return []result{total}, note, nil
}

func runZopfli(data []byte) (zopfliRun, error) {
	folder, err := os.MkdirTemp("", "gzx-bench")
	if err != nil {
		return zopfliRun{}, err
	}
	defer os.RemoveAll(folder)
	input := filepath.Join(folder, "input")
	if err := os.WriteFile(input, data, 0o666); err != nil {
		return zopfliRun{}, err
	}
	command := exec.Command("zopfli", "--deflate", "-c", input)
	stream, err := command.Output()
	if err != nil {
		return zopfliRun{}, err
	}
	state := command.ProcessState
	return zopfliRun{int64(len(stream)), state.UserTime() + state.SystemTime()}, checkEncoded()(stream, data)
}

func loadZopfliRun(path string) (run zopfliRun, ok bool) {
	text, err := os.ReadFile(path)
	ok = err == nil && json.Unmarshal(text, &run) == nil && run.Size > 0 && run.Time > 0
	return run, ok
}

func (r zopfliRun) save(path string) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o666)
}
