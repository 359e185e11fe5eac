package main

import (
	"bufio"
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"

	"github.com/gzx/gzx/internal/kernel"
)

// An order is what the tool asks of the copy of itself that runs under qemu.
type order struct {
	Job     string
	Kernels bool
	Samples []sample
}

// marker brackets the job in the trace.
//
//go:noinline
func marker() {}

func doTraced(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var o order
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&o); err != nil {
		return err
	}
	if !kernel.Enabled {
		return errors.New("this qemu cannot run the kernels")
	}
	kernel.Enabled = o.Kernels
	for i := range o.Samples {
		o.Samples[i].makeRoom()
	}
	runtime.LockOSThread()
	for _, j := range jobs {
		if j.name == o.Job {
			marker()
			defer marker()
			return j.do(o.Samples)
		}
	}
	return fmt.Errorf("no job %q", o.Job)
}

// trace has an order done under qemu, and calls visit for each run of instructions
// p.code[first:last+1] that the job executes, with the address that came next.
func (p *program) trace(qemu []string, o order, visit func(first, last int, next uint64)) error {
	var encoded bytes.Buffer
	path := p.path + ".order"
	if err := errors.Join(gob.NewEncoder(&encoded).Encode(o), os.WriteFile(path, encoded.Bytes(), 0o600)); err != nil {
		return err
	}
	cmd := exec.Command(qemu[0], append(qemu[1:], "-d", "exec,nochain", "-D", "/dev/stdout", p.path, "-traced", path)...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOGC=off", "GODEBUG=asyncpreemptoff=1"), os.Stderr
	// Not a pipe: qemu writes each line by itself, and each would wake the reader.
	log, err := os.Create(p.path + ".log")
	if err != nil {
		return err
	}
	defer log.Close()
	cmd.Stdout = log
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", qemu[0], err)
	}
	if _, err := log.Seek(0, io.SeekStart); err != nil {
		return err
	}
	return p.follow(log, visit)
}

// follow reads qemu's log, which has a line for each block that a thread enters:
//
//	Trace 0: 0x7f5bd0000100 [0000000001009331/000000000008a950/00000001/00000200] main.marker
func (p *program) follow(log io.Reader, visit func(first, last int, next uint64)) error {
	var thread []byte // that does the job
	first := 0
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		line := lines.Bytes()
		isMarker := bytes.HasSuffix(line, []byte("] main.marker"))
		started := thread != nil
		if !started && isMarker {
			thread = bytes.Clone(line[:bytes.IndexByte(line, ':')+1])
		}
		if thread == nil || !bytes.HasPrefix(line, thread) {
			continue
		}
		_, rest, _ := bytes.Cut(line, []byte("/"))
		field, _, _ := bytes.Cut(rest, []byte("/"))
		address, err := strconv.ParseUint(string(field), 16, 64)
		if err != nil {
			return fmt.Errorf("qemu's log has %q", line)
		}
		next, known := p.indexOf[address]
		if !known {
			continue // in the kernel's own pages, as for the time of day
		}
		if started {
			visit(first, p.blockEnd(first, next), address)
			if isMarker {
				return nil
			}
		}
		first = next
	}
	return errors.Join(lines.Err(), errors.New("qemu's log lacks the job's markers"))
}

// blockEnd returns the last instruction of the block at first, given that of the
// next. That is the first branch, unless qemu cut the block short.
func (p *program) blockEnd(first, next int) int {
	last := first
	for !p.code[last].endsBlock {
		last++
	}
	if first < next && next <= last && p.code[last].target != p.code[next].address {
		return next - 1
	}
	return last
}
