//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

#define BACK    AX
#define LENGTH  BX
#define TEMP    CX
#define STORED  DX
#define HERE    SI
#define LINKS   DI
#define POS     R8
#define RUNG    R9
#define STEPS   R10
#define LONGEST R11
#define N       R12
#define MATCHES R13
#define MASK    R14 // window - 1
#define SYMBOLS R15
#define TAIL    R9  // RUNG, once the fixed steps are done: whose chain is walked, less 1

#define MEASURE \
	MOVQ   HERE, TEMP            \
	SUBQ   BACK, TEMP            \
	DIFFER(Y0, -1(TEMP), LENGTH) \
	TZCNTL LENGTH, LENGTH

// STORE writes the candidate's token, as yet without its distance symbol.
#define STORE \
	SHLL $const_tokenDistShift, BACK                 \
	LEAL const_tokenLengthBias(BACK)(LENGTH*1), BACK \
	MOVL BACK, (MATCHES)(N*4)

// func ladderKernel(l *ladder, matches []Token, counts []uint8, pos, n, end int) (newPos, newN int)
TEXT ·ladderKernel(SB), NOSPLIT, $40-96
	LEAQ ·distSymbols(SB), SYMBOLS
	MOVQ l+0(FP), AX
	MOVQ pos+56(FP), POS
	MOVQ ladder_data(AX), HERE
	ADDQ POS, HERE
	MOVQ ladder_window(AX), MASK
	DECL MASK
	LEAQ ladder_rungs(AX), RUNG
	MOVQ RUNG, firstRung-8(SP)
	ADDQ $(const_rungCount*rung__size), RUNG
	MOVQ RUNG, rungsEnd-16(SP)
	MOVQ counts_base+32(FP), TEMP
	SUBQ POS, TEMP
	MOVQ TEMP, countsAtZero-24(SP)
	MOVQ matches_base+8(FP), MATCHES
	MOVQ n+64(FP), N

position:
	VMOVDQU (HERE), Y0
	MOVL    $(const_MinLength-1), LONGEST
	MOVQ    N, before-32(SP)
	MOVQ    firstRung-8(SP), RUNG

rung:
	MOVQ    rung_steps(RUNG), STEPS
	TESTL   STEPS, STEPS
	JZ      lengthen // no later rung has any either
	MOVQ    rung_links(RUNG), LINKS
	MOVWLZX POS, STORED

step:
	// Store every candidate, and keep it only if it is the longest yet.
	MOVWLZX (LINKS)(STORED*2), STORED
	LEAL    -1(POS), BACK
	SUBL    STORED, BACK
	ANDL    MASK, BACK
	MEASURE
	STORE
	CMPL    LONGEST, LENGTH
	CMOVLCS LENGTH, LONGEST
	ADCQ    $0, N
	DECL    STEPS
	JNZ     step

	ADDQ $rung__size, RUNG
	CMPQ RUNG, rungsEnd-16(SP)
	JB   rung

lengthen:
	MOVQ    l+0(FP), AX
	MOVQ    ladder_shortSteps(AX), STEPS
	TESTL   STEPS, STEPS
	JZ      searched
	CMPL    LONGEST, $const_MinLength
	JB      searched
	LEAL    1(MASK), TEMP
	CMPQ    POS, TEMP
	CMOVQLT POS, TEMP
	MOVQ    TEMP, reach-40(SP)

newChain:
	CMPL    LONGEST, $const_vectorSize
	JEQ     searched
	MOVQ    l+0(FP), AX
	MOVBLZX ladder_widest(AX)(LONGEST*1), TEMP
	IMUL3L  $rung__size, TEMP, TEMP
	MOVQ    (ladder_rungs+rung_links)(AX)(TEMP*1), LINKS
	LEAL    (POS)(LONGEST*1), TAIL
	SUBL    (ladder_rungs+rung_width)(AX)(TEMP*1), TAIL
	LEAL    1(TAIL), STORED
	MOVWLZX STORED, STORED

walk:
	DECL    STEPS
	JS      searched
	MOVWLZX (LINKS)(STORED*2), STORED
	MOVL    TAIL, BACK
	SUBL    STORED, BACK
	MOVWLZX BACK, BACK
	CMPL    BACK, reach-40(SP)
	JAE     searched
	MEASURE
	CMPL    LENGTH, LONGEST
	JBE     walk
	STORE
	MOVL    LENGTH, LONGEST
	INCQ    N
	JMP     newChain

searched:
	MOVL N, TEMP
	SUBL before-32(SP), TEMP
	MOVQ countsAtZero-24(SP), AX
	MOVB TEMP, (AX)(POS*1)
	INCQ HERE
	INCQ POS
	MOVQ l+0(FP), AX
	CMPQ LONGEST, ladder_followLength(AX)
	JAE  symbols
	CMPQ POS, end+72(FP)
	JLT  position

symbols:
	// Only the matches that were kept need their distance symbol.
	MOVQ POS, newPos+80(FP)
	MOVQ N, newN+88(FP)
	MOVQ n+64(FP), TEMP
	JMP  moreSymbols

symbol:
	MOVL    (MATCHES)(TEMP*4), BACK
	SHRL    $const_tokenDistShift, BACK
	MOVBLZX (SYMBOLS)(BACK*1), BACK
	MOVB    BACK, (const_tokenSymbolShift/8)(MATCHES)(TEMP*4)
	INCQ    TEMP

moreSymbols:
	CMPQ TEMP, N
	JLT  symbol
	VZEROUPPER
	RET
