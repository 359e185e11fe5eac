package app

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gzx/gzx/gzipx"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/testkit/streamgen"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// haha is "hahahahahaha" as one fixed block: 'h', 'a' and the match <10,2>.
const haha = "cb 48 44 40 00"

// texts joins the strings of a reply, and checks that no tag from the input is in its markup.
func texts(t *testing.T, r Reply) (all string) {
	for _, name := range slices.Sorted(maps.Keys(r)) {
		text, _ := r[name].(string)
		if all += text + "\n"; strings.HasSuffix(name, "HTML") && strings.Contains(text, "<img") {
			t.Errorf("markup got into %s:\n%s", name, text)
		}
	}
	return all
}

func wantContains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%.3000s", want, got)
		}
	}
}

// tour loads an input and visits every view, and at most so many steps of each
// stage. It returns the steps' sentences by stage, and all that was shown.
func tour(t *testing.T, s Settings, data []byte, most int) (sentences map[string]string, shown string) {
	t.Helper()
	var a App
	s, sentences = maps.Clone(s), map[string]string{}
	s["start"], s["end"], s["level2"] = "2", "3", "1"
	for _, action := range []string{"load", "overview", "why", "compare"} {
		shown += texts(t, a.Do(action, s, data))
	}
	stages, _ := a.Do("step", s, nil)["stages"].([]any)
	for _, stage := range stages {
		s["stage"] = stage.([]any)[0].(string)
		steps := a.Do("step", s, nil)["steps"].(int)
		for step := steps; step > 0; step -= (steps + most - 1) / most {
			s["step"] = strconv.Itoa(step)
			reply := a.Do("step", s, nil)
			said := reply["sentence"].(string)
			if texts(t, reply); !strings.HasSuffix(said, ".") || reply["sceneHTML"] == "" {
				t.Fatalf("%v: the sentence is %q", s, said)
			}
			sentences[s["stage"]] = said + "\n" + sentences[s["stage"]]
		}
	}
	return sentences, shown
}

func TestPlainHuffman(t *testing.T) {
	said, shown := tour(t, Settings{"mode": "huffman", "input": "text"}, []byte("ABRACADABRA"), 100)
	wantContains(t, shown, "<dt>bits in all</dt><dd>23</dd>", "<dd>2.091</dd>", "<dt>entropy</dt><dd>2.040</dd>", "1/2 + 4/8", "would take 33 bits")
	wantContains(t, said["count"], "This is the first 'B'.", "Another 'A' makes 5.")
	wantContains(t, said["merge"], "'C' (1) and 'D' (1), are merged into a tree of 2.\nThe two lightest, 'B' (2) and 'R' (2)", "'A' (5) and a tree of 6")
	wantContains(t, said["number"], "'B' is 2 bits longer, so add one to 0 and append 00: 100.", "add one to 110: 111.")
	wantContains(t, said["encode"], "which makes 23 bits so far")
	if steps := strings.Count(said["decode"], "\n"); steps != 23 || strings.Count(said["decode"], "the leaf 'A'") != 5 {
		t.Errorf("decoding takes %d steps:\n%s", steps, said["decode"])
	}
}

func TestTypedCounts(t *testing.T) {
	for _, c := range []struct{ counts, limit, want string }{
		{"A 5, B 2, R 2\nC:1 D=1", "", "<dd>23</dd>"},
		{"1 1 2 3 5 8 13 21", "", "<dd>132</dd>"},
		{"1 1 2 3 5 8 13 21", "4", "takes 3 bits more"},
		{"1:3, 2:1, 3:0", "", "<dd>4</dd>"},
		{"only 7", "", "<dt>Kraft sum</dt><dd>0.5</dd>"},
		{"1 1 1", "1", "3 symbols do not fit in codewords of length 1 or less."},
		{"A 5, B", "", "B needs a count"},
		{"A 0.5", "", "whole number"},
		{"A 1, A 2", "", "given twice"},
		{"0", "", "nothing to code"},
		{strings.Repeat("1 ", maxSymbols+1), "", "1,001 different symbols"},
	} {
		_, shown := tour(t, Settings{"mode": "huffman", "input": "counts", "limit": c.limit}, []byte(c.counts), 100)
		wantContains(t, shown, c.want)
	}
}

func TestStepsOfAKnownStream(t *testing.T) {
	said, _ := tour(t, Settings{"input": "hex", "format": "raw"}, []byte(haha), 100)
	wantContains(t, said["match"], "still empty, so 'h'", "the match <10,2>, which runs on into")
	wantContains(t, said["count"], "len 10, which makes 1", "dist 2, which makes 1", "The block's end")
	wantContains(t, said["runs"], `The 97 symbols from '\x00' to '`+"`"+`' have no codeword, and symbol 18`, "'a' has a codeword of 2 bits")
	wantContains(t, said["type"], "This block is fixed")
	wantContains(t, said["header"], "BFINAL is the bit 1", "BTYPE is the bits 10, lowest first: fixed codes")
	wantContains(t, said["decode"], "the codeword 10011000 and reaches the leaf 'h'", "go back 2 in the window, and copy 10 bytes", "the block is over")
	if steps := strings.Count(said["decode"], "\n"); steps != 8+8+7+5+7+1 {
		t.Errorf("decoding takes %d steps", steps)
	}

	said, shown := tour(t, Settings{"input": "hex", "format": "raw"}, []byte("0xcb, 0x48, \\x44 2000"), 100)
	wantContains(t, shown, "Stopped: distance at byte 3, bit 2")
	wantContains(t, said["decode"], "Here the decoder has to stop: distance at byte 3")
}

func TestLimits(t *testing.T) {
	empty := must(gzipx.Compress(nil, nil, 6))
	for _, c := range []struct {
		input string
		data  []byte
		want  string
	}{
		{"text", make([]byte, MaxBytes+1), "larger than 1 MiB"},
		{"hex", []byte(hex.EncodeToString(make([]byte, MaxBytes+1))), "larger than 1 MiB"},
		{"hex", []byte("1f 8g"), `"8g" is not`},
		{"file", must(gzipx.Compress(nil, make([]byte, MaxBytes+1), 1)), "unpacks to more than 1 MiB"},
		{"file", bytes.Repeat(empty, maxBlocks+1), "more than 4000 blocks"},
	} {
		reply := new(App).Do("load", Settings{"input": c.input}, c.data)
		if wantContains(t, texts(t, reply), c.want); reply["ready"] != nil {
			t.Errorf("%s: taken all the same", c.want)
		}
	}
}

// A panic would end the page's program, and learners break files on purpose.
func TestEveryDamageCanBeSteppedThrough(t *testing.T) {
	var file bytes.Buffer
	must(0, source.Compress(&file, strings.NewReader("abracadabra, abracadabra"), source.Settings{Level: 6, Block: "dynamic"}))
	stride := 3
	if testing.Short() {
		stride = 37
	}
	for bit := 16; bit < 8*file.Len(); bit += stride {
		damaged := bytes.Clone(file.Bytes())
		damaged[bit/8] ^= 1 << (bit % 8)
		tour(t, Settings{"input": "file"}, damaged, 3)
		tour(t, Settings{"input": "file"}, file.Bytes()[:bit/8], 2)
	}
}

// A PNG's chunks may cut a codeword in two, and the picture must follow it across.
func TestDecodingAcrossChunks(t *testing.T) {
	file := []byte("\x89PNG\r\n\x1a\n")
	for _, chunk := range []string{"IDAT\x78\x9c\xcb", "IDAT\x48\x44\x40\x00"} {
		file = append(binary.BigEndian.AppendUint32(file, uint32(len(chunk)-4)), chunk...)
		file = binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE([]byte(chunk)))
	}
	var a App
	a.Do("load", Settings{"input": "file"}, file)
	// The sixth bit of the first codeword is the lowest of the second chunk's first byte.
	scene := a.Do("step", Settings{"stage": "decode", "step": "6"}, nil)["sceneHTML"].(string)
	_, current, _ := strings.Cut(scene, "<small>31: 48</small>")
	wantContains(t, current, `<span class="later">0</span><span class="now">0</span></li>`)
}

// FuzzApp goes through every view of any input.
func FuzzApp(f *testing.F) {
	modes := []Settings{
		{"input": "file", "format": "raw"}, {"input": "file", "format": "raw", "in": "2"}, {"input": "file"},
		{"input": "text"}, {"input": "text", "block": "dynamic"}, {"input": "text", "level": "0"},
		{"mode": "huffman", "input": "text", "limit": "4"}, {"mode": "huffman", "input": "counts"},
	}
	for i := range modes {
		unusual, _ := streamgen.Generate(uint64(i), 100)
		for _, data := range [][]byte{nil, []byte("<img> 1 <img> 你你\xe4"), unusual, unusual[:len(unusual)/2]} {
			f.Add(data, byte(i))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, mode byte) {
		tour(t, modes[int(mode)%len(modes)], data[:min(len(data), 400)], 4)
	})
}
