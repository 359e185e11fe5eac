//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define IN        SI
#define END       R8
#define LITLEN    DI
#define COUNTS      R9
#define LITLEN_OF R10
#define BYTES     R11
#define BARE      R12

#define COUNT(i) \
	MOVL    (4*i)(IN), AX                          \
	MOVBLZX (4*i+const_TokenSymbolShift/8)(IN), BX \
	ANDL    $const_TokenLitLenMask, AX             \
	ANDL    $31, BX                                \
	MOVWLZX (LITLEN_OF)(AX*4), CX                  \
	MOVWLZX 2(LITLEN_OF)(AX*4), AX                 \
	INCQ    (LITLEN)(CX*8)                         \
	INCL    (Counts_Dist+(i&3)*32*4)(COUNTS)(BX*4) \
	ADDQ    AX, BYTES

#define COUNT_LITERAL(i) \
	MOVBLZX (4*i)(IN), AX \
	INCL    (Counts_Literal+(i&3)*256*4)(COUNTS)(AX*4)

// func Tally(litLen *[format.LitLenSymbols]uint64, counts *Counts, tokens *uint32, n int) (bytes, bare uint64)
TEXT ·Tally(SB), NOSPLIT, $0-48
	MOVQ litLen+0(FP), LITLEN
	MOVQ counts+8(FP), COUNTS
	MOVQ tokens+16(FP), IN
	MOVQ n+24(FP), END
	LEAQ (IN)(END*4), END
	LEAQ ·LitLenOf(SB), LITLEN_OF
	XORL BYTES, BYTES

	// Y0 has the bit that marks a match. Few tokens do not repay adding up the
	// counts of literals, and then it has all bits.
	MOVL         $256, AX
	MOVL         $-1, BX
	CMPQ         n+24(FP), $2048
	CMOVLLT      BX, AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	XORL         BARE, BARE

	PCALIGN $32
loop:
	VPTEST (IN), Y0
	JZ     literals
	COUNT(0)
	COUNT(1)
	COUNT(2)
	COUNT(3)
	COUNT(4)
	COUNT(5)
	COUNT(6)
	COUNT(7)
	ADDQ $32, IN
	CMPQ IN, END
	JB   loop

done:
	ADDQ BARE, BYTES
	MOVQ BYTES, bytes+32(FP)
	MOVQ BARE, bare+40(FP)
	VZEROUPPER
	RET

literals:
	COUNT_LITERAL(0)
	COUNT_LITERAL(1)
	COUNT_LITERAL(2)
	COUNT_LITERAL(3)
	COUNT_LITERAL(4)
	COUNT_LITERAL(5)
	COUNT_LITERAL(6)
	COUNT_LITERAL(7)
	ADDQ $8, BARE
	ADDQ $32, IN
	CMPQ IN, END
	JB   loop
	JMP  done
