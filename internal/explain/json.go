package explain

import (
	"encoding/hex"
	"errors"

	"github.com/gzx/gzx/deflate/inspect"
	"github.com/gzx/gzx/internal/explain/ledger"
	"github.com/gzx/gzx/internal/explain/source"
	"github.com/gzx/gzx/internal/explain/words"
)

// jsonLines writes an object for each field, block, and the whole. Only those of
// fields have the key "bits".
func jsonLines(r *report) {
	o := &object{out: r.Writer}
	for e := range r.events() {
		if e.Field != nil {
			jsonField(o, e.Field)
		}
		if b := e.Ended; b != nil {
			o.begin("block").number("block", b.Number).text("block_type", b.Type.String())
			if b.Cut {
				o.flag("cut")
			}
			jsonSpending(o, &b.Spending).end()
		}
	}
	o.begin("total").number("blocks", r.Blocks).number("file_bits", r.FileBits()).number("wrapping_bits", r.Wrapping)
	jsonSpending(o, &r.Total).end()
	if e, ok := errors.AsType[*inspect.Error](r.Fault); ok {
		o.begin("error").number("at_bit", e.Bit).text("field", e.Field.String()).text("rule", e.Rule)
		o.number("rfc", int64(e.RFC)).optional("section", e.Section).end()
	} else if d, ok := errors.AsType[*source.Damage](r.Fault); ok {
		o.begin("error").number("at_bit", 8*d.At).text("field", d.Part).text("rule", d.Rule).end()
	}
}

func jsonField(o *object, f *source.Field) {
	bits := f.Width
	if f.Piece > 0 {
		bits = f.Piece
	}
	o.begin("field").number("bit", f.Bit).number("bits", int64(bits)).text("field", f.Name())
	if f.CodeWidth == 0 && f.Data != nil {
		o.optional("hex", hex.EncodeToString(f.Data[:bits/8]))
	} else if f.Kind != 0 || f.Piece > 0 {
		o.optional("raw", source.Spelling{Bits: uint32(f.Bits), Width: uint8(bits)}.String())
	}
	if f.CodeWidth > 0 || f.Kind == inspect.CodeLengthLength {
		o.number("symbol", int64(f.Symbol))
	}
	o.number("value", f.Value).text("meaning", f.Meaning()).optional("entry", words.Printable(f.Entry))
	if f.Piece > 0 && f.Width > 0 {
		o.number("whole_bits", int64(f.Width))
	}
	o.end()
}

func jsonSpending(o *object, s *ledger.Spending) *object {
	o.number("bytes", s.Bytes).number("header_bits", s.Header).number("literal_bits", s.Literals)
	o.number("length_bits", s.Lengths).number("distance_bits", s.Distances).fraction("entropy_bits", s.Entropy)
	return o.number("as_stored_bits", s.Stored).number("as_fixed_bits", s.Fixed).number("as_dynamic_bits", s.Dynamic)
}
