//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define IN        SI
#define END       R8
#define HISTOGRAM DI
#define DIST      R9
#define LITLEN_OF R10
#define BYTES     R11

#define COUNT(i) \
	MOVL    (4*i)(IN), AX                          \
	MOVBLZX (4*i+const_tokenSymbolShift/8)(IN), BX \
	ANDL    $const_tokenLitLenMask, AX             \
	ANDL    $31, BX                                \
	MOVWLZX (LITLEN_OF)(AX*4), CX                  \
	MOVWLZX 2(LITLEN_OF)(AX*4), AX                 \
	INCQ    Histogram_LitLen(HISTOGRAM)(CX*8)      \
	INCL    (i*32*4)(DIST)(BX*4)                   \
	ADDQ    AX, BYTES

// func tallyKernel(h *Histogram, dist *distTally, tokens []Token)
TEXT ·tallyKernel(SB), NOSPLIT, $0-40
	MOVQ h+0(FP), HISTOGRAM
	MOVQ dist+8(FP), DIST
	MOVQ tokens_base+16(FP), IN
	MOVQ tokens_len+24(FP), END
	LEAQ (IN)(END*4), END
	LEAQ ·litLenOf(SB), LITLEN_OF
	XORL BYTES, BYTES

	PCALIGN $32
loop:
	COUNT(0)
	COUNT(1)
	COUNT(2)
	COUNT(3)
	ADDQ $16, IN
	CMPQ IN, END
	JB   loop
	ADDQ BYTES, Histogram_Bytes(HISTOGRAM)
	RET
