package gzipx

import "encoding/binary"

// BGZF (section 4.1 of the SAM/BAM specification) is a gzip file of small members,
// called blocks, each with its own size in its header's extra field. So blocks
// can be found without decoding them, and decoded in any order.
const (
	// bgzfHeader is a block's header up to its last field: the block's size less 1.
	bgzfHeader     = magic + "\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00"
	bgzfHeaderSize = len(bgzfHeader) + 2
	// bgzfEndMarker is the empty block that ends a file.
	bgzfEndMarker = bgzfHeader + "\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"

	maxBlockData = 64 << 10
	// blockData leaves room for data that does not compress, in a block of 64 KiB.
	blockData = 0xff00

	// blocksPerJob makes a job long enough to repay starting a goroutine.
	blocksPerJob = 4
)

// A bgzfStatus is what a reader knows of a file as BGZF.
type bgzfStatus struct {
	file   bool // the first member is a block
	marked bool // the last member so far is the end marker
}

// IsBGZF reports whether h is the header of a BGZF block.
func (h *Header) IsBGZF() bool { return isBGZF(h.Extra) }

func isBGZF(extra []byte) bool { return bgzfSize(extra) > 0 }

// bgzfSize looks for a block's size among the subfields of extra (RFC 1952
// §2.3.1.1), and returns 0 if there is none.
func bgzfSize(extra []byte) int {
	for len(extra) >= 6 {
		if string(extra[:4]) == "BC\x02\x00" {
			return 1 + int(binary.LittleEndian.Uint16(extra[4:]))
		}
		extra = extra[min(len(extra), 4+int(binary.LittleEndian.Uint16(extra[2:]))):]
	}
	return 0
}
