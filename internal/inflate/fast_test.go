package inflate

import (
	"bytes"
	"compress/flate"
	"reflect"
	"slices"
	"testing"

	"github.com/gzx/gzx/internal/kernel"
	"github.com/gzx/gzx/internal/kernel/decode"
	"github.com/gzx/gzx/internal/testkit/guard"
	"github.com/gzx/gzx/internal/testkit/sample"
	"github.com/gzx/gzx/internal/testkit/streamgen"
)

// A verdict is all that can be seen of decoding a stream.
type verdict struct {
	Data   []byte
	Result outcome
	End    int64 // the bit after the final block
	Err    error
	Sum    uint32
}

// decodeWith decodes in to out, and leaves the bodies of coded blocks to tokens.
func decodeWith(in, out []byte, tokens func(*decoder) outcome) verdict {
	d := &decoder{bitReader: bitReader{in: in}, out: out}
	d.startSum()
	for {
		result := d.readHeader()
		if result == advanced && d.phase == storedBytes {
			result = d.copyStored()
		} else if result == advanced {
			result = tokens(d)
		}
		if d.catchUp(); result != blockEnded {
			return verdict{append([]byte{}, out[:d.written]...), result, 0, d.err, d.sum}
		}
		if d.phase = blockHeader; d.final {
			return verdict{append([]byte{}, out[:d.written]...), ended, d.position(), nil, d.sum}
		}
	}
}

// inStyle decodes a block in a style and with a width of root, whether or not that suits it.
func inStyle(s decode.Style, rootBits uint) func(*decoder) outcome {
	return func(d *decoder) outcome {
		if d.tables != d.dynamic {
			fixed := *d.tables
			d.tables = &fixed
		} else {
			d.tables.build(d.header.litLen(), d.header.dist(), rootBits)
		}
		d.tables.style = s
		return d.decodeTokens()
	}
}

// wantStylesAgree decodes stream into so much room with the careful loop, then in
// each style and with the twin, between unreadable pages.
func wantStylesAgree(t *testing.T, stream []byte, room int, side guard.Side) verdict {
	t.Helper()
	in, out := guard.Copy(t, side, stream), guard.Copy(t, side, make([]byte, room))
	want := decodeWith(in, out, func(d *decoder) outcome { return d.decodeCarefully(false) })
	check := func(name any, tokens func(*decoder) outcome) {
		clear(out)
		if got := decodeWith(in, out, tokens); !reflect.DeepEqual(got, want) {
			t.Fatalf("style %v, kernel %v: %d bytes, outcome %d and %v, but the careful loop gives %d, %d and %v",
				name, kernel.Enabled, len(got.Data), got.Result, got.Err, len(want.Data), want.Result, want.Err)
		}
	}
	for s := range decode.NearlyRandom + 1 {
		check(s, inStyle(s, middleRootBits))
		check(s, inStyle(s, wideRootBits))
	}
	check("as chosen", (*decoder).decodeTokens)
	kernel.Without(func() {
		check("middle", inStyle(decode.Mixed, middleRootBits))
		check("wide", inStyle(decode.Mixed, wideRootBits))
		check("as chosen", (*decoder).decodeTokens)
	})
	return want
}

// styleSamples have data for each style.
func styleSamples() map[decode.Style][]byte {
	return map[decode.Style][]byte{
		decode.Mixed:          sample.Text(12_000, 1),
		decode.MediumMatches:  sample.Log(12_000, 1),
		decode.MostlyLiterals: sample.Letters(12_000, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+/", 1),
		decode.NearlyRandom:   slices.Concat(sample.Random(5000, 1), sample.Text(2000, 1), sample.Random(5000, 2)),
	}
}

func TestStyleSuitsTheData(t *testing.T) {
	for want, data := range styleSamples() {
		d := decoder{bitReader: bitReader{in: compress(t, data, 9)}, longBlock: true}
		d.readHeader()
		if d.tables.build(d.header.litLen(), d.header.dist(), wideRootBits); d.tables.style != want {
			t.Errorf("the data for style %d does not get it", want)
		}
	}
	if got := fixedTables().style; got != decode.Mixed {
		t.Errorf("fixed blocks have style %d", got)
	}
}

func TestStylesAgreeUpToTheEnds(t *testing.T) {
	step := 29
	if testing.Short() {
		step = 211
	}
	for _, data := range styleSamples() {
		stream := compress(t, data, 9)
		for less := 0; less < 2*longMatchSlack; less += step {
			if got := wantStylesAgree(t, stream, len(data)-less, guard.Back); less == 0 && !bytes.Equal(got.Data, data) {
				t.Fatal("wrong data")
			}
			wantStylesAgree(t, stream[:len(stream)-less/step], len(data), guard.Sides[less%2])
		}
	}
}

func TestLongRuns(t *testing.T) {
	for _, b := range []byte{0, 0xa5} {
		var data []byte
		for _, n := range []int{decode.LongRun - 300, decode.LongRun + 300, 2*decode.LongRun + 1, maxFastOutput + 5000} {
			data = slices.Concat(data, sample.Text(n%200, 1), bytes.Repeat([]byte{b}, n))
		}
		stream := compress(t, data, flate.BestCompression)
		if got := wantStylesAgree(t, stream, len(data), guard.Back); !bytes.Equal(got.Data, data) {
			t.Fatal("wrong data")
		}
		wantStylesAgree(t, stream, len(data)-4000, guard.Back)
		wantStylesAgree(t, stream[:len(stream)-40], len(data), guard.Back)
	}
}

// A kernel takes the tokens of a run in a loop of their own, which has to stop in time.
func TestRunsCutAnywhere(t *testing.T) {
	data := slices.Concat(sample.Text(100, 1), bytes.Repeat([]byte{7}, decode.LongRun-100), sample.Text(60, 2))
	stream := compress(t, data, flate.BestCompression)
	for room := 1; room < len(data); room += 97 {
		wantStylesAgree(t, stream, room, guard.Back)
	}
	for size := 1; size < len(stream); size += 2 {
		wantStylesAgree(t, stream[:size], len(data), guard.Back)
	}
}

func TestBlocksOfLongestMatchesKeepTheNarrowTable(t *testing.T) {
	var rows []byte
	for piece := range slices.Chunk(sample.Random(6000, 1), 12) {
		rows = append(append(rows, piece...), make([]byte, 800)...)
	}
	for _, c := range []struct {
		data []byte
		wide bool
	}{{rows, false}, {sample.Text(20_000, 1), true}} {
		d := decoder{bitReader: bitReader{in: compress(t, c.data, 9)}, longBlock: true}
		if d.readHeader(); d.phase != codedTokens || d.tables.wide() != c.wide {
			t.Errorf("%d bytes: want a coded block whose table is wide: %t", len(c.data), c.wide)
		}
	}
}

// FuzzStyles damages a generated stream, or takes the damage as the stream.
func FuzzStyles(f *testing.F) {
	for seed := range uint64(12) {
		f.Add(seed+1, uint16(20_000), uint16(seed*700), []byte{byte(seed % 3)})
	}
	for _, data := range styleSamples() {
		var stream bytes.Buffer
		w, _ := flate.NewWriter(&stream, 9)
		w.Write(slices.Concat(data[:1500], make([]byte, 2*decode.LongRun)))
		w.Close()
		f.Add(uint64(0), uint16(20_000), uint16(0), stream.Bytes())
	}
	f.Fuzz(func(t *testing.T, seed uint64, room, at uint16, damage []byte) {
		stream := damage
		if seed != 0 {
			stream, _ = streamgen.Generate(seed, int(room))
			for i, b := range damage {
				stream[(int(at)+i)%len(stream)] ^= b
			}
		}
		wantStylesAgree(t, stream, int(room), guard.Sides[at%2])
	})
}
