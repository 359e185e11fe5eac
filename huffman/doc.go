// Package huffman builds prefix codes, measures them, and codes messages with them.
//
// A message is shorter if its common symbols get short codewords and its rare
// ones long codewords. It can still be read without separators if no codeword
// begins another; such a code is a prefix code. Symbols here are numbers from 0
// up, and a slice indexed by symbol holds their counts, lengths or codewords.
// The alphabet may be bytes, runes, or a million numbered words.
//
// # From counts to bits
//
// [Count] counts a message. [NewTree] merges the two lightest nodes until one is
// left, which is Huffman's algorithm, and keeps the steps to be looked at or
// drawn. Each leaf's path from the root is its codeword, and no prefix code
// spends fewer bits on the message.
//
// Only the depths of the leaves matter to the size. [Lengths] computes just
// those, under a limit if need be, and [Canonical] turns them into codewords by
// a fixed rule, so that a reader who is told the lengths knows the whole code.
// [AppendRuns] shortens the list of lengths as DEFLATE does.
//
// [Encode] packs a message into bytes. [Decode] gets it back, either bit by bit
// with a [Tree] or by lookup with a [Table]. The code need not come from the
// message: any that passes [CheckPrefixFree] can be agreed in advance.
// [ParseBits], [FormatBits] and [ParseCode] let you work in strings of 0s and 1s.
//
// Both sides must use the same codewords, and those of NewTree are not those of
// Canonical. Mix them, and ABRACADABRA comes back as ACRADABACRA with no error.
// [TreeOf] gives the tree of a canonical code.
//
// # How good is a code?
//
// A symbol with probability p carries -log2(p) bits, and the average of that is
// the [Entropy] H. Codewords are whole bits, so with two or more symbols
// Huffman's average length L has H ≤ L < H+1. The gap is widest when one symbol
// is almost certain, for it still costs a bit. [Measure] reports these figures,
// and [KraftSum] shows whether a set of lengths can be a code at all.
//
// # Without a table
//
// Counting first takes two passes, and the code must be sent. An [Adaptive] code
// avoids both: writer and reader rebuild it from the symbols already seen.
package huffman
