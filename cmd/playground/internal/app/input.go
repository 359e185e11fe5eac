package app

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/gzx/gzx/deflate"
	"github.com/gzx/gzx/internal/explain/source"
)

// MaxBytes is the most input that the page takes, before and after unpacking.
const MaxBytes = 1 << 20

const advice = "; gzx --explain has no such limit"

var errTooLarge = fmt.Errorf("this input is larger than %d MiB, which is the most that the playground takes"+advice, MaxBytes>>20)

// inputBytes returns the bytes that were typed or dropped.
func inputBytes(kind string, data []byte) (_ []byte, err error) {
	const roomForHex = 6 * MaxBytes // as in "0x1f, "
	if kind == "hex" && len(data) <= roomForHex {
		data, err = parseHex(string(data))
	}
	if len(data) > MaxBytes {
		return nil, errTooLarge
	}
	return data, err
}

// parseHex reads bytes as programs print them: "1f8b", "1f 8b", "0x1f, 0x8b" or "\x1f\x8b".
func parseHex(text string) (data []byte, err error) {
	text = strings.NewReplacer("0x", " ", "0X", " ", `\x`, " ").Replace(text)
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",:", r) }) {
		if data, err = hex.AppendDecode(data, []byte(word)); err != nil {
			return nil, fmt.Errorf("hex is two of 0-9 and a-f for each byte, and %.20q is not", word)
		}
	}
	return data, nil
}

// formatOf returns the format that the settings name, or else the one that data
// seems to have. Typed text is always plain.
func formatOf(s Settings, data []byte) source.Format {
	switch named := source.Format(s["format"]); {
	case s["input"] != "hex" && s["input"] != "file", named == "plain":
		return source.Plain
	case named == source.Raw, named == source.Zlib:
		return named
	}
	return source.Recognise(data)
}

// settingsOf returns how to compress, from the settings whose names have a suffix.
func settingsOf(s Settings, suffix string) source.Settings {
	const defaultLevel = 6
	return source.Settings{
		Level:    s.number("level"+suffix, deflate.NoCompression, deflate.MaxCompression, defaultLevel),
		Strategy: deflate.Strategy(max(0, slices.Index(source.Strategies(), s["strategy"+suffix]))),
		Block:    s["block"+suffix],
	}
}
