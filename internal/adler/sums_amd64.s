//go:build !purego

#include "textflag.h"

// Both kernels go through the data in rows, and keep three sums in vectors:
//
//	0  of the bytes
//	1  of sum 0 before each row, which counts a byte once for every later row
//	2  of each byte times its weight, which is its place within the row

// ROWS goes through CX bytes of whole rows, and copies them unless DX is 0.
#define ROWS(size, sumRow, copyRow) \
	TESTQ   DX, DX    \
	JNE     copying   \
	PCALIGN $64       \
summing:              \
	sumRow            \
	ADDQ    $size, SI \
	SUBQ    $size, CX \
	JNZ     summing   \
	JMP     done      \
	PCALIGN $64       \
copying:              \
	copyRow           \
	ADDQ    $size, SI \
	ADDQ    $size, DI \
	SUBQ    $size, CX \
	JNZ     copying   \
done:

#define NO_COPY(vector, offset)
#define COPY_32(vector, offset) VMOVDQU vector, offset(DI)

// FINISH adds up the lanes of Y0, Y1 and Y2, for rows of 1<<rowBits bytes.
#define FINISH(rowBits) \
	VEXTRACTI128 $1, Y2, X3           \
	VPADDD       X3, X2, X2           \
	VPMOVSXDQ    X2, Y2               \
	VPSLLQ       $rowBits, Y1, Y1     \
	VPADDQ       Y2, Y1, Y1           \
	VPSLLQ       $(rowBits-1), Y0, Y2 \ // what the weights lack
	VPADDQ       Y0, Y2, Y2           \
	VPADDQ       Y2, Y1, Y1           \
	VPUNPCKLQDQ  Y1, Y0, Y2           \
	VPUNPCKHQDQ  Y1, Y0, Y3           \
	VPADDQ       Y3, Y2, Y2           \
	VEXTRACTI128 $1, Y2, X3           \
	VPADDQ       X3, X2, X2           \
	VMOVQ        X2, AX               \
	VPEXTRQ      $1, X2, BX           \
	VZEROUPPER

// PAIR takes two vectors of a row. Their weights have opposite signs, so their
// products add up within 16 bits.
#define PAIR(first, second, firstWeights, secondWeights, copy) \
	VMOVDQU    first(SI), Y3         \
	VMOVDQU    second(SI), Y4        \
	copy(Y3, first)                  \
	copy(Y4, second)                 \
	VPMADDUBSW firstWeights, Y3, Y5  \
	VPMADDUBSW secondWeights, Y4, Y6 \
	VPADDW     Y6, Y5, Y5            \
	VPMADDWD   Y13, Y5, Y5           \
	VPADDD     Y5, Y2, Y2            \
	VPSADBW    Y12, Y3, Y3           \
	VPSADBW    Y12, Y4, Y4           \
	VPADDQ     Y4, Y3, Y3            \
	VPADDQ     Y3, Y0, Y0

#define ROW_128(copy) \
	VPADDQ Y0, Y1, Y1          \
	PAIR(0, 96, Y8, Y11, copy) \
	PAIR(32, 64, Y9, Y10, copy)

// func sumsAVX2(dst, data []byte) (plain, weighted uint64)
TEXT ·sumsAVX2(SB), NOSPLIT, $0-64
	MOVQ     dst_base+0(FP), DI
	MOVQ     dst_len+8(FP), DX
	MOVQ     data_base+24(FP), SI
	MOVQ     data_len+32(FP), CX
	VMOVDQU  ·weights+64(SB), Y8 // the middle half, for rows of 128
	VMOVDQU  ·weights+96(SB), Y9
	VMOVDQU  ·weights+128(SB), Y10
	VMOVDQU  ·weights+160(SB), Y11
	VPXOR    Y12, Y12, Y12
	VPCMPEQW Y13, Y13, Y13
	VPSRLW   $15, Y13, Y13       // ones
	VPXOR    Y0, Y0, Y0
	VPXOR    Y1, Y1, Y1
	VPXOR    Y2, Y2, Y2

	ROWS(128, ROW_128(NO_COPY), ROW_128(COPY_32))
	FINISH(7)
	MOVQ AX, plain+48(FP)
	MOVQ BX, weighted+56(FP)
	RET

// These get a vector of a row. The last two take only the bytes in mask, and make
// the others zero. What is copied is input, which is seldom in a near cache.
#define LOAD(offset, mask, vector)      VMOVDQU64 offset(SI), vector
#define COPY(offset, mask, vector)      PREFETCHT0 (offset+1024)(SI); LOAD(offset, mask, vector); VMOVDQU64 vector, offset(DI)
#define LOAD_PART(offset, mask, vector) VMOVDQU8.Z offset(SI), mask, vector
#define COPY_PART(offset, mask, vector) LOAD_PART(offset, mask, vector); VMOVDQU8 vector, mask, offset(DI)

// Each vector of a row has a sum 2 of its own, since a product is slow to arrive.
#define ROW_256(getFirst, get) \
	getFirst(0, K1, Z3)   \
	get(64, K2, Z4)       \
	get(128, K3, Z5)      \
	get(192, K4, Z6)      \
	VPDPBUSD Z8, Z3, Z2   \
	VPDPBUSD Z9, Z4, Z7   \
	VPDPBUSD Z10, Z5, Z13 \
	VPDPBUSD Z11, Z6, Z14 \
	VPSADBW  Z12, Z3, Z3  \
	VPSADBW  Z12, Z4, Z4  \
	VPSADBW  Z12, Z5, Z5  \
	VPSADBW  Z12, Z6, Z6  \
	VPADDQ   Z4, Z3, Z3   \
	VPADDQ   Z6, Z5, Z5   \
	VPADDQ   Z5, Z3, Z3   \
	VPADDQ   Z0, Z1, Z1   \
	VPADDQ   Z3, Z0, Z0

// NEXT_MASK sets a mask to the first AX bytes of a vector, and takes them from AX.
#define NEXT_MASK(mask) \
	BZHIQ   AX, R9, BX \
	KMOVQ   BX, mask   \
	SUBL    $64, AX    \
	CMOVLCS CX, AX

#define FOLD(add, wide, narrow) \
	VEXTRACTI64X4 $1, wide, Y3 \
	add           Y3, narrow, narrow

// func sumsAVX512(dst, data []byte) (plain, weighted uint64)
TEXT ·sumsAVX512(SB), NOSPLIT, $0-64
	MOVQ      dst_base+0(FP), DI
	MOVQ      dst_len+8(FP), DX
	MOVQ      data_base+24(FP), SI
	MOVQ      data_len+32(FP), CX
	VMOVDQU64 ·weights+0(SB), Z8
	VMOVDQU64 ·weights+64(SB), Z9
	VMOVDQU64 ·weights+128(SB), Z10
	VMOVDQU64 ·weights+192(SB), Z11
	VPXOR     X0, X0, X0
	VPXOR     X1, X1, X1
	VPXOR     X2, X2, X2
	VPXOR     X7, X7, X7
	VPXOR     X12, X12, X12
	VPXOR     X13, X13, X13
	VPXOR     X14, X14, X14

	// Rows are aligned to where they go, or else come from. So the first has some
	// bytes before the data, and the last has R8 of data: zeros stand for the rest.
	MOVQ    SI, AX
	TESTQ   DX, DX
	CMOVQNE DI, AX
	ANDL    $63, AX
	SUBQ    AX, SI
	SUBQ    AX, DI
	ADDQ    AX, CX
	MOVBLZX CX, R8
	SUBQ    R8, CX
	MOVQ    $-1, R9
	SHLXQ   AX, R9, BX
	KMOVQ   BX, K1
	TESTQ   DX, DX
	JNZ     copyFirst
	ROW_256(LOAD_PART, LOAD)
	JMP     middle

copyFirst:
	ROW_256(COPY_PART, COPY)

middle:
	ADDQ $256, SI
	ADDQ $256, DI
	SUBQ $256, CX
	JZ   done
	ROWS(256, ROW_256(LOAD, LOAD), ROW_256(COPY, COPY))
	MOVL R8, AX
	NEXT_MASK(K1)
	NEXT_MASK(K2)
	NEXT_MASK(K3)
	NEXT_MASK(K4)
	TESTQ DX, DX
	JNZ   copyLast
	ROW_256(LOAD_PART, LOAD_PART)
	JMP   fold

copyLast:
	ROW_256(COPY_PART, COPY_PART)

fold:
	VPADDD Z7, Z2, Z2
	VPADDD Z14, Z13, Z13
	VPADDD Z13, Z2, Z2
	FOLD(VPADDQ, Z0, Y0)
	FOLD(VPADDQ, Z1, Y1)
	FOLD(VPADDD, Z2, Y2)
	FINISH(8)
	SUBQ   $256, R8 // the last zeros counted every byte once more each
	IMULQ  AX, R8
	ADDQ   R8, BX
	MOVQ   AX, plain+48(FP)
	MOVQ   BX, weighted+56(FP)
	RET
