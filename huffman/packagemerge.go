package huffman

import "math/bits"

// A packer holds the working memory of package-merge.
type packer struct {
	row, packages []uint64 // weights
	isPackage     []uint64 // for each row, one bit per item
}

// packageMerge finds the best code with no codeword longer than limit, by the
// algorithm of Larmore and Hirschberg.
//
// Think of a codeword of length k as k coins, worth 1/2, 1/4, … 1/2^k, each
// weighing the symbol's count. A complete code for n symbols is a set of coins
// worth n-1, and the best code is the lightest such set. Starting from the
// smallest coins, pair them off into packages, lightest first, and merge the
// packages into the row of coins worth twice as much. The lightest 2(n-1) items
// of the last row, worth 1/2 each, are the answer.
func (p *packer) packageMerge(perLength *census, leaves []leaf, limit int) {
	rowSize := 2 * (len(leaves) - 1)
	words := rowSize/64 + 1
	row := resized(&p.row, rowSize)
	packages := resized(&p.packages, len(leaves))[:0]
	isPackage := resized(&p.isPackage, limit*words)
	clear(isPackage)

	for length := limit; length > 0; length-- {
		marks := isPackage[(length-1)*words:]
		size := min(rowSize, len(leaves)+len(packages))
		nextLeaf, nextPackage := 0, 0
		for i := range row[:size] {
			if nextLeaf < len(leaves) && (nextPackage == len(packages) || leaves[nextLeaf].count <= packages[nextPackage]) {
				row[i] = leaves[nextLeaf].count
				nextLeaf++
			} else {
				row[i] = packages[nextPackage]
				nextPackage++
				marks[uint(i)/64] |= 1 << (uint(i) % 64)
			}
		}
		packages = packages[:size/2]
		for i := range packages {
			packages[i] = addWeights(row[2*i], row[2*i+1])
		}
	}

	// Unwrap the chosen items row by row. The coins chosen in row k belong to
	// the symbols whose codewords have at least k bits.
	*perLength = census{}
	chosen := rowSize
	for length := 1; length <= limit; length++ {
		wrapped := countOnes(isPackage[(length-1)*words:], chosen)
		perLength[length] = chosen - wrapped
		perLength[length-1] -= chosen - wrapped
		chosen = 2 * wrapped
	}
}

// countOnes counts the set bits among the first n.
func countOnes(words []uint64, n int) int {
	ones := bits.OnesCount64(words[n/64] & (1<<(n%64) - 1))
	for _, word := range words[:n/64] {
		ones += bits.OnesCount64(word)
	}
	return ones
}
