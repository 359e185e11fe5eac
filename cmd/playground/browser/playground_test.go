package browser

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/input"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/testenv"
	"github.com/gzx/gzx/zlibx"
)

func TestOpensOnAGoodExample(t *testing.T) {
	p := open(t, "")
	p.want("#codes", "This block is dynamic")
	p.want("#overview .aside", "Match “", "Why this token?", "taken", "not the encoder's own reasoning")
	for _, name := range p.MustEval(`() => [...document.querySelectorAll("#examples option")].slice(1).map(o => o.value)`).Arr() {
		p.MustElement("#examples").MustSelect(name.Str())
		if broken := strings.Contains(name.Str(), "broken"); p.text("#results") == "" || broken != (p.text("#message") != "") {
			t.Errorf("%s: %q", name, p.text("#message"))
		}
	}
}

func TestTyping(t *testing.T) {
	p := open(t, "text=")
	p.want("#results", "There is no data to show")
	p.tabTo("#box")
	for i, letter := range "the cat sat" {
		p.press(input.Key(letter))
		p.want("#figures", fmt.Sprintf("bytes compressed %d ", len(output([]byte("the cat sat"[:i+1]), command(), "-n"))))
		p.want("#overview .text", strings.TrimSpace("the cat sat"[:i+1]))
	}
	p.want("#codes", "This block is fixed", "the code that the counts would give")
	p.choose("block", "dynamic")
	p.want("#codes", "This block is dynamic")

	p.tabTo("[name=mode]")
	p.press(input.ArrowRight)
	p.MustElement("#box").MustSelectAllText().MustInput("ABRACADABRA")
	p.want("#figures", "bits in all 23", "entropy 2.040", "Kraft sum 1")
	p.choose("input", "counts")
	p.MustElement("#box").MustSelectAllText().MustInput("1 1 2 3 5 8 13 21")
	p.choose("limit", 4)
	p.want("#figures", "bits in all 135")

	// The page is patched, not made anew: it must come out as a fresh one would.
	p.follow("text=")
	for _, text := range []string{"abcabcabc\nabc", "x\n\nabcabcabc\nabc 你好", "zzz", string(sample.Text(900, 1)), "a\nb"} {
		p.MustElement("#box").MustSelectAllText().MustInput(text)
		p.holds(fmt.Sprintf("patching gives %.20q", text), `() => {
			const markup = ask("overview").overviewHTML, shown = document.getElementById("overview"), fresh = shown.cloneNode();
			patch(shown, markup);
			fresh.innerHTML = markup;
			return shown.isEqualNode(fresh);
		}`)
	}
	p.MustElement("#edit").MustClick()
	p.want("#figures", "This is a gzip file")
	p.want("#overview .text", "a¶ b")

	p.follow("hex=")
	p.MustElement("#box").MustInput(fmt.Sprintf("% x", must(zlibx.Compress(nil, []byte("pasted"), 6))))
	p.want("#figures", "a zlib stream")
	p.want("#overview .text", "pasted")
}

func TestStepping(t *testing.T) {
	p := open(t, "text=ABRACADABRA&mode=huffman")
	p.tabTo("[name=view]")
	p.press(input.ArrowRight)
	p.tabTo("#slider")
	p.press(input.End)
	p.want("#sentence", "Another 'A' makes 5.")
	p.press(input.ArrowRight, input.ArrowRight)
	p.want("#sentence", "'C' (1) and 'D' (1)")
	p.press(input.ArrowLeft, input.ArrowLeft)
	p.want("#position", "11 of 11")
	p.press(input.PageDown, input.PageDown, input.PageDown, input.PageDown, input.ArrowRight, input.ArrowRight)
	p.want("#sentence", "10 is not a leaf yet")
	p.want("#scene .bytes .now", "0")
	p.holds("the path has three nodes", `() => document.querySelectorAll("#scene .lit").length === 3`)
	p.tabTo("#play")
	p.press(input.Enter)
	p.await("#scene .chips", "B 100")

	// With a mouse, from the first step of a file of two blocks to its last.
	member := must(gzipx.Compress(nil, []byte("a"), 6))
	p.follow(link("hex", fmt.Sprintf("%x%[1]x", member)))
	p.MustElement("[value=steps]").MustClick()
	p.MustElement("#stages [value=decode]").MustClick()
	p.MustElement("#next").MustClick()
	p.want("#position", "2 of")
	p.MustEval(`() => { for (let i = 0; i < 400; i++) document.getElementById("next").click() }`)
	p.want("#sentence", "ISIZE")
	p.holds("the second block is reached", `() => document.getElementById("block-number").value === "2"`)
}

// saved presses the button that saves the file.
func (p tab) saved() []byte {
	wait := chromium.Timeout(time.Minute).MustWaitDownload()
	p.MustElement("#save").MustClick()
	return wait()
}

func TestThePageWritesTheCommandsFile(t *testing.T) {
	data := append(sample.Text(30_000, 1), sample.Random(3000, 1)...)
	p := open(t, "")
	p.drop(write("data", data))
	p.await("#figures", "33,000")
	for _, c := range []struct {
		level           int
		strategy, block string
	}{{6, "", ""}, {0, "", ""}, {1, "", ""}, {9, "", ""}, {12, "", ""}, {6, "rle", ""}, {6, "huffman", ""}, {6, "fixed", ""}, {6, "", "dynamic"}} {
		p.choose("level", c.level)
		p.choose("strategy", c.strategy)
		p.choose("block", c.block)
		file := p.saved()
		if !bytes.Equal(output(file, testenv.Program(t, "gunzip")), data) {
			t.Errorf("%v: gunzip gives other data", c)
		}
		args := []string{"-n", fmt.Sprint("-", c.level)}
		if c.strategy != "" {
			args = append(args, "--strategy="+c.strategy)
		}
		if c.block == "" && !bytes.Equal(file, output(data, command(), args...)) {
			t.Errorf("%v: the command writes another file", c)
		}
	}
}

func zipOf(name, text string) []byte {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	must(io.WriteString(must(w.Create(name)), text))
	must(0, w.Close())
	return file.Bytes()
}

func TestDroppingFiles(t *testing.T) {
	text := sample.Text(20_000, 1)
	theirs := output(text, testenv.Program(t, "gzip"), "-n")
	var picture bytes.Buffer
	must(0, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 9, 9))))
	p := open(t, "")
	for what, file := range map[string][]byte{
		"a gzip file": theirs, "a zlib stream": must(zlibx.Compress(nil, text, 6)), "a PNG picture": picture.Bytes(), "a zip archive": zipOf("a", "b"),
	} {
		p.drop(write("file", file))
		p.await("#figures", what)
	}

	corrupt := bytes.Clone(theirs)
	corrupt[len(corrupt)-8] ^= 1
	p.drop(write("corrupt.gz", corrupt))
	p.await("#message", "but the data's CRC-32 is")
	p.drop(write("cut.gz", theirs[:500]))
	p.await("#message", "the input ends inside it")
	p.want("#overview .text", strings.Fields(string(text))[5])

	// A second file is compared with the first, and a match leads to a source in another part.
	ours := output(text, command(), "-n", "-12")
	p.drop(write("gnu.gz", theirs), write("gzx.gz", ours))
	p.await("#compare", "B saves "+words.Count(8*(len(theirs)-len(ours)), "bit"))
	p.drop(write("far.gz", must(gzipx.Compress(nil, append(append([]byte("0123456789"), text...), "0123456789"...), 9))))
	p.await("#compare-message", "different data from byte 0")
	p.MustElement("[value=overview]").MustClick()
	p.MustElementR("#overview .pager button", "Last").MustClick()
	p.want("#overview .detail", "“0123456789”: 10 bytes from 20,010 back")
	p.tabTo("#overview .text")
	p.press(input.Enter)
	p.want("#overview .pager", "Bytes 0 to")
	p.want("#overview .detail", "Literal “0”")
}

func TestTooMuchInput(t *testing.T) {
	p := open(t, "")
	p.drop(write("bomb.gz", bytes.Repeat(must(gzipx.Compress(nil, make([]byte, 8<<20), 6)), 100)))
	p.await("#message", "unpacks to more than 1 MiB")
	huge := write("huge", nil)
	must(0, os.Truncate(huge, 1<<30))
	p.drop(huge)
	p.await("#message", "larger than 1 MiB")
	p.MustElement("#close").MustClick()
	p.want("#overview .text", "the rain")
	p.drop(write("long", sample.Text(100_000, 1)))
	p.await("#status", "too long for a link")
}

func TestLinks(t *testing.T) {
	// A lecturer sets the page up, and a student opens its address.
	lecturer := open(t, "text=")
	lecturer.MustElement("#box").MustInput("50% & #1 +é\n50% & #1")
	lecturer.choose("level", 9)
	lecturer.MustElement("[value=steps]").MustClick()
	lecturer.MustElement("#stages [value=merge]").MustClick()
	lecturer.MustElement("#next").MustClick()
	for _, name := range []string{"a name.zip", "another.zip"} {
		lecturer.MustElement("#link").MustClick()
		lecturer.await("#status", "link")
		student := open(t, lecturer.MustEval(`() => location.hash.slice(1)`).Str())
		for _, part := range []string{"#figures", "#results", "#dropped"} {
			if got, want := student.text(part), lecturer.text(part); got != want {
				t.Errorf("%s is %q, and was %q", part, got, want)
			}
		}
		lecturer.MustActivate()
		lecturer.drop(write(name, zipOf("entry", "\xfb\xff\xfe hahahaha")))
		lecturer.await("#dropped", name)
	}

	p := lecturer
	p.follow("text=abc&level=99&view=pie&mode=x&strategy=x&block=x&step=-4&in=7&at=x")
	p.want("#figures", "as gzx -n -6 would")
	p.follow("file=*")
	p.want("#message", "link is damaged")

	tour := string(must(os.ReadFile(filepath.Join(root, "docs/tour.md"))))
	for _, step := range regexp.MustCompile(`\n## \d`).Split(tour, -1)[1:] {
		links := regexp.MustCompile(`\(\.\./playground\.html#([^)]*)\)`).FindAllStringSubmatch(step, -1)
		if len(links) == 0 {
			t.Errorf("no link in the tour's step%.30s", step)
		}
		for _, l := range links {
			p.follow(l[1])
			for name, values := range must(url.ParseQuery(l[1])) {
				p.holds(l[1]+" sets "+name, `(name, value) => (name === "text" ? state.typed : state.settings[name]) === value && loaded.ready`, name, values[0])
			}
		}
	}
}

func TestInputStaysText(t *testing.T) {
	const hostile = `"'></textarea></script></title><img src=x onerror=alert(1)><svg onload=alert(2)>&amp;`
	p := open(t, link("text", hostile))
	check := func(selector string) {
		t.Helper()
		p.await(selector, "<img")
		if p.text("#results") != "" {
			p.MustEval(`() => {
				for (const view of ["compare", "steps", "overview"]) {
					document.querySelector("[value=" + view + "]").click();
					for (const stage of document.querySelectorAll("#stages input")) {
						stage.click();
						document.getElementById("slider").value = 1e6;
						document.getElementById("slider").dispatchEvent(new Event("input"));
						window.intruder ||= document.querySelector("img, [onload], [onerror]");
					}
				}
			}`)
		}
		p.holds("no element came of the input", `() => !window.intruder && !document.querySelector("img, [onload], [onerror]")`)
	}
	check("#overview .text")
	p.MustElement("#box").MustInput(hostile)
	check("#overview .detail, #overview .text")

	var named bytes.Buffer
	w := gzipx.NewWriter(&named)
	w.Name = hostile
	must(0, w.Close())
	p.drop(write("<img src=x onerror=alert(3)>.gz", named.Bytes()))
	check("#dropped")
	p.want("#overview", "FNAME", "<img")
	archive := base64.URLEncoding.EncodeToString(zipOf(hostile, hostile))
	p.follow(link("file", archive, "name", hostile, "file2", archive, "name2", hostile, "stage", hostile, "level", hostile))
	check("#overview .text .entry")
	p.follow(link("counts", "<img/src=x> 1"))
	check("#message")
	p.follow(link("counts", "<img/src> 1, b 2"))
	check("#overview .tables")
	p.follow(link("hex", "<img/src=x>"))
	check("#message")
}
