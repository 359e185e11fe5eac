//go:build !purego && !race && !amd64.v2

package kernel_test

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
	"github.com/gzx/gzx/zlibx"
)

// checked lists what the processor check asks for, by qemu's names.
var checked = []string{"pni", "ssse3", "sse4.1", "sse4.2", "avx", "avx2", "bmi1", "bmi2", "popcnt", "abm"}

// roundTrips runs every kernel, or its twin, and returns a digest of the streams.
func roundTrips(t *testing.T) uint32 {
	data := append(sample.Mixed(12_000, 1), sample.Log(12_000, 1)...)
	digest := crc32.NewIEEE()
	for _, level := range []int{zlibx.HuffmanOnly, 1, 2, 3, 6, 9, 10} {
		stream, err := zlibx.Compress(nil, data, level)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := zlibx.Decompress(nil, stream, len(data)); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("level %d: wrong data, %v", level, err)
		}
		digest.Write(stream)
	}
	return digest.Sum32()
}

// On a processor with only the checked extensions, an instruction from any other
// faults or changes the bytes. On one that lacks any of them, the twins must run.
func TestCheckCoversEveryInstruction(t *testing.T) {
	const inQemu = "GZX_TEST_IN_QEMU"
	if os.Getenv(inQemu) != "" {
		fmt.Println("kernels", kernel.Enabled, roundTrips(t))
		return
	}
	if testing.Short() {
		t.Skip("starts qemu many times")
	}
	qemu, digest := testenv.Program(t, "qemu-x86_64-static"), roundTrips(t)
	run := func(processor string, wantKernels bool) {
		cmd := exec.Command(qemu, "-cpu", processor, os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), inQemu+"=1")
		out, err := cmd.CombinedOutput()
		if want := fmt.Sprintln("kernels", wantKernels, digest); err != nil || !strings.Contains(string(out), want) {
			t.Errorf("-cpu %s: %v; want %q in:\n%.1000s", processor, err, want, out)
		}
	}
	least := "qemu64,xsave=on," + strings.Join(checked, "=on,") + "=on"
	run(least, true)
	for _, extension := range checked {
		if extension != "sse4.1" { // with AVX2 but not that, no Go program runs under qemu
			run(strings.Replace(least, ","+extension+"=on", ","+extension+"=off", 1), false)
		}
	}
}
