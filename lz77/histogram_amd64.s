//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define IN    SI
#define END   R8
#define TALLY DI

#define COUNT(i) \
	MOVL    (4*i)(IN), AX                          \
	MOVBLZX (4*i+const_tokenSymbolShift/8)(IN), BX \
	ANDL    $const_tokenLitLenMask, AX             \
	ANDL    $31, BX                                \
	INCL    tally_litLen(TALLY)(AX*4)              \
	INCL    (tally_dist+i*32*4)(TALLY)(BX*4)

// func tallyKernel(t *tally, tokens []Token)
TEXT ·tallyKernel(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), TALLY
	MOVQ tokens_base+8(FP), IN
	MOVQ tokens_len+16(FP), END
	LEAQ (IN)(END*4), END

	PCALIGN $32
loop:
	COUNT(0)
	COUNT(1)
	COUNT(2)
	COUNT(3)
	ADDQ $16, IN
	CMPQ IN, END
	JB   loop
	RET
