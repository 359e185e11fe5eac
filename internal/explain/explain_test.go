package explain

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/streamgen"
	"github.com/gzx/gzx/internal/testkit/testenv"
	"github.com/gzx/gzx/lz77"
	"github.com/gzx/gzx/zlibx"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// run explains one file, which the view "compare" sets beside itself.
func run(input []byte, name string, cfg Config) (string, error) {
	inputs := []Input{{name, bytes.NewReader(input)}}
	if cfg.View == "compare" {
		inputs = append(inputs, Input{name, bytes.NewReader(input)})
	}
	if cfg.Length == 0 {
		cfg.Length = math.MaxInt64
	}
	var out strings.Builder
	err := Run(&out, cfg, inputs...)
	return out.String(), err
}

func explain(t *testing.T, input []byte, cfg Config) string {
	t.Helper()
	out, err := run(input, "input", cfg)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func wantContains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(strings.Join(strings.Fields(got), " "), want) {
			t.Errorf("no %q in:\n%.3000s", want, got)
		}
	}
}

func level(n int) source.Settings { return source.Settings{Level: n} }

func literals(text string) (tokens []lz77.Token) {
	for _, b := range []byte(text) {
		tokens = append(tokens, lz77.Literal(b))
	}
	return tokens
}

// block returns a raw stream of one block.
func block(kind deflate.BlockType, tokens ...lz77.Token) []byte {
	var stream bytes.Buffer
	must(0, deflate.NewBlockWriter(&stream).WriteBlock(tokens, kind, true))
	return stream.Bytes()
}

// haha is "hahahahahaha" as a fixed block: two literals of 8 bits, a length of 7
// and a distance of 5, between 3 bits of header and 7 that end the block.
var haha = []byte{0xcb, 0x48, 0x44, 0x40, 0x00}

func TestViewsOfAKnownStream(t *testing.T) {
	for view, wants := range map[string][]string{
		// Three symbols, once each, have 3 log2(3) = 4.75 bits of entropy.
		"summary": {"1 fixed 12 | 10 16 7 5 38 entropy 5; as stored 136, fixed 38", "12 bytes of data in 5 bytes", "wrapping 2 bits"},
		"tokens":  {"0.3 8 10011000 literal 'h'", `3.2 5 00001 distance from 2 back (symbol 1) "hahahahaha"`},
		// The fixed codes spend 8+8+7+7+5 bits, and the block's own would spend 2+2+2+2+1.
		"codes": {"97 'a' 1 2.00 8 10010001", "264 len 10 1 2.00 7 0001000", "#1 'a' (1) + 'h' (1) = 2", "would save 26 bits", "97 'a' 1 2.00 2 00"},
		"heat":  {"hahahahahaha ##::::::::::"},
		"json":  {`{"type":"field","bit":19,"bits":7,"field":"length","raw":"0001000","symbol":264,"value":10,`, `"file_bits":40`},
		"html":  {"This block is fixed", "the code that the counts would give", `<text class="bits"`},
		"why":   {"Byte 2, in block 1 (fixed)", `literal 'h' 8 8.00 8 "h" * 10 from 2 back 12 1.20 80`, "not the encoder's own reasoning"},
	} {
		wantContains(t, explain(t, haha, Config{View: view, Format: source.Raw}), wants...)
	}
}

func TestADynamicBlock(t *testing.T) {
	stream := block(deflate.Dynamic, literals("ABRACADABRA")...)
	wantContains(t, explain(t, stream, Config{View: "codes", Format: source.Raw}), "though a fixed block would take 98",
		"65 'A' 5 1.26 1 0", "'A' (5) = 0", "The run-length table", `'\x00' to '@' 65 0 18`, "#1 'C' (1) + 'D' (1) = 2")
	wantContains(t, explain(t, stream, Config{View: "tokens", Format: source.Raw}), `code-lengths '\x00' to '@': length 0 (run 18)`, "code-lengths 'A': length 1")
}

func TestPlainInputIsCompressedAsAsked(t *testing.T) {
	text := sample.Text(5000, 1)
	wantContains(t, explain(t, text, Config{}), "1 stored 5,000")
	wantContains(t, explain(t, text, Config{Settings: source.Settings{Level: 6, Strategy: deflate.StrategyFixed}}), "1 fixed 5,000")
	wantContains(t, explain(t, text, Config{Settings: level(9)}), "in "+words.Count(len(must(gzipx.Compress(nil, text, 9))), "byte"))
	wantContains(t, explain(t, []byte("the cat"), Config{Settings: source.Settings{Level: 6, Block: "dynamic"}}), "1 dynamic 7", "but in dynamic blocks")
	wantContains(t, explain(t, text, Config{View: "tokens", Settings: level(6)}), "0.0 16 1f 8b ID", "9.0 8 03 OS Unix")
}

func TestTheSmallestInputsGetSentences(t *testing.T) {
	for _, view := range Views() {
		for _, input := range []string{"", "a"} {
			got := explain(t, []byte(input), Config{View: view, Settings: level(6)})
			for _, wrong := range []string{" 1 bytes", " 1 bits.", "take - ", "NaN", "%!"} {
				if strings.Contains(got, wrong) {
					t.Errorf("%s of %q has %q", view, input, wrong)
				}
			}
		}
	}
	wantContains(t, explain(t, nil, Config{Settings: level(6)}), "0 bytes of data in", "There is no data")
	wantContains(t, explain(t, []byte("a"), Config{Settings: level(6)}), "1 byte of data in", "and they take 8 bits")
}

func TestAWrongChecksumIsShownBesideTheRightOne(t *testing.T) {
	file := must(gzipx.Compress(nil, []byte("ABRACADABRA"), 6))
	file[len(file)-8] ^= 1
	got, _ := run(file, "", Config{})
	wantContains(t, got, "the file says 9ae96b5e, but the data's CRC-32 is 9ae96b5f")
}

func TestTextViewsFitEightyColumns(t *testing.T) {
	unusual, _ := streamgen.Generate(2, 3000)
	var steep []lz77.Token // Fibonacci counts, for the deepest tree
	for i, a, b := 0, 1, 2; i < 15; i, a, b = i+1, b, a+b {
		steep = append(steep, slices.Repeat([]lz77.Token{lz77.Literal(byte(200 + i))}, a)...)
	}
	// One long run of zeros among many different lengths gets the header's longest codeword.
	var oneGap []lz77.Token
	for b := 20; b < 256; b++ {
		oneGap = append(oneGap, slices.Repeat([]lz77.Token{lz77.Literal(byte(b))}, 1<<bits.TrailingZeros(uint(b)))...)
	}
	for format, files := range map[source.Format][][]byte{
		source.Gzip: {hostileFile(), hostileFile()[:90], sample.Random(300, 1), sample.Log(2000, 1)},
		source.Raw:  {unusual, block(deflate.Dynamic, steep...), block(deflate.Dynamic, oneGap...)},
		source.Zip:  {zipOf(hostile + hostile)},
	} {
		for _, file := range files {
			for _, view := range []string{"summary", "tokens", "codes", "heat", "why", "compare"} {
				got, _ := run(file, strings.Repeat("名long", 30), Config{View: view, Format: format, Settings: level(6), Length: 500})
				for line := range strings.Lines(got) {
					if len(words.Wrap(strings.TrimSuffix(line, "\n"), textWidth)) > 1 {
						t.Fatalf("%s: %q", view, line)
					}
				}
			}
		}
	}
}

// wantTiles checks that the JSON fields cover a file, each with the file's own
// bits, and that the totals agree. It returns the size of the data.
func wantTiles(t *testing.T, file []byte, format source.Format) (size int64) {
	t.Helper()
	var next, total int64
	for line := range strings.Lines(explain(t, file, Config{View: "json", Format: format})) {
		var object struct {
			Type, Raw string
			Bit, Bits *int64
			File      int64 `json:"file_bits"`
			Bytes     int64
			Literals  int64   `json:"literal_bits"`
			Lengths   int64   `json:"length_bits"`
			Distances int64   `json:"distance_bits"`
			Entropy   float64 `json:"entropy_bits"`
		}
		must(0, json.Unmarshal([]byte(line), &object))
		switch {
		case (object.Type == "field") != (object.Bits != nil), object.Bits != nil && (*object.Bit != next || *object.Bits <= 0):
			t.Fatalf("at bit %d: %s", next, line)
		case object.Bits != nil:
			for i, bit := range []byte(object.Raw) {
				if at := next + int64(i); bit != '0'+file[at/8]>>(at%8)&1 {
					t.Fatalf("the file has other bits than %s", line)
				}
			}
			next += *object.Bits
		case object.Entropy > float64(object.Literals+object.Lengths+object.Distances)+1e-6 || math.IsNaN(object.Entropy):
			t.Fatalf("a code beats entropy: %s", line)
		}
		total, size = object.File, object.Bytes
	}
	if next != 8*int64(len(file)) || total != next {
		t.Errorf("fields cover %d bits and the total is %d, of %d", next, total, 8*len(file))
	}
	return size
}

func TestJSONTilesTheFile(t *testing.T) {
	data := slices.Concat(sample.Log(70_000, 1), sample.Random(3000, 2))
	ours := must(gzipx.Compress(nil, data, 6))
	unusual, _ := streamgen.Generate(1, 20_000)
	wantTiles(t, slices.Concat(ours, must(gzipx.Compress(nil, data[:200], 0)), make([]byte, 70)), source.Plain)
	wantTiles(t, must(zlibx.Compress(nil, data[:5000], 1)), source.Zlib)
	wantTiles(t, unusual, source.Raw)
	if testing.Short() {
		return
	}

	path := filepath.Join(t.TempDir(), "data")
	must(0, os.WriteFile(path, data, 0o600))
	for _, program := range []string{"gzip", "pigz", "igzip", "bgzip"} {
		t.Run(program, func(t *testing.T) {
			wantTiles(t, must(exec.Command(testenv.Program(t, program), "-c", path).Output()), source.Gzip)
		})
	}
}

const hostile = "\x1b[2J\x1b]0;x\a\u009b31m\x9b\r\b\x7f\u202e</script><img src=x onerror=\"document.title='owned'\">&amp; 名前 👩\u200d🔬\n"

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
	for format, file := range map[source.Format][]byte{source.Gzip: hostileFile(), source.Zip: zipOf(hostile)} {
		for _, view := range Views() {
			for _, color := range []bool{false, true} {
				got := must(run(file, hostile, Config{View: view, Format: format, Color: color}))
				if color && view == "heat" {
					wantContains(t, got, ansiOf(ledger.Heats-1))
					got = strings.ReplaceAll(got, ansiReset, "")
					for h := range ledger.Heat(ledger.Heats) {
						got = strings.ReplaceAll(got, ansiOf(h), "")
					}
				}
				if i := strings.IndexFunc(got, func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Cf) }); i >= 0 || !utf8.ValidString(got) {
					t.Errorf("%s of %s: a control character at %d, or not UTF-8", view, format, i)
				}
				if view == "html" && (strings.Contains(got, "<img") || strings.Count(got, "</script>") != 1) {
					t.Error("markup got through")
				}
			}
		}
	}
}

func TestCorruptInputIsShownUpToTheFault(t *testing.T) {
	tooFar := []byte{0xcb, 0x48, 0x44, 0x20, 0x00}
	for _, view := range Views() {
		got, err := run(tooFar, "", Config{View: view, Format: source.Raw})
		if e := new(inspect.Error); !errors.As(err, &e) || e.Bit != 26 {
			t.Errorf("%s: %v", view, err)
		}
		wantContains(t, got, "distance reaches back before the start of the data", "3.2.3")
	}

	// No damage may make a view panic, and a cut is always noticed.
	file, stride := must(gzipx.Compress(nil, sample.Text(250, 1), 6)), 1
	if testing.Short() {
		stride = 13
	}
	for at := 2; at < len(file); at += stride {
		damaged := bytes.Clone(file)
		damaged[at] ^= 1 << (at % 8)
		for _, view := range Views() {
			_, _ = run(damaged, "", Config{View: view})
			if _, err := run(file[:at], "", Config{View: view}); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("%s, %d bytes: %v", view, at, err)
			}
		}
	}
}

func TestStopsWhenTheOutputFails(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	in := bytes.NewReader(must(gzipx.Compress(nil, sample.Text(300_000, 1), 1)))
	if err := Run(w, Config{View: "tokens"}, Input{"", in}); err != io.ErrClosedPipe || in.Len() == 0 {
		t.Errorf("%v, with %d bytes unread", err, in.Len())
	}
}

func TestPageSaysWhenItCuts(t *testing.T) {
	wantContains(t, explain(t, sample.Text(100_000, 1), Config{View: "html", Settings: level(1)}),
		"<dd>100,000</dd>", "The map shows the first 32,", "of 100,000 bytes")
}

func TestPageKeepsCharactersWhole(t *testing.T) {
	// The match starts inside the second 你, and ends inside an Arabic letter.
	tokens := slices.Concat(literals("你مر\xe4"), []lz77.Token{lz77.Match(5, 7)}, literals("\xb1i\u0308\x00"))
	wantContains(t, explain(t, block(deflate.Fixed, tokens...), Config{View: "html", Format: source.Raw}),
		`>你</span><span class="h3 match">م</span><span class="h5 match">ر</span><span class="h7">i`+"\u0308</span>", `data-cells="3 2 2 3 2 2 3 1"`)
}

// The view keeps only the end of the data, and must still see a whole window.
func TestWhyReachesTheFarEndOfTheWindow(t *testing.T) {
	data := sample.Random(140_000, 1)
	copy(data[131_000:], data[131_000-lz77.MaxDistance:][:20])
	wantContains(t, explain(t, data, Config{View: "why", From: 131_000, Length: 1, Settings: source.Settings{Level: 1, Strategy: deflate.StrategyHuffman, Block: "fixed"}}),
		"Byte 131,000,", "20 from 32,768 back 27 1.35")
	wantContains(t, explain(t, []byte("abc"), Config{View: "why", From: 3}), "No token is there: the data has 3 bytes.")

	member := must(gzipx.Compress(nil, []byte("abcdef"), 6))
	wantContains(t, explain(t, slices.Concat(member, member), Config{View: "why", From: 6, Length: 1}), "Byte 6, in block 2 (fixed). No match")
}

func TestCompare(t *testing.T) {
	var out strings.Builder
	spelledOut := block(deflate.Fixed, literals("hahahahahaha")...)
	must(0, Run(&out, Config{View: "compare", Format: source.Raw}, Input{"long", bytes.NewReader(spelledOut)}, Input{"short", bytes.NewReader(haha)}))
	wantContains(t, out.String(), "A takes 14 bytes and B takes 5: B saves 72 bits", "literals 96 16 80 lengths 0 7 -7 distances 0 5 -5 block headers 10 10 0 wrapping 6 2 4",
		"the same tokens 16 16 0 other tokens, B no dearer 80 12 68", `10 bytes at 2: 80 bits in A, 12 in B "hahahahaha" A: hahahahaha B: <10,2>`)
}

func BenchmarkSummary(b *testing.B) {
	var file []byte
	for _, path := range must(filepath.Glob(filepath.Join(testenv.Shared(b, "corpus"), "*.gz"))) {
		file = append(file, must(os.ReadFile(path))...)
	}
	b.Run("summary", func(b *testing.B) {
		for b.Loop() {
			must(0, Run(io.Discard, Config{}, Input{"", bytes.NewReader(file)}))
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
