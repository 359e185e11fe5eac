//go:build !purego

#include "textflag.h"

// The kernel goes through the data in rows, and keeps these sums in vectors:
//
//	V4       of the bytes
//	V5       of V4 before each row, which counts a byte once for every later row
//	V16-V23  of each column, to be multiplied at the end by its place in the row

// NEON instructions that Go's assembler has no names for. Arguments are the
// numbers of vector registers, the destination last.
#define NEON(opcode, m, n, d) WORD $(opcode|(m)<<16|(n)<<5|(d))

// Add neighbouring lanes into lanes twice as wide; UADALP keeps what d held.
#define UADDLP_B16(n, d) NEON(0x6e202800, 0, n, d)
#define UADALP_B16(n, d) NEON(0x6e206800, 0, n, d)
#define UADALP_H8(n, d)  NEON(0x6e606800, 0, n, d)

// Multiply the low or the high 16-bit lanes, and add the products to d.
#define UMLAL_H4(m, n, d)  NEON(0x2e608000, m, n, d)
#define UMLAL2_H8(m, n, d) NEON(0x6e608000, m, n, d)

#define COLUMNS(bytes, low, high) \
	VUADDW  bytes.B8, low.H8, low.H8 \
	VUADDW2 bytes.B16, high.H8, high.H8

#define WEIGH(columns, weights) \
	UMLAL_H4(columns, weights, 6) \
	UMLAL2_H8(columns, weights, 7)

#define CLEAR(vector) VEOR vector.B16, vector.B16, vector.B16

// func sumsNEON(dst, data []byte) (plain, weighted uint64)
TEXT ·sumsNEON(SB), NOSPLIT, $0-64
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD data_base+24(FP), R2
	MOVD data_len+32(FP), R3
	CLEAR(V4); CLEAR(V5)
	CLEAR(V16); CLEAR(V17); CLEAR(V18); CLEAR(V19)
	CLEAR(V20); CLEAR(V21); CLEAR(V22); CLEAR(V23)

row:
	VLD1.P 64(R2), [V0.B16, V1.B16, V2.B16, V3.B16]
	CBZ    R1, sum
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R0)

sum:
	VADD V4.S4, V5.S4, V5.S4
	UADDLP_B16(0, 6)
	UADALP_B16(1, 6)
	UADALP_B16(2, 6)
	UADALP_B16(3, 6)
	UADALP_H8(6, 4)
	COLUMNS(V0, V16, V17)
	COLUMNS(V1, V18, V19)
	COLUMNS(V2, V20, V21)
	COLUMNS(V3, V22, V23)
	SUBS $64, R3
	BNE  row

	MOVD   $·weights(SB), R0
	VLD1.P 64(R0), [V24.H8, V25.H8, V26.H8, V27.H8]
	VLD1   (R0), [V28.H8, V29.H8, V30.H8, V31.H8]
	CLEAR(V6); CLEAR(V7)
	WEIGH(16, 24); WEIGH(17, 25); WEIGH(18, 26); WEIGH(19, 27)
	WEIGH(20, 28); WEIGH(21, 29); WEIGH(22, 30); WEIGH(23, 31)

	VADD    V7.S4, V6.S4, V6.S4
	VUADDLV V4.S4, V4
	VUADDLV V5.S4, V5
	VUADDLV V6.S4, V6
	VMOV    V4.D[0], R0
	VMOV    V5.D[0], R1
	VMOV    V6.D[0], R2
	ADD     R1<<6, R2
	MOVD    R0, plain+48(FP)
	MOVD    R2, weighted+56(FP)
	RET
