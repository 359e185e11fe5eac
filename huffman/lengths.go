package huffman

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
)

const (
	// MaxLength is the longest codeword that a [Code] can hold.
	MaxLength = 64
	// NoLimit, as a length limit, allows codewords of up to [MaxLength] bits.
	NoLimit = 0
)

// Lengths returns the codeword length of each symbol in a prefix code that
// spends the fewest bits on a message in which symbol i occurs counts[i]
// times, among codes with no codeword longer than limit.
//
// A symbol that never occurs gets length 0, meaning no codeword, and a lone
// symbol gets length 1. Ties are broken in a fixed way: of two symbols with the
// same count, the lower never has the shorter codeword. It is an error if
// limit bits are too few to tell the symbols apart.
func Lengths(counts []uint64, limit int) ([]uint8, error) {
	lengths := make([]uint8, len(counts))
	if err := new(Builder).Lengths(lengths, counts, limit); err != nil {
		return nil, err
	}
	return lengths, nil
}

// A Builder computes code lengths, and keeps its working memory so that an
// encoder can build a code per block without allocating. The zero value is
// ready to use.
type Builder struct {
	leaves, spare []leaf
	nodes         []mergedNode
	packer        packer
}

// A leaf is a symbol that occurs.
type leaf struct {
	count  uint64
	symbol int
}

// A mergedNode is an inner node of Huffman's tree.
type mergedNode struct {
	weight     uint64
	firstChild int // the first merged node that was still free when this one was made
}

// A census says how many codewords a code has of each length.
type census [MaxLength + 1]int

// Lengths is like the function [Lengths], but fills in lengths, which must be
// as long as counts.
func (b *Builder) Lengths(lengths []uint8, counts []uint64, limit int) error {
	if b == nil {
		return errNil("*Builder")
	}
	if len(lengths) != len(counts) {
		return fmt.Errorf("huffman: room for %d lengths but %d counts", len(lengths), len(counts))
	}
	if limit < 0 || limit > MaxLength {
		return fmt.Errorf("huffman: length limit %d is not between 1 and %d", limit, MaxLength)
	}
	if limit == NoLimit {
		limit = MaxLength
	}
	leaves := b.sortedLeaves(counts)
	if len(leaves) > 1 && bits.Len(uint(len(leaves)-1)) > limit {
		return fmt.Errorf("huffman: %d symbols do not fit in codewords of length %d or less", len(leaves), limit)
	}

	// Both algorithms need only say how many codewords there are of each
	// length: the longest always go to the rarest symbols.
	var perLength census
	if len(leaves) < 2 {
		perLength[1] = len(leaves)
	} else if !b.mergeLightest(&perLength, leaves, limit) {
		b.packer.packageMerge(&perLength, leaves, limit)
	}
	clear(lengths)
	for length := limit; length > 0; length-- {
		for _, l := range leaves[:perLength[length]] {
			lengths[l.symbol] = uint8(length)
		}
		leaves = leaves[perLength[length]:]
	}
	return nil
}

// mergeLightest is Huffman's algorithm: merge the two lightest nodes until one
// is left. Merged nodes come out in order of weight, so the lightest node is at
// the front of either the leaves or the merged nodes, and no heap is needed.
// It reports false if the tree is deeper than limit.
func (b *Builder) mergeLightest(perLength *census, leaves []leaf, limit int) bool {
	// Whatever is past the end of either list looks too heavy to take.
	const absent = math.MaxUint64
	n := len(leaves)
	leaves = append(leaves, leaf{count: absent}, leaf{count: absent})
	nodes := resized(&b.nodes, n+1)
	nodes[0].weight, nodes[1].weight = absent, absent

	nextLeaf, nextNode := 0, 0
	for made := range n - 1 {
		// Of two sorted pairs, the lightest two are the winners when each pair's
		// first meets the other's second. So no branch has to guess at them. A
		// leaf wins a tie, which keeps the tree shallow.
		l, m := leaves[nextLeaf:nextLeaf+2], nodes[nextNode:nextNode+2]
		weight := addWeights(min(l[0].count, m[1].weight), min(l[1].count, m[0].weight))
		leavesTaken := min(oneIf(l[0].count <= m[1].weight)+oneIf(l[1].count <= m[0].weight), n-nextLeaf)
		nodes[made], nodes[made+2].weight = mergedNode{weight, nextNode}, absent
		nextLeaf, nextNode = nextLeaf+leavesTaken, nextNode+2-leavesTaken
	}

	// From the root down, each level's merged nodes are nodes[first:end]. Their
	// children are the merged nodes just before those, and leaves.
	for length, first, end := 1, n-2, n-1; first < end; length++ {
		if length > limit {
			return false
		}
		below := nodes[first].firstChild
		perLength[length] = 2*(end-first) - (first - below)
		first, end = below, first
	}
	return true
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// addWeights adds, stopping at the largest uint64. That loses nothing: a sum is
// only ever compared with a single count, and the count wins a tie.
func addWeights(a, b uint64) uint64 {
	sum, carry := bits.Add64(a, b, 0)
	return sum | -carry
}

// sortedLeaves lists the symbols that occur, by count and then by symbol.
func (b *Builder) sortedLeaves(counts []uint64) []leaf {
	room := len(counts) + 2 // mergeLightest appends two
	leaves := resized(&b.leaves, room)
	used, allBits := 0, uint64(0)
	for start := 0; start < len(counts); start += 8 {
		group := counts[start:min(start+8, len(counts))]
		if len(group) == 8 && group[0]|group[1]|group[2]|group[3]|group[4]|group[5]|group[6]|group[7] == 0 {
			continue // a short message leaves most of its alphabet unused
		}
		for i, count := range group {
			leaves[used] = leaf{count, start + i}
			if count != 0 {
				used++
			}
			allBits |= count
		}
	}
	leaves = leaves[:used]

	// A radix sort: stable, and free of the unpredictable comparisons that
	// would make sorting the slowest step.
	countBits := bits.Len64(allBits)
	passes := max(1, (countBits+7)/8)
	digitBits := (countBits + passes - 1) / passes
	digitMask := uint8(1<<digitBits - 1)
	spare := resized(&b.spare, room)[:used]
	for shift := 0; shift < countBits; shift += digitBits {
		var next [256]int32
		for _, l := range leaves {
			next[uint8(l.count>>(shift&63))&digitMask]++
		}
		var start int32
		for digit, n := range next[:int(digitMask)+1] {
			next[digit], start = start, start+n
		}
		for _, l := range leaves {
			place := &next[uint8(l.count>>(shift&63))&digitMask]
			spare[*place] = l
			*place++
		}
		leaves, spare = spare, leaves
	}
	return leaves
}

// resized returns *buffer with length n and any contents, growing it if need be.
func resized[T any](buffer *[]T, n int) []T {
	*buffer = slices.Grow((*buffer)[:0], n)[:n]
	return *buffer
}
