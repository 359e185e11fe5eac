package explain

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"strings"

	"github.com/gzx/gzx/deflate/inspect"
)

// A jsonView writes JSON Lines: an object for each field, block, and the whole.
// Only those of fields have the key "bits".
type jsonView struct{ encoder *json.Encoder }

type jsonField struct {
	Type    string `json:"type"`
	Bit     int64  `json:"bit"`
	Bits    int    `json:"bits"`
	Field   string `json:"field"`
	Raw     string `json:"raw,omitempty"`
	Hex     string `json:"hex,omitempty"`
	Symbol  *int   `json:"symbol,omitempty"`
	Value   int64  `json:"value"`
	Meaning string `json:"meaning"`
}

func newJSON(o output) view {
	encoder := json.NewEncoder(o)
	encoder.SetEscapeHTML(false)
	return jsonView{encoder}
}

// line writes an object. Only the output can fail, and Run asks that.
func (v jsonView) line(object any) { _ = v.encoder.Encode(object) }

func (v jsonView) field(f *inspect.Field, _ *account) {
	line := jsonField{Type: "field", Bit: f.Bit, Bits: f.Width, Field: f.Kind.String(), Value: f.Value, Meaning: f.Meaning()}
	if f.CodeWidth == 0 && f.Data != nil {
		line.Hex = hex.EncodeToString(f.Data)
	} else {
		line.Raw = strings.Replace(rawBits(f), " ", "", 1)
	}
	if f.CodeWidth > 0 || f.Kind == inspect.CodeLengthLength {
		line.Symbol = &f.Symbol
	}
	v.line(line)
}

func (v jsonView) block(b *block) {
	v.line(struct {
		Type      string `json:"type"`
		Block     int64  `json:"block"`
		BlockType string `json:"block_type"`
		Cut       bool   `json:"cut,omitempty"`
		spending
	}{"block", b.Number, b.Type.String(), b.Cut, b.spending})
}

func (v jsonView) finish(a *account, fault error) {
	v.line(struct {
		Type     string `json:"type"`
		Blocks   int64  `json:"blocks"`
		File     int64  `json:"file_bits"`
		Wrapping int64  `json:"wrapping_bits"`
		spending
	}{"total", a.blocks, a.fileBits(), a.wrapping, a.total})
	if e := new(inspect.Error); errors.As(fault, &e) {
		v.line(struct {
			Type    string `json:"type"`
			At      int64  `json:"at_bit"`
			Field   string `json:"field"`
			Rule    string `json:"rule"`
			RFC     int    `json:"rfc"`
			Section string `json:"section"`
		}{"error", e.Bit, e.Field.String(), e.Rule, e.RFC, e.Section})
	}
}
