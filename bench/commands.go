package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A command is one program at one setting, and its best run so far.
type command struct {
	result
	args    []string
	check   checker
	peakKiB int // the most in any round
}

// commands times whole programs on all the files joined into one, with two
// workers where they take any. Output goes to the null device, except in a
// first round that checks it and is not timed.
func (b *bench) commands() error {
	folder, err := os.MkdirTemp("", "gzx-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	var plain []byte
	for _, f := range b.files {
		plain = append(plain, f.data...)
	}
	commands, err := b.prepareCommands(folder, plain)
	if err != nil {
		return err
	}
	for round := range b.rounds + 1 {
		for _, c := range commands {
			if round == 0 {
				err = c.verify(plain)
			} else {
				err = c.measure(filepath.Join(folder, "peak"))
			}
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}

	var rows [][]string
	for _, c := range commands {
		b.results["commands"] = append(b.results["commands"], c.result)
		rows = append(rows, slices.Concat([]string{c.name}, encoderCells(c.score), []string{fmt.Sprintf("%.1f", float64(c.peakKiB)/1024)}))
	}
	b.printTable("Commands on two cores", append(encoderHeader("command"), "peak MiB"), rows)
	if runtime.NumCPU() < 2 {
		fmt.Fprint(b.out, "\nOnly one core was available.\n")
	}
	return nil
}

// prepareCommands puts the input and gzx in folder, and lists the command lines.
func (b *bench) prepareCommands(folder string, plain []byte) (commands []*command, err error) {
	packed, err := gnuGzip(plain, 6)
	if err != nil {
		return nil, fmt.Errorf("gzip: %w", err)
	}
	plainPath, packedPath, blocksPath := filepath.Join(folder, "plain"), filepath.Join(folder, "packed.gz"), filepath.Join(folder, "blocks.gz")
	if err := errors.Join(os.WriteFile(plainPath, plain, 0o666), os.WriteFile(packedPath, packed, 0o666)); err != nil {
		return nil, err
	}
	gzx := b.command
	for _, line := range []struct{ name, args, input string }{
		{"gzx -1", "gzx -1 -p2", plainPath},
		{"gzx -6", "gzx -6 -p2", plainPath},
		{"gzx -9", "gzx -9 -p2", plainPath},
		{"gzx -10", "gzx -10 -p2", plainPath},
		{"gzx -11", "gzx -11 -p2", plainPath},
		{"gzx -12", "gzx -12 -p2", plainPath},
		{"pigz -6", "pigz -6 -p2", plainPath},
		{"gzx -d", "gzx -d -p2", packedPath},
		{"igzip -d", "igzip -d", packedPath},
		{"pigz -d", "pigz -d -p2", packedPath},
		{"gzip -d", "gzip -d", packedPath},
		{"gzx --format=bgzf", "gzx --format=bgzf -p2", plainPath},
		{"bgzip", "bgzip -@2", plainPath},
		{"gzx -d, BGZF", "gzx -d -p2", blocksPath},
		{"bgzip -d", "bgzip -d -@2", blocksPath},
	} {
		if !b.codecs.MatchString(line.name) {
			continue
		}
		c := &command{args: append(strings.Fields(line.args), "-c", line.input), check: checkDecoded}
		c.name, c.plain = line.name, int64(len(plain))
		switch line.input {
		case plainPath:
			c.check = checkGzipped
		case blocksPath:
			var blocks bytes.Buffer
			if err := errors.Join(execute(&blocks, "bgzip", "-@2", "-c", plainPath), os.WriteFile(blocksPath, blocks.Bytes(), 0o666)); err != nil {
				return nil, fmt.Errorf("bgzip: %w", err)
			}
		}
		if c.args[0] == "gzx" {
			if gzx == "" {
				if gzx, err = buildGzx(folder); err != nil {
					return nil, err
				}
			}
			c.args[0] = gzx
		}
		commands = append(commands, c)
	}
	return commands, nil
}

// buildGzx builds the command in its own module, as a user would.
func buildGzx(folder string) (string, error) {
	var root bytes.Buffer
	if err := execute(&root, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/gzx/gzx"); err != nil {
		return "", fmt.Errorf("finding gzx's source (run from bench/, or give -gzx): %w", err)
	}
	path, err := filepath.Abs(filepath.Join(folder, "gzx"))
	if err != nil {
		return "", err
	}
	return path, execute(nil, "go", "build", "-C", strings.TrimSpace(root.String()), "-tags", buildSetting("-tags"), "-o", path, "./cmd/gzx")
}

func (c *command) verify(plain []byte) error {
	var output bytes.Buffer
	if err := execute(&output, c.args...); err != nil {
		return err
	}
	c.output = int64(output.Len())
	return c.check(output.Bytes(), plain)
}

// measure runs the command once. GNU time takes its peak memory, because Linux
// would count this large process's own peak towards a direct child's.
func (c *command) measure(reportPath string) error {
	start := time.Now()
	if err := execute(nil, append([]string{"time", "-f", "%M", "-o", reportPath}, c.args...)...); err != nil {
		return err
	}
	if elapsed := time.Since(start); c.time == 0 || elapsed < c.time {
		c.time = elapsed
	}
	report, err := os.ReadFile(reportPath)
	if err != nil {
		return err
	}
	peak, err := strconv.Atoi(strings.TrimSpace(string(report)))
	c.peakKiB = max(c.peakKiB, peak)
	return err
}

// execute runs a program, with its output going to the null device if out is nil.
func execute(out io.Writer, args ...string) error {
	program := exec.Command(args[0], args[1:]...)
	program.Stdout, program.Stderr = out, os.Stderr
	return program.Run()
}
