package huffman

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestTreeAgreesWithLengths(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		counts := anyCounts(64).Draw(t, "counts")
		tree := NewTree(counts)
		codes := must(tree.Codes())
		if got, want := lengthsOf(codes), must(Lengths(counts, NoLimit)); !slices.Equal(got, want) {
			t.Fatalf("depths %v, lengths %v", got, want)
		}
		if got, want := len(tree.Merges()), max(0, len(occurring(counts))-1); got != want {
			t.Fatalf("%d merges, want %d", got, want)
		}
		if again := must(must(TreeOf(codes)).Codes()); !slices.Equal(again, codes) {
			t.Fatalf("TreeOf turns %v into %v", codes, again)
		}
	})
}

func TestTreeTooDeepForCodes(t *testing.T) {
	if got := slices.Max(lengthsOf(must(NewTree(fibonacci(65)).Codes()))); got != MaxLength {
		t.Errorf("65 Fibonacci counts reach depth %d", got)
	}
	if _, err := NewTree(fibonacci(66)).Codes(); err == nil {
		t.Error("depth 65 was accepted")
	}
}

func TestDrawings(t *testing.T) {
	lone := NewTree([]uint64{0, 3})
	named := func(name string) func(int) string { return func(int) string { return name } }
	for _, c := range []struct{ got, want string }{
		{NewTree(nil).Text(nil), ""},
		{NewTree(nil).Graphviz(nil), "digraph huffman {\n\tordering=out;\n}\n"},
		{lone.Text(nil), "* (3)\n└0─ 1 (3) = 0\n"},
		{lone.Text(named("\x1b[2J\n")), "* (3)\n└0─ \"\\x1b[2J\\n\" (3) = 0\n"},
		{lone.Text(named("\x9b")), "* (3)\n└0─ \"\\x9b\" (3) = 0\n"},
		{lone.Text(named(" ")), "* (3)\n└0─ \" \" (3) = 0\n"},
		{fmt.Sprint(NewTree([]uint64{1, 1, 3}).Merges()), "[(#0:1 + #1:1 = 2) (2 + #2:3 = 5)]"},
		{fmt.Sprint(must(TreeOf([]Code{{1, 1}})).Root(), (*Node)(nil)), "(none + #0) none"},
		{must(TreeOf([]Code{{1, 1}})).Text(nil), "*\n└1─ 0 = 1\n"},
		{strings.Split(lone.Graphviz(named(`"\&`)), "\t")[3], `n0 [shape=box, label="\"\\&amp; (3)\n0"];` + "\n"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

// anyCodes are short enough to clash often.
var anyCodes = rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Code {
	length := rapid.Uint8Max(9).Draw(t, "length")
	return Code{rapid.Uint64Max(1<<length-1).Draw(t, "bits"), length}
}), 0, 8)

func TestPrefixCheckAgreesWithComparingAllPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		codes := anyCodes.Draw(t, "codes")
		clashes := map[PrefixError]bool{}
		for i, short := range codes {
			for j, long := range codes {
				if i != j && short.Len > 0 && strings.HasPrefix(long.String(), short.String()) {
					clashes[PrefixError{i, j, short, long}] = true
				}
			}
		}
		err := CheckPrefixFree(codes)
		if pair, ok := errors.AsType[*PrefixError](err); ok != (len(clashes) > 0) || ok && !clashes[*pair] {
			t.Fatalf("got %v, want one of %v", err, clashes)
		}
	})
}

func TestBadCodesAreRefusedEverywhere(t *testing.T) {
	for _, codes := range [][]Code{{{2, 1}}, {{1, 0}}, {{0, 65}}, {{0, 1}, {0, 1}}, {{1, 2}, {0, 1}}} {
		_, treeErr := TreeOf(codes)
		_, tableErr := NewTable(codes)
		_, _, encodeErr := Encode(codes, []byte{})
		if treeErr == nil || tableErr == nil || encodeErr == nil {
			t.Errorf("%#v: errors %v, %v, %v", codes, treeErr, tableErr, encodeErr)
		}
	}
}
