package browser

import (
	"bytes"
	"slices"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/lz77"
)

func literals(text string) (tokens []lz77.Token) {
	for _, b := range []byte(text) {
		tokens = append(tokens, lz77.Literal(b))
	}
	return tokens
}

// explained opens the page that --explain=html makes of some tokens, in the fixed codes.
func explained(t *testing.T, tokens ...[]lz77.Token) tab {
	var stream bytes.Buffer
	must(0, deflate.NewBlockWriter(&stream).WriteBlock(slices.Concat(tokens...), deflate.Fixed, true))
	path := write("page.html", output(stream.Bytes(), command(), "--explain=html", "--format=raw"))
	p := blank(t)
	p.MustNavigate("file://" + path).MustWaitLoad()
	return p
}

func TestMapDescribesWholeCharacters(t *testing.T) {
	p := explained(t, literals("你\x01ïabcdef"), []lz77.Token{lz77.Match(4, 5)}, literals("\xe4"), []lz77.Token{lz77.Match(3, 16)}, literals("<img> مرحبا"))
	point := func(i int) { p.MustElements(".text span")[i].MustHover() }
	point(0)
	p.want(".detail", "“你” is 3 bytes, in 27 bits", "Byte e4, a literal: 9 bits", "Byte bd", "Byte a0")
	point(1)
	p.want(".detail", "in 8 bits", "Byte 01 in hex")
	point(2)
	p.want(".detail", "“ï” is 2 bytes, in 18 bits")
	point(9)
	p.want(".detail", "Match “bcde”: 4 bytes from 5 back, in 13 bits", "Length codeword 0000010", "Distance codeword 00100, extra bits 0")
	p.holds("a box is drawn round bcde", `() => {
		const box = document.querySelector(".source").getBoundingClientRect(), cells = document.querySelectorAll(".text span");
		return Math.abs(box.left - cells[4].getBoundingClientRect().left) < 1 && Math.abs(box.right - cells[7].getBoundingClientRect().right) < 1;
	}`)
	point(10) // the match takes 7 + 5 + 2 bits for three bytes
	p.want(".detail", "“你” is 3 bytes, in 18.3 bits", "Bytes bd a0, in a match of 3 bytes from 16 back: 9.3 bits of its 14")
	p.want(".text", "<img> مرحبا")
}

func TestMapByKeyboard(t *testing.T) {
	for _, width := range []int{390, 1280} {
		p := explained(t, literals("source\n"), literals(string(sample.Text(6000, 1))), []lz77.Token{lz77.Match(6, 6007)})
		p.look(width, "dark")
		const inView = `() => {
			const cell = document.querySelector(".chosen"), box = cell.getClientRects()[0];
			return document.elementFromPoint(box.left + 2, box.top + box.height / 2) === cell;
		}`
		const layout = `() => [".text", "#codes"].map(s => document.querySelector(s)).map(e => e.offsetTop + "+" + e.offsetHeight).join()`
		before := p.MustEval(layout).Str()
		p.tabTo(".text")
		p.press(input.ArrowRight)
		p.want(".detail", "Literal “o”")
		p.press(input.ArrowDown, input.ArrowUp, input.ArrowLeft)
		p.want(".detail", "Literal “s”")
		p.press(input.End)
		p.want(".detail", "6 bytes from 6,007 back")
		p.holds("the match is in view", inView)
		p.press(input.Enter)
		p.want(".detail", "Literal “s”")
		p.holds("its source is in view", inView)
		p.press(input.Backspace)
		p.want(".detail", "Match “source”")
		if after := p.MustEval(layout).Str(); after != before {
			t.Errorf("the page moved from %s to %s", before, after)
		}
		p.press(input.Tab, input.Tab, input.Tab)
		p.holds("the whole text is one stop", `() => document.activeElement.matches("summary")`)
	}
}
