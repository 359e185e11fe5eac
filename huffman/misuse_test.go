package huffman

import (
	"math"
	"strings"
	"testing"
)

func errorOf[T any](_ T, err error) error { return err }

func TestMisuseIsAnErrorThatNamesTheCause(t *testing.T) {
	var tree *Tree
	for _, c := range []struct {
		err   error
		cause string
	}{
		{errorOf(Count([]byte("a"), math.MaxInt)), "alphabet size"},
		{errorOf(Count([]byte("a"), maxAlphabet+1)), "above the maximum"},
		{errorOf(Decode[byte](nil, []byte{0}, 1)), "Decoder is nil"},
		{errorOf(Decode[byte](tree, []byte{0}, 1)), "*Tree is nil"},
		{errorOf(Decode[byte]((*Table)(nil), nil, 0)), "*Table is nil"},
		{errorOf(tree.Codes()), "*Tree is nil"},
		{(*Builder)(nil).Lengths(make([]uint8, 1), []uint64{1}, NoLimit), "*Builder is nil"},
		{errorOf(NewAdaptiveWriter(nil, Adaptive{2, 1})), "destination is nil"},
		{errorOf(NewAdaptiveReader(nil)), "source is nil"},
		{new(AdaptiveWriter).Close(), "no destination"},
		{(*AdaptiveWriter)(nil).WriteSymbol(0), "no destination"},
		{errorOf(new(AdaptiveReader).ReadSymbol()), "no source"},
		{errorOf((*AdaptiveReader)(nil).ReadSymbol()), "no source"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.cause) {
			t.Errorf("got %v, want an error with %q", c.err, c.cause)
		}
	}
	if tree.Root() != nil || tree.Merges() != nil || tree.Text(nil) != "" || tree.Graphviz(nil) != new(Tree).Graphviz(nil) {
		t.Error("a nil *Tree does not look like an empty one")
	}
}
