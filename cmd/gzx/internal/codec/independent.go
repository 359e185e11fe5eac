package codec

import (
	"encoding/binary"
	"hash"
	"hash/adler32"
	"hash/crc32"
	"io"

	"github.com/gzx/gzx/cmd/gzx/internal/options"
)

// compressApart writes the input in independent blocks. The library's writer has
// none, so it gives only the header, and the rest is added here.
func (c *Coder) compressApart() (plain int64, err error) {
	var sum hash.Hash32 = crc32.NewIEEE()
	if c.cfg.Format == options.Zlib {
		sum = adler32.New()
	}
	if err := c.writer.Flush(); err != nil {
		return 0, err
	}
	c.apart.Reset(c.output)
	if plain, err = c.copyInput(io.MultiWriter(c.apart, sum)); err == nil {
		err = c.apart.Close()
	}
	var trailer []byte
	if c.cfg.Format == options.Zlib {
		trailer = sum.Sum(nil) // RFC 1950 §2.2
	} else if c.cfg.Format.IsGzip() {
		trailer = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, sum.Sum32()), uint32(plain))
	}
	if err == nil {
		_, err = c.output.Write(trailer)
	}
	return plain, err
}
