package explain

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/sample"
	"github.com/gzx/gzx/internal/streamgen"
	"github.com/gzx/gzx/internal/testenv"
	"github.com/gzx/gzx/lz77"
	"github.com/gzx/gzx/zlibx"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func explain(t *testing.T, input []byte, cfg Config) string {
	t.Helper()
	var out strings.Builder
	if err := Run(&out, bytes.NewReader(input), cfg); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func wantContains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(strings.Join(strings.Fields(got), " "), want) {
			t.Errorf("no %q in:\n%.3000s", want, got)
		}
	}
}

// haha is "hahahahahaha" as a fixed block: two literals of 8 bits, a length of 7
// and a distance of 5, between 3 bits of header and 7 that end the block.
var haha = []byte{0xcb, 0x48, 0x44, 0x40, 0x00}

func TestViewsOfAKnownStream(t *testing.T) {
	for view, wants := range map[string][]string{
		// Three symbols, once each, have 3 log2(3) = 4.75 bits of entropy.
		"summary": {"1 fixed 12 | 10 16 7 5 38 | 5 | 136 38", "12 bytes of data in 5 bytes", "wrapping 2 bits"},
		"tokens":  {"0.3 8 10011000 literal 'h'", `3.2 5 00001 distance from 2 back (symbol 1): "hahahahaha"`},
		"codes":   {"97 'a' 1 2.00 8 10010001", "264 len 10 1 2.00 7 0001000", "#1 'a' (1) + 'h' (1) = 2"},
		"heat":    {"hahahahahaha ##::::::::::"},
		"json":    {`{"type":"field","bit":19,"bits":7,"field":"length","raw":"0001000","symbol":264,"value":10,`, `"file_bits":40`},
	} {
		wantContains(t, explain(t, haha, Config{View: view, Format: "raw"}), wants...)
	}
}

func TestCodesOfADynamicBlock(t *testing.T) {
	var tokens []lz77.Token
	for _, b := range []byte("ABRACADABRA") {
		tokens = append(tokens, lz77.Literal(b))
	}
	var stream bytes.Buffer
	must(0, deflate.NewBlockWriter(&stream).WriteBlock(tokens, deflate.Dynamic, true))
	wantContains(t, explain(t, stream.Bytes(), Config{View: "codes", Format: "raw"}),
		"65 'A' 5 1.26 1 0", "The run-length table", `'\x00', and 64 more 18 0`, "#1 'C' (1) + 'D' (1) = 2")
}

func TestPlainInputIsCompressedAsAsked(t *testing.T) {
	text := sample.Text(5000, 1)
	wantContains(t, explain(t, text, Config{Level: 0}), "1 stored 5,000")
	wantContains(t, explain(t, text, Config{Level: 6, Strategy: deflate.StrategyFixed}), "1 fixed 5,000")
	wantContains(t, explain(t, text, Config{Level: 9}), "in "+grouped(int64(len(must(gzipx.Compress(nil, text, 9)))))+" bytes")
	wantContains(t, explain(t, nil, Config{Level: 6}), "0 bytes of data in 20 bytes")
}

// wantTiles checks that the JSON fields cover a file, and that the totals agree.
func wantTiles(t *testing.T, file []byte, format string) {
	t.Helper()
	var next, total int64
	for line := range strings.Lines(explain(t, file, Config{View: "json", Format: format})) {
		var object struct {
			Type      string
			Bit, Bits *int64
			File      int64 `json:"file_bits"`
			spending
		}
		must(0, json.Unmarshal([]byte(line), &object))
		switch {
		case (object.Type == "field") != (object.Bits != nil), object.Bits != nil && (*object.Bit != next || *object.Bits <= 0):
			t.Fatalf("at bit %d: %s", next, line)
		case object.Bits != nil:
			next += *object.Bits
		case object.Entropy > float64(object.tokenBits())+1e-6 || math.IsNaN(object.Entropy):
			t.Fatalf("a code beats entropy: %s", line)
		}
		total = object.File
	}
	if next != 8*int64(len(file)) || total != next {
		t.Errorf("fields cover %d bits and the total is %d, of %d", next, total, 8*len(file))
	}
}

func TestJSONTilesTheFile(t *testing.T) {
	data := slices.Concat(sample.Log(70_000, 1), sample.Random(3000, 2))
	ours := must(gzipx.Compress(nil, data, 6))
	unusual, _ := streamgen.Generate(1, 20_000)
	wantTiles(t, slices.Concat(ours, must(gzipx.Compress(nil, data[:200], 0)), make([]byte, 70)), "")
	wantTiles(t, must(zlibx.Compress(nil, data[:5000], 1)), "zlib")
	wantTiles(t, unusual, "raw")

	path := filepath.Join(t.TempDir(), "data")
	must(0, os.WriteFile(path, data, 0o600))
	for _, program := range []string{"gzip", "pigz", "igzip", "bgzip"} {
		t.Run(program, func(t *testing.T) {
			wantTiles(t, must(exec.Command(testenv.Program(t, program), "-c", path).Output()), "")
		})
	}
}

// Each of our blocks is the cheapest type, and so must cost what its price says.
func TestPricesMatchWhatWasSpent(t *testing.T) {
	var a account
	types := map[deflate.BlockType]bool{}
	file := must(gzipx.Compress(must(gzipx.Compress(nil, []byte("short"), 6)), slices.Concat(sample.Text(30_000, 1), sample.Random(30_000, 1)), 6))
	for f, err := range inspect.Fields(bytes.NewReader(file), inspect.Gzip, nil) {
		if must(0, err); a.add(&f) {
			b := a.closeBlock()
			if types[b.Type] = true; b.bits() != min(b.Stored, b.Fixed, b.Dynamic) {
				t.Errorf("block %d: %+v", b.Number, b.spending)
			}
		}
	}
	if len(types) != 3 {
		t.Errorf("only these types occurred: %v", types)
	}
}

const hostile = "\x1b[2J\x1b]0;x\a\u009b31m\x9b\r\b\x7f\u202e</script><img src=x onerror=\"document.title='owned'\">&amp; 名前 😀\n"

func hostileFile() []byte {
	var file bytes.Buffer
	w := gzipx.NewWriter(&file)
	w.SetRawName([]byte(hostile))
	w.Comment, w.Extra = w.Name, []byte(hostile)
	must(io.WriteString(w, hostile+hostile))
	must(0, w.Close())
	return file.Bytes()
}

func TestInputBytesStayText(t *testing.T) {
	for _, view := range Views() {
		for _, color := range []bool{false, true} {
			got := explain(t, hostileFile(), Config{View: view, Name: hostile, Color: color})
			if color && view == "heat" {
				wantContains(t, got, heatLevels[7].ansi)
				got = strings.ReplaceAll(got, ansiReset, "")
				for _, level := range heatLevels {
					got = strings.ReplaceAll(got, level.ansi, "")
				}
			}
			if i := strings.IndexFunc(got, func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Cf) }); i >= 0 || !utf8.ValidString(got) {
				t.Errorf("%s: a control character at %d, or not UTF-8", view, i)
			}
			if view == "html" && (strings.Contains(got, "<img") || strings.Count(got, "</script>") != 1) {
				t.Error("markup got through")
			}
		}
	}
}

func TestCorruptInputIsShownUpToTheFault(t *testing.T) {
	tooFar := []byte{0xcb, 0x48, 0x44, 0x20, 0x00}
	for _, view := range Views() {
		var out strings.Builder
		err := Run(&out, bytes.NewReader(tooFar), Config{View: view, Format: "raw"})
		if e := new(inspect.Error); !errors.As(err, &e) || e.Bit != 26 {
			t.Errorf("%s: %v", view, err)
		}
		wantContains(t, out.String(), "distance reaches back before the start of the data", "3.2.3")
	}

	// No damage may make a view panic, and a cut is always noticed.
	file := must(gzipx.Compress(nil, sample.Text(250, 1), 6))
	for at := 2; at < len(file); at++ {
		damaged := bytes.Clone(file)
		damaged[at] ^= 1 << (at % 8)
		for _, view := range Views() {
			_ = Run(io.Discard, bytes.NewReader(damaged), Config{View: view})
			if err := Run(io.Discard, bytes.NewReader(file[:at]), Config{View: view}); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("%s, %d bytes: %v", view, at, err)
			}
		}
	}
}

func TestStopsWhenTheOutputFails(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	in := bytes.NewReader(must(gzipx.Compress(nil, sample.Text(300_000, 1), 1)))
	if err := Run(w, in, Config{View: "tokens"}); err != io.ErrClosedPipe || in.Len() == 0 {
		t.Errorf("%v, with %d bytes unread", err, in.Len())
	}
}

func TestPageSaysWhenItCuts(t *testing.T) {
	wantContains(t, explain(t, sample.Text(100_000, 1), Config{View: "html", Level: 1}),
		"<dd>100,000</dd>", "The map shows at most 32 KiB", "of 100,000 bytes")
}

// probe points at the first match and then focuses the last, as a user would, and
// leaves what the page showed where --dump-dom prints it.
const probe = `<script>
const matches = document.querySelectorAll("#text [tabindex]"), seen = [];
const note = () => seen.push(document.getElementById("detail").textContent + " boxes=" + document.querySelectorAll(".source").length);
matches[0].dispatchEvent(new MouseEvent("mouseover", {bubbles: true}));
note();
matches[matches.length - 1].focus();
matches[matches.length - 1].dispatchEvent(new FocusEvent("focusin", {bubbles: true}));
note();
document.body.textContent = "RESULT " + seen.join(" THEN ") + " focus=" + (document.activeElement === matches[matches.length - 1]) +
	" images=" + document.images.length + " leaves=" + document.querySelectorAll(".tree circle").length +
	" requests=" + performance.getEntriesByType("resource").length + " title=" + document.title;
</script>`

func TestPageInABrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a browser")
	}
	var tokens []lz77.Token
	for _, b := range []byte(hostile + "abcdef") {
		tokens = append(tokens, lz77.Literal(b))
	}
	var stream bytes.Buffer
	tokens = append(tokens, lz77.Match(4, 5), lz77.Literal('!'), lz77.Match(11, 23))
	must(0, deflate.NewBlockWriter(&stream).WriteBlock(tokens, deflate.Fixed, true))

	folder := t.TempDir()
	path := filepath.Join(folder, "page.html")
	must(0, os.WriteFile(path, []byte(explain(t, stream.Bytes(), Config{View: "html", Format: "raw", Name: "<b>"})+probe), 0o600))
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	dom := string(must(exec.Command(testenv.Program(t, "chromium"), append(args, "file://"+path)...).Output()))
	_, result, _ := strings.Cut(dom, "RESULT")
	wantContains(t, result,
		"Match: 4 bytes from 5 back, “bcde”, in 13 bits", "length codeword0000010distance codeword00100extra bits0 boxes=1 THEN",
		"Match: 11 bytes from 23 back, “名 前 😀 ”", "focus=true images=0", "requests=0 title=&lt;b&gt;, explained")
	if strings.Contains(result, "leaves=0") {
		t.Error("no tree was drawn")
	}
}

func BenchmarkSummary(b *testing.B) {
	var file []byte
	for _, path := range must(filepath.Glob(filepath.Join(testenv.Shared(b, "corpus"), "*.gz"))) {
		file = append(file, must(os.ReadFile(path))...)
	}
	b.Run("summary", func(b *testing.B) {
		for b.Loop() {
			must(0, Run(io.Discard, bytes.NewReader(file), Config{}))
		}
	})
	b.Run("gzip -t", func(b *testing.B) {
		for b.Loop() {
			cmd := exec.Command(testenv.Program(b, "gzip"), "-t")
			cmd.Stdin = bytes.NewReader(file)
			must(0, cmd.Run())
		}
	})
}

func TestTheFlagOffersEveryView(t *testing.T) {
	wantContains(t, options.Help("gzx"), Views()[0]+" (default), "+strings.Join(Views()[1:], ", "))
}
