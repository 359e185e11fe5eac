// Package deflate reads and writes DEFLATE (RFC 1951), the compressed format
// inside gzip, zlib, zip and PNG. It has the API of compress/flate, so a program
// can switch by its import line:
//
//	import flate "github.com/gzx/gzx/deflate"
//
// For streams there are [Writer] and [NewReader]; for data in memory, [Compress]
// and [Decompress]; and for everything beyond the level, [Options].
//
// # The format
//
// A stream is a series of blocks. Package lz77 turns the data into tokens:
// literal bytes, and matches that repeat earlier ones. Each block then holds its
// part in one of three ways:
//
//   - [Stored]: the bytes as they are, for data that does not compress.
//   - [Fixed]: tokens in Huffman codes that the RFC lays down, for data too short
//     to repay codes of its own.
//   - [Dynamic]: tokens in codes made for them by package huffman, after a header
//     that describes the codes.
//
// A [Writer] ends a block where the data changes, and picks its type by exact
// size. To make those choices yourself, use [BlockWriter] and [Price]. To see
// the choices that any compressor has made, use package deflate/inspect.
//
// # Levels
//
// Levels 1 and 2 try one match at each place, 3 to 9 search ever deeper, and 10 to
// 12 choose the sequence of matches that costs the fewest bits. At every level the
// data is surveyed first, and what has no matches is not searched. All levels
// decode equally fast, with any DEFLATE decoder.
//
// # Reading the source
//
//  1. block.go, dynamic.go, emit.go, bitwriter.go: one block, priced and written.
//  2. encoder.go, split.go, literals.go, levels.go: from bytes to blocks. For the
//     higher levels, boundary.go and search.go.
//  3. writer.go, chunk.go, stretch.go: a stream, in chunks.
//
// For decoding, read package deflate/inspect: the fast decoder behind reader.go is
// held to it by tests.
package deflate
