package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const listing = `
0000000000001000 <main.marker>:
    1000:      	ret

0000000000001004 <main.loop>:
    1004:      	mov	x0, #0x2                // =2
    1008:      	adrp	x1, 0x9000 <table>
    100c:      	subs	x0, x0, #0x1
    1010:      	b.ne	0x100c <main.loop+0x8>
    1014:      	bl	0x1000 <main.marker>
`

func TestFollowRecoversEveryInstruction(t *testing.T) {
	var log strings.Builder
	enter := func(thread int, address uint64, function string) {
		fmt.Fprintf(&log, "Trace %d: 0x7f00 [0000/%016x/0001/0200] %s\n", thread, address, function)
	}
	enter(0, 0x1004, "main.loop") // before the job
	enter(0, 0x1000, "main.marker")
	enter(0, 0x1004, "main.loop")
	enter(1, 0x1014, "main.loop") // another thread
	enter(0, 0x1008, "main.loop") // a block cut short
	enter(0, 0x100c, "main.loop") // back into the same block
	enter(0, 0x1014, "main.loop")
	p := parseListing("", listing)
	if p.follow(strings.NewReader(log.String()), func(int, int, uint64) {}) == nil {
		t.Error("a log that ends inside the job was accepted")
	}
	enter(0, 0x1000, "main.marker")

	var got []string
	err := p.follow(strings.NewReader(log.String()), func(first, last int, _ uint64) {
		for _, in := range p.code[first : last+1] {
			got = append(got, in.text)
		}
	})
	const subs, branch = "subs x0, x0, #0x1", "b.ne anywhere"
	if want := []string{"", "mov x0, #0x2", "adrp x1, anywhere", subs, branch, subs, branch, ""}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func TestPredictorLearnsALoopButNotACoin(t *testing.T) {
	const n = 10_000
	var forLoop, forCoin predictor
	loop, coin, rng := 0, 0, rand.NewPCG(1, 1951)
	for i := range n {
		loop += count(forLoop.misses(0x1010, i%12 != 0))
		coin += count(forCoin.misses(0x1010, rng.Uint64()%2 == 0))
	}
	if loop > n/100 || coin < n*45/100 {
		t.Errorf("of %d branches it missed %d in a loop, and %d at random", n, loop, coin)
	}
}

func TestEveryJobRuns(t *testing.T) {
	samples, _, err := prepare([][]byte{[]byte(listing)})
	if err != nil {
		t.Fatal(err)
	}
	for _, j := range jobs {
		if err := j.do(samples); err != nil {
			t.Error(err)
		}
	}
}
