package inspect

import (
	"fmt"
	"time"

	"github.com/gzx/gzx/huffman"
	"github.com/gzx/gzx/lz77"
)

// A Field is one item of a stream. Those of whole bytes may be split into
// several of the same kind.
type Field struct {
	Kind  Kind
	Bit   int64  // where it starts, from the start of the input
	Width int    // in bits
	Bits  uint64 // as they lie, the first lowest; of a longer field, the first 64

	// Value is the number that the field stands for: a literal's byte, a length,
	// a distance, a count, a checksum. For HLIT, HDIST and HCLEN it is the count
	// of codes, and for CodeLengths the run's extra bits.
	Value int64
	// Symbol is what a codeword stands for, and for CodeLengthLength the symbol
	// whose length it gives.
	Symbol int
	// CodeWidth is how many of the bits are a codeword. The rest are extra bits.
	CodeWidth int
	// Data is valid only until the next field. For a Literal it is its byte, for
	// a Distance the bytes that the match copies, for CodeLengths the lengths
	// that the run stands for, and for a field of bytes or text, those bytes.
	Data []byte
}

// Output returns the bytes that the field adds to the decoded data.
func (f Field) Output() []byte {
	if f.Kind == Literal || f.Kind == Distance || f.Kind == StoredBytes {
		return f.Data
	}
	return nil
}

// Token returns the token that a Literal or a Distance completes.
func (f Field) Token() (lz77.Token, bool) {
	switch f.Kind {
	case Literal:
		return lz77.Literal(byte(f.Value)), true
	case Distance:
		return lz77.Match(len(f.Data), int(f.Value)), true
	}
	return 0, false
}

// A Kind is what a field is for.
type Kind uint8

// The kinds of field. More may be added.
const (
	// Of a gzip member.
	GzipMagic Kind = iota + 1
	GzipMethod
	GzipFlags
	GzipTime
	GzipExtraFlags
	GzipOS
	GzipExtraLength
	GzipExtra
	GzipName
	GzipComment
	GzipHeaderCRC
	GzipCRC
	GzipSize

	// Of a zlib stream.
	ZlibMethod
	ZlibFlags
	ZlibDictID
	ZlibChecksum

	// Of a block.
	BlockFinal
	BlockType
	StoredLength
	StoredComplement
	StoredBytes
	LitLenCount
	DistCount
	CodeLengthCount
	CodeLengthLength
	CodeLengths
	Literal
	Length
	Distance
	EndOfBlock

	Padding  // bits up to the end of a byte
	Trailing // bytes after the end
)

// kinds gives each kind's name, the RFC's own where it has one, and its place there.
var kinds = [...]struct {
	name    string
	rfc     int
	section string
}{
	GzipMagic: {"ID", 1952, "2.3.1"}, GzipMethod: {"CM", 1952, "2.3.1"}, GzipFlags: {"FLG", 1952, "2.3.1"},
	GzipTime: {"MTIME", 1952, "2.3.1"}, GzipExtraFlags: {"XFL", 1952, "2.3.1"}, GzipOS: {"OS", 1952, "2.3.1"},
	GzipExtraLength: {"XLEN", 1952, "2.3.1"}, GzipExtra: {"FEXTRA", 1952, "2.3.1"}, GzipName: {"FNAME", 1952, "2.3.1"},
	GzipComment: {"FCOMMENT", 1952, "2.3.1"}, GzipHeaderCRC: {"CRC16", 1952, "2.3.1"},
	GzipCRC: {"CRC32", 1952, "2.3.1"}, GzipSize: {"ISIZE", 1952, "2.3.1"},

	ZlibMethod: {"CMF", 1950, "2.2"}, ZlibFlags: {"FLG", 1950, "2.2"},
	ZlibDictID: {"DICTID", 1950, "2.2"}, ZlibChecksum: {"ADLER32", 1950, "2.2"},

	BlockFinal: {"BFINAL", 1951, "3.2.3"}, BlockType: {"BTYPE", 1951, "3.2.3"},
	StoredLength: {"LEN", 1951, "3.2.4"}, StoredComplement: {"NLEN", 1951, "3.2.4"}, StoredBytes: {"stored", 1951, "3.2.4"},
	LitLenCount: {"HLIT", 1951, "3.2.7"}, DistCount: {"HDIST", 1951, "3.2.7"}, CodeLengthCount: {"HCLEN", 1951, "3.2.7"},
	CodeLengthLength: {"header-code", 1951, "3.2.7"}, CodeLengths: {"code-lengths", 1951, "3.2.7"},
	Literal: {"literal", 1951, "3.2.5"}, Length: {"length", 1951, "3.2.5"}, Distance: {"distance", 1951, "3.2.5"},
	EndOfBlock: {"end-of-block", 1951, "3.2.5"},

	Padding: {"padding", 1951, "3.2.4"}, Trailing: {"trailing", 1952, "2.2"},
}

// String returns the kind's name: the RFC's own, where it has one.
func (k Kind) String() string {
	if k == 0 || int(k) >= len(kinds) {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return kinds[k].name
}

// Meaning says in a few words of ASCII what the field stands for.
func (f Field) Meaning() string {
	switch f.Kind {
	case GzipMagic:
		return "a gzip member starts"
	case GzipMethod:
		return fmt.Sprintf("method %d", f.Value)
	case GzipFlags:
		flags := "flags:"
		for i, name := range []string{"text", "header-CRC", "extra", "name", "comment", "reserved", "reserved", "reserved"} {
			if f.Value>>i&1 != 0 {
				flags += " " + name
			}
		}
		return pick(f.Value == 0, "no flags", flags)
	case GzipTime:
		return pick(f.Value == 0, "no time", time.Unix(f.Value, 0).UTC().Format(time.RFC3339))
	case GzipExtraFlags:
		return pick(f.Value == 2, "smallest setting", pick(f.Value == 4, "fastest setting", fmt.Sprintf("extra flags %d", f.Value)))
	case GzipOS:
		return pick(f.Value == 3, "Unix", pick(f.Value == 255, "unknown system", fmt.Sprintf("system %d", f.Value)))
	case GzipExtraLength, StoredLength:
		return pick(f.Value == 1, "1 byte follows", fmt.Sprintf("%d bytes follow", f.Value))
	case GzipExtra, GzipName, GzipComment, StoredBytes, Trailing:
		return fmt.Sprintf("%+q", f.Data)
	case GzipHeaderCRC, GzipCRC, ZlibDictID, ZlibChecksum:
		return fmt.Sprintf("checksum %0*x", f.Width/4, f.Value)
	case GzipSize:
		return fmt.Sprintf("%d %s of data, modulo 2^32", f.Value, pick(f.Value == 1, "byte", "bytes"))
	case ZlibMethod:
		return fmt.Sprintf("method %d, window of 2^%d bytes", f.Value&15, f.Value>>4+8)
	case ZlibFlags:
		return fmt.Sprintf("effort %d, %s", f.Value>>6, pick(f.Value&zlibHasDict != 0, "a dictionary", "no dictionary"))
	case BlockFinal:
		return pick(f.Value == 1, "the last block", "more blocks follow")
	case BlockType:
		return [...]string{"stored", "fixed codes", "dynamic codes", "reserved"}[f.Value&3]
	case StoredComplement:
		return fmt.Sprintf("the complement of %d", f.Value^0xffff)
	case LitLenCount:
		return fmt.Sprintf("%d literal/length codes", f.Value)
	case DistCount:
		return fmt.Sprintf("%d distance %s", f.Value, pick(f.Value == 1, "code", "codes"))
	case CodeLengthCount:
		return fmt.Sprintf("%d code-length codes", f.Value)
	case CodeLengthLength:
		return fmt.Sprintf("code-length symbol %d has length %d", f.Symbol, f.Value)
	case CodeLengths:
		if f.Symbol < huffman.RepeatPrevious || len(f.Data) == 0 {
			return fmt.Sprintf("length %d", f.Symbol)
		}
		return fmt.Sprintf("symbol %d: length %d, %d times", f.Symbol, f.Data[0], len(f.Data))
	case Literal:
		return lz77.Literal(byte(f.Value)).String()
	case Length:
		return fmt.Sprintf("copy %d bytes (symbol %d)", f.Value, f.Symbol)
	case Distance:
		return fmt.Sprintf("from %d back (symbol %d)", f.Value, f.Symbol)
	case EndOfBlock:
		return "the block ends"
	case Padding:
		return "up to the end of the byte"
	}
	return ""
}

func pick(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
