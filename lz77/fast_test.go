package lz77

import (
	"testing"

	"github.com/gzx/gzx/internal/sample"
)

func TestMatchGoesOnIntoTheNextLane(t *testing.T) {
	data := []byte("abcdefghij-" + "abcdefghij!")
	last, next := Match(4, 11), []Token{Literal('e'), Match(5, 11), Literal('!')}
	if rest := rejoin(&last, next, data, 15); last != Match(10, 11) || Format(rest) != "!" {
		t.Errorf("got %v and %s", last, Format(rest))
	}
}

func TestDearLiterals(t *testing.T) {
	const size = 100_000
	if hasDearLiterals(sample.Text(size, 1)) || !hasDearLiterals(sample.Random(size, 1)) {
		t.Error("want text's literals cheap, and those of noise dear")
	}
}
