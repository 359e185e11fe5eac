//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

#define BACK    AX
#define LENGTH  BX
#define TEMP    CX
#define OFFSET  DX
#define HERE    SI
#define LINKS   DI
#define POS     R8
#define RUNG    R9
#define STEPS   R10
#define LONGEST R11
#define N       R12
#define MATCHES R13
#define REACH   R14 // the least offset allowed
#define BEYOND  R15 // minus the window
#define TAIL    R9  // RUNG, once the fixed steps are done: whose chain is walked

#define MEASURE \
	DIFFER(Y0, (HERE)(OFFSET*1), LENGTH) \
	TZCNTL LENGTH, LENGTH

// STORE writes the candidate's token, as yet without its distance symbol.
#define STORE \
	MOVL OFFSET, BACK                                \
	NOTL BACK                                        \
	SHLL $const_TokenDistShift, BACK                 \
	LEAL const_TokenLengthBias(BACK)(LENGTH*1), BACK \
	MOVL BACK, (MATCHES)(N*4)

// func Climb(l *Ladder, matches *uint32, counts []uint8, pos, n, end int) (newPos, newN int)
TEXT ·Climb(SB), NOSPLIT, $32-80
	MOVQ l+0(FP), AX
	MOVQ pos+40(FP), POS
	MOVQ Ladder_Data(AX), HERE
	ADDQ POS, HERE
	MOVQ Ladder_Window(AX), BEYOND
	NEGQ BEYOND
	LEAQ Ladder_Rungs(AX), RUNG
	MOVQ RUNG, firstRung-8(SP)
	ADDQ $(const_RungCount*Rung__size), RUNG
	MOVQ RUNG, rungsEnd-16(SP)
	MOVQ counts_base+16(FP), TEMP
	SUBQ POS, TEMP
	MOVQ TEMP, countsAtZero-24(SP)
	MOVQ matches+8(FP), MATCHES
	MOVQ n+48(FP), N

position:
	VMOVDQU (HERE), Y0
	SET_REACH
	MOVL    $(const_MinLength-1), LONGEST
	MOVQ    N, before-32(SP)
	MOVQ    firstRung-8(SP), RUNG

rung:
	MOVQ    Rung_Steps(RUNG), STEPS
	TESTL   STEPS, STEPS
	JZ      lengthen // no later rung has any either
	MOVQ    Rung_Links(RUNG), LINKS
	XORL    OFFSET, OFFSET

step:
	// Store every candidate, and keep it only if it is the longest yet.
	FOLLOW(POS)
	MEASURE
	STORE
	CMPL    LONGEST, LENGTH
	CMOVLCS LENGTH, LONGEST
	ADCQ    $0, N
	DECL    STEPS
	JNZ     step

	ADDQ $Rung__size, RUNG
	CMPQ RUNG, rungsEnd-16(SP)
	JB   rung

lengthen:
	MOVQ    l+0(FP), AX
	MOVQ    Ladder_ShortSteps(AX), STEPS
	TESTL   STEPS, STEPS
	JZ      searched
	CMPL    LONGEST, $const_MinLength
	JB      searched

newChain:
	CMPL    LONGEST, $const_VectorSize
	JEQ     searched
	MOVQ    l+0(FP), AX
	MOVBLZX Ladder_Widest(AX)(LONGEST*1), TEMP
	IMUL3L  $Rung__size, TEMP, TEMP
	MOVQ    (Ladder_Rungs+Rung_Links)(AX)(TEMP*1), LINKS
	LEAL    1(POS)(LONGEST*1), TAIL
	SUBL    (Ladder_Rungs+Rung_Width)(AX)(TEMP*1), TAIL
	XORL    OFFSET, OFFSET

walk:
	DECL    STEPS
	JS      searched
	CMPQ    OFFSET, REACH
	JEQ     searched
	FOLLOW(TAIL)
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
	CMPQ LONGEST, Ladder_FollowLength(AX)
	JAE  symbols
	CMPQ POS, end+56(FP)
	JLT  position

symbols:
	// Only the matches that were kept need their distance symbol.
	MOVQ POS, newPos+64(FP)
	MOVQ N, newN+72(FP)
	MOVQ n+48(FP), TEMP
	JMP  moreSymbols

symbol:
	MOVL    (MATCHES)(TEMP*4), BACK
	SHRL    $const_TokenDistShift, BACK
	SYMBOL(BACK, LENGTH, OFFSET)
	MOVB    LENGTH, (const_TokenSymbolShift/8)(MATCHES)(TEMP*4)
	INCQ    TEMP

moreSymbols:
	CMPQ TEMP, N
	JLT  symbol
	VZEROUPPER
	RET
