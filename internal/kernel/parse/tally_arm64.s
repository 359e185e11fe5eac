//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define IN        R0
#define LEFT      R1
#define LITLEN    R2
#define LITLEN_OF R3
#define BYTES     R4

#define COUNT(pair, start, dist) \
	UBFX  $start, pair, $const_TokenDistShift, R7       \
	UBFX  $(start+const_TokenSymbolShift), pair, $5, R8 \
	MOVWU (LITLEN_OF)(R7<<2), R7                        \
	ADD   R7>>16, BYTES                                 \
	AND   $0xffff, R7                                   \
	MOVD  (LITLEN)(R7<<3), R9                           \
	ADD   $1, R9                                        \
	MOVD  R9, (LITLEN)(R7<<3)                           \
	MOVWU (dist)(R8<<2), R9                             \
	ADD   $1, R9                                        \
	MOVW  R9, (dist)(R8<<2)

#define FOUR(offset) \
	LDP offset(IN), (R5, R6) \
	COUNT(R5, 0, R10)        \
	COUNT(R5, 32, R11)       \
	COUNT(R6, 0, R12)        \
	COUNT(R6, 32, R13)

// func Tally(litLen *[format.LitLenSymbols]uint64, counts *Counts, tokens *uint32, n int) (bytes, bare uint64)
TEXT ·Tally(SB), NOSPLIT, $0-48
	MOVD litLen+0(FP), LITLEN
	MOVD counts+8(FP), R10
	ADD  $Counts_Dist, R10
	ADD  $(32*4), R10, R11
	ADD  $(32*4), R11, R12
	ADD  $(32*4), R12, R13
	MOVD tokens+16(FP), IN
	MOVD n+24(FP), LEFT
	MOVD $·LitLenOf(SB), LITLEN_OF
	MOVD ZR, BYTES

eight:
	FOUR(0)
	FOUR(16)
	ADD  $32, IN
	SUBS $8, LEFT
	BGT  eight
	MOVD BYTES, bytes+32(FP)
	MOVD ZR, bare+40(FP)
	RET
