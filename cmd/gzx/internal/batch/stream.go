package batch

import (
	"io/fs"
	"os"
	"time"
)

// describe returns what is known of a standard stream. Some can be read or written
// but not asked about, such as a Unix file under Wine; one that is of no use at all
// gives its error when it is used.
func describe(stream *os.File) fs.FileInfo {
	if info, err := stream.Stat(); err == nil {
		return info
	}
	return unknownStream{}
}

type unknownStream struct{}

func (unknownStream) Name() string       { return "" }
func (unknownStream) Size() int64        { return 0 }
func (unknownStream) Mode() fs.FileMode  { return fs.ModeIrregular | 0o666 }
func (unknownStream) ModTime() time.Time { return time.Time{} }
func (unknownStream) IsDir() bool        { return false }
func (unknownStream) Sys() any           { return nil }
