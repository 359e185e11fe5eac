package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// An instruction is one line of a program's disassembly.
type instruction struct {
	address, target uint64 // target is 0 unless it is a direct branch
	text            string // as llvm-mca takes it; empty for a call or a return
	function        string
	endsBlock       bool
	conditional     bool
}

// A program is its instructions, in order.
type program struct {
	path    string
	code    []instruction
	indexOf map[uint64]int // by address
}

var (
	functionLine    = regexp.MustCompile(`^[0-9a-f]+ <(.*)>:$`)
	instructionLine = regexp.MustCompile(`^ *([0-9a-f]+): *\t(\S+)\s*(.*?)\s*(<.*|// .*|# .*)?$`)
	lastAddress     = regexp.MustCompile(`(^|, )0x([0-9a-f]+)$`)

	// Mnemonics of both processors.
	call        = regexp.MustCompile(`^(callq?|retq?|bl|blr|syscall|svc)$`)
	jump        = regexp.MustCompile(`^(jmpq?|b|br)$`)
	conditional = regexp.MustCompile(`^(j[a-z]+|b\.[a-z]+|[ct]bn?z)$`)
)

// compile builds this tool for arch, and disassembles it.
func compile(arch, path string) (*program, error) {
	build := exec.Command("go", "build", "-o", path, "./internal/testkit/estimate")
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH="+arch, "CGO_ENABLED=0")
	if _, err := output(build); err != nil {
		return nil, err
	}
	listing, err := output(exec.Command("llvm-objdump-19", "-d", "--no-show-raw-insn", path))
	if err != nil {
		return nil, err
	}
	return parseListing(path, listing), nil
}

func parseListing(path, listing string) *program {
	p, function := &program{path: path, indexOf: map[uint64]int{}}, ""
	for line := range strings.SplitSeq(listing, "\n") {
		m := instructionLine.FindStringSubmatch(line)
		if m == nil {
			if m = functionLine.FindStringSubmatch(line); m != nil {
				function = m[1]
			}
			continue
		}
		mnemonic, operands := m[2], m[3]
		in := instruction{function: function}
		in.address, _ = strconv.ParseUint(m[1], 16, 64)
		isCall, isJump := call.MatchString(mnemonic), jump.MatchString(mnemonic)
		in.conditional = !isJump && conditional.MatchString(mnemonic)
		in.endsBlock = isCall || isJump || in.conditional
		if in.endsBlock || strings.HasPrefix(mnemonic, "adr") {
			if m := lastAddress.FindStringSubmatch(operands); m != nil {
				in.target, _ = strconv.ParseUint(m[2], 16, 64)
				operands = strings.TrimSuffix(operands, "0x"+m[2]) + "anywhere"
			}
		}
		if !isCall { // llvm-mca would charge a hundred cycles
			in.text = mnemonic + " " + operands
		}
		p.indexOf[in.address] = len(p.code)
		p.code = append(p.code, in)
	}
	return p
}

func output(cmd *exec.Cmd) (string, error) {
	var messages strings.Builder
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%.2000s", cmd.Args[0], err, messages.String())
	}
	return string(out), nil
}
