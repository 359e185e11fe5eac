//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These are the twins less their bounds checks. A shift uses only the low six bits
// of its count, so whole Bits can stand for their widths.

#define TEMP   R0
#define IN     R1
#define END    R2
#define OUT    R3
#define BITS   R4
#define COUNT  R5
#define WRITER R6
#define LITLEN R7
#define SCALE  R19
#define OFFSET R20
#define WIDTH  R21

#define START \
	MOVD Writer_Out(WRITER), OUT      \
	MOVD (Writer_Out+8)(WRITER), TEMP \
	ADD  TEMP, OUT                    \
	MOVD Writer_Bits(WRITER), BITS    \
	MOVD Writer_Count(WRITER), COUNT

#define FINISH \
	MOVD Writer_Out(WRITER), TEMP    \
	SUB  TEMP, OUT                   \
	MOVD OUT, (Writer_Out+8)(WRITER) \
	MOVD BITS, Writer_Bits(WRITER)   \
	MOVD COUNT, Writer_Count(WRITER)

// WRITE is bitWriter.write, given the count that it brings the bits to.
#define WRITE(value, end) \
	LSL  COUNT, value   \
	ORR  value, BITS    \
	MOVD BITS, (OUT)    \
	AND  $56, end, TEMP \
	ADD  TEMP>>3, OUT   \
	LSR  TEMP, BITS     \
	AND  $7, end, COUNT

// PREFIX puts some Bits before value.
#define PREFIX(bits, value) \
	LSL bits, value \
	ORR bits>>8, value

#define LITERAL(offset, bits) \
	MOVBU (offset)(IN), bits \
	MOVWU (LITLEN)(bits<<2), bits

#define FOUR_LITERALS(offset) \
	LITERAL(offset+0, R8)  \
	LITERAL(offset+1, R9)  \
	LITERAL(offset+2, R10) \
	LITERAL(offset+3, R11) \
	LSR $8, R11, R12       \
	PREFIX(R10, R12)       \
	PREFIX(R9, R12)        \
	PREFIX(R8, R12)        \
	ADD R9, R8             \
	ADD R11, R10           \
	ADD R10, R8            \
	ADD COUNT, R8          \
	WRITE(R12, R8)

// func Literals(w *Writer, t *Table, data []byte)
TEXT ·Literals(SB), NOSPLIT, $0-40
	MOVD w+0(FP), WRITER
	MOVD t+8(FP), LITLEN
	MOVD data_base+16(FP), IN
	MOVD data_len+24(FP), END
	ADD  IN, END
	START

group:
	FOUR_LITERALS(0)
	FOUR_LITERALS(4)
	FOUR_LITERALS(8)
	FOUR_LITERALS(12)
	ADD $const_LiteralGroup, IN
	CMP END, IN
	BLO group
	FINISH
	RET

// TOKEN turns a token into its bits.
#define TOKEN(token, width) \
	AND   $const_TokenLitLenMask, token, R12  \
	LSR   $const_TokenSymbolShift, token, R13 \
	LSR   $const_TokenDistShift, token        \
	MOVWU (LITLEN)(R12<<2), R12               \
	MOVD  (SCALE)(R13<<3), R14                \
	MOVD  (OFFSET)(R13<<3), R15               \
	MOVWU (WIDTH)(R13<<2), width              \
	MADDW R14, R15, token, token              \
	PREFIX(R12, token)                        \
	ADD   R12, width

// Two tokens nearly always fit in one store.
#define TWO_TOKENS(apart, last) \
	LDPW.P 8(IN), (R8, R9) \
	TOKEN(R8, R10)         \
	TOKEN(R9, R11)         \
	ADD    R10, R11, R12   \
	ADD    COUNT, R12      \
	TST    $0xc0, R12      \
	BNE    apart           \
	LSL    R10, R9         \
	ORR    R8, R9          \
last:                      \
	WRITE(R9, R12)

#define APART(apart, last) \
apart:                  \
	ADD COUNT, R10      \
	WRITE(R8, R10)      \
	ADD COUNT, R11, R12 \
	B   last

// func Tokens(w *Writer, t *Table, tokens []lz77.Token)
TEXT ·Tokens(SB), NOSPLIT, $0-40
	MOVD w+0(FP), WRITER
	MOVD t+8(FP), LITLEN
	ADD  $Table_DistScale, LITLEN, SCALE
	ADD  $Table_DistOffset, LITLEN, OFFSET
	ADD  $Table_DistWidth, LITLEN, WIDTH
	MOVD tokens_base+16(FP), IN
	MOVD tokens_len+24(FP), END
	ADD  END<<2, IN, END
	START

four:
	TWO_TOKENS(apart0, last0)
	TWO_TOKENS(apart1, last1)
	CMP END, IN
	BLO four
	FINISH
	RET

	APART(apart0, last0)
	APART(apart1, last1)
