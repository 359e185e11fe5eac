package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// A core is one of LLVM's models of a processor.
type core struct {
	name    string
	width   int // of the decoder, which LLVM 19 overstates for Arm's cores
	penalty int // cycles for a wrong guess, as the model has it
}

var targets = map[string]struct {
	triple string
	qemu   []string
	cores  []core
}{
	"arm64": {"aarch64", []string{"qemu-aarch64-static", "-cpu", "cortex-a72"}, []core{{"neoverse-n1", 4, 11}, {"neoverse-v2", 6, 10}}},
	// qemu takes each byte of a string instruction for a block.
	"amd64": {"x86_64", []string{"qemu-x86_64-static", "-cpu", "max,erms=off,fsrm=off"}, []core{{"znver5", 8, 18}}},
}

// llvm-mca is too slow for a whole trace, and gets windows of it, picked at random.
const windowCount, windowSize = 96, 1000

// A tally is what one part of a job executed.
type tally struct {
	instructions, missed int
	branches             map[uint64]*[2]int // by address: how often not taken, and taken

	windows [][]string
	window  []string // being filled
	filled  int
	rng     *rand.Rand
}

func (t *tally) add(code []instruction, taken, missed bool) {
	t.instructions += len(code)
	if last := &code[len(code)-1]; last.conditional {
		if t.branches[last.address] == nil {
			t.branches[last.address] = new([2]int)
		}
		t.branches[last.address][count(taken)]++
		t.missed += count(missed)
	}
	for i := range code {
		t.window = append(t.window, code[i].text)
	}
	if len(t.window) >= windowSize {
		// Every window has the same chance to be kept.
		if t.filled++; len(t.windows) < windowCount {
			t.windows, t.window = append(t.windows, t.window), nil
		} else if i := t.rng.IntN(t.filled); i < windowCount {
			t.windows[i], t.window = t.window, t.windows[i]
		}
		t.window = t.window[:0]
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// dataDependent counts the runs of the branches that go each way at least once in 32.
func (t *tally) dataDependent() (n int) {
	for _, ways := range t.branches {
		if runs := ways[0] + ways[1]; 32*min(ways[0], ways[1]) >= runs {
			n += runs
		}
	}
	return n
}

var totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)

// cycles returns what t's instructions take on c, wrong guesses included.
func (t *tally) cycles(triple string, c core) (float64, error) {
	var source strings.Builder
	sampled := 0
	for _, window := range t.windows {
		source.WriteString(strings.Join(window, "\n") + "\n")
		sampled += len(window)
	}
	if sampled == 0 {
		return 0, errors.New("too few instructions ran: is the input tiny, or was a function renamed?")
	}
	cmd := exec.Command("llvm-mca-19", "-mtriple="+triple, "-mcpu="+c.name, "-dispatch="+strconv.Itoa(c.width), "-iterations=1",
		"-all-views=false", "-summary-view", "-skip-unsupported-instructions=any")
	cmd.Stdin = strings.NewReader(source.String())
	report, err := output(cmd)
	m := totalCycles.FindStringSubmatch(report)
	if m == nil {
		return 0, errors.Join(err, errors.New("llvm-mca gave no count of cycles"))
	}
	cycles, err := strconv.ParseFloat(m[1], 64)
	return cycles/float64(sampled)*float64(t.instructions) + float64(t.missed*c.penalty), err
}

// tallyParts traces an order, and returns a tally for each part.
func (p *program) tallyParts(qemu []string, o order, parts []part) ([]*tally, error) {
	var tallies []*tally
	for range parts {
		tallies = append(tallies, &tally{branches: map[uint64]*[2]int{}, rng: rand.New(rand.NewPCG(1, 1951))})
	}
	byFunction, guesser := map[string][]*tally{}, new(predictor)
	var current []*tally
	return tallies, p.trace(qemu, o, func(first, last int, next uint64) {
		end := &p.code[last]
		taken := next == end.target
		missed := end.conditional && guesser.misses(end.address, taken)
		own, known := byFunction[end.function]
		if !known {
			for i, part := range parts {
				if part.functions.MatchString(end.function) && !helpers.MatchString(end.function) {
					own = append(own, tallies[i])
				}
			}
			byFunction[end.function] = own
		}
		if own != nil {
			current = own
		}
		for _, t := range current {
			t.add(p.code[first:last+1], taken, missed)
		}
	})
}

// estimate prints a row for each job and each of its parts.
func estimate(arch string, jobs []job, files [][]byte) error {
	target, ok := targets[arch]
	if !ok {
		return fmt.Errorf("there are no kernels for %q", arch)
	}
	for i, data := range files {
		files[i] = data[max(0, len(data)-*piece)/2:][:min(len(data), *piece)]
	}
	samples, size, err := prepare(files)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "estimate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	p, err := compile(arch, filepath.Join(folder, "traced"))
	if err != nil {
		return err
	}

	fmt.Print("| per byte: kernels / twins | instructions | data-dependent branches | wrong guesses |")
	for _, c := range target.cores {
		fmt.Printf(" cycles, %s | gain |", c.name)
	}
	fmt.Println("\n| --- |" + strings.Repeat(" ---: |", 3+2*len(target.cores)))
	perByte := func(with, without float64) {
		fmt.Printf(" %.3g / %.3g |", float64(int(1000*with/float64(size)))/1000, float64(int(1000*without/float64(size)))/1000)
	}
	for _, j := range jobs {
		parts := append([]part{{"**" + j.name + "**", regexp.MustCompile("")}}, j.parts...)
		kernels, err := p.tallyParts(target.qemu, order{j.name, true, samples}, parts)
		if err != nil {
			return err
		}
		twins, err := p.tallyParts(target.qemu, order{j.name, false, samples}, parts)
		if err != nil {
			return err
		}
		for i, part := range parts {
			k, t := kernels[i], twins[i]
			fmt.Printf("| %s |", part.name)
			perByte(float64(k.instructions), float64(t.instructions))
			perByte(float64(k.dataDependent()), float64(t.dataDependent()))
			perByte(float64(k.missed), float64(t.missed))
			for _, c := range target.cores {
				with, kernelErr := k.cycles(target.triple, c)
				without, twinErr := t.cycles(target.triple, c)
				if err := errors.Join(kernelErr, twinErr); err != nil {
					return fmt.Errorf("%s, %s: %w", j.name, part.name, err)
				}
				perByte(with, without)
				fmt.Printf(" %.2f |", without/with)
			}
			fmt.Println()
		}
	}
	return nil
}
