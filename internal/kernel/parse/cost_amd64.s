//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define COST    AX
#define MATCH   BX
#define TEMP    CX
#define LENGTH  DX  // the group's longest, less MinLength
#define PRICES  SI
#define AHEAD   DI  // the cost at the position
#define POS     R8
#define NEXT    R9  // the position's next candidate
#define END     R10 // of its candidates
#define BEST    R11
#define STEP    R12
#define COVERED R13 // less MinLength, plus groupSize
#define GROUPS  R14
#define FIRST   R15 // of its candidates

// func Cost(p *PathPrices, costs, steps *uint32, data []byte, counts []uint8, matches *uint32, n, start, end int) int
TEXT ·Cost(SB), NOSPLIT, $0-112
	MOVQ p+0(FP), PRICES
	MOVQ end+96(FP), POS
	MOVQ costs+8(FP), AHEAD
	LEAQ (AHEAD)(POS*4), AHEAD
	MOVL (AHEAD), BEST
	MOVQ matches+72(FP), FIRST
	MOVQ n+80(FP), TEMP
	LEAQ (FIRST)(TEMP*4), FIRST

	PCALIGN $64
position:
	DECQ    POS
	SUBQ    $4, AHEAD
	MOVQ    data_base+24(FP), TEMP
	MOVBLZX (TEMP)(POS*1), STEP
	ADDL    PathPrices_Literal(PRICES)(STEP*4), BEST
	MOVQ    counts_base+48(FP), TEMP
	MOVBLZX (TEMP)(POS*1), TEMP
	SHLL    $2, TEMP
	JZ      settled
	MOVQ    FIRST, END
	SUBQ    TEMP, FIRST
	MOVQ    FIRST, NEXT
	MOVL    $(const_GroupSize-1), COVERED

candidate:
	MOVL (NEXT), MATCH
	MOVQ PathPrices_MaxGroups(PRICES), GROUPS

group:
	MOVBLZX      MATCH, LENGTH
	XORL         COST, COST
	MOVL         LENGTH, TEMP
	SUBL         $(const_GroupSize-1), TEMP
	CMOVLCS      COST, TEMP
	VMOVDQU      (4*const_MinLength)(AHEAD)(TEMP*4), Y0
	IMUL3L       $(4*const_GroupSize), LENGTH, TEMP
	VPADDD       PathPrices_Groups(PRICES)(TEMP*1), Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMINUD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINUD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINUD      X1, X0, X0
	VMOVD        X0, COST
	MOVBLZX      (const_TokenSymbolShift/8)(NEXT), TEMP
	ADDL         PathPrices_Dist(PRICES)(TEMP*4), COST
	CMPL         COST, BEST
	CMOVLCS      COST, BEST
	CMOVLCS      MATCH, STEP
	SUBL         $const_GroupSize, MATCH
	DECL         GROUPS
	CMOVLEQ      GROUPS, LENGTH
	CMPL         LENGTH, COVERED
	JA           group

	MOVBLZX (NEXT), COVERED
	ADDL    $const_GroupSize, COVERED
	ADDQ    $4, NEXT
	CMPQ    NEXT, END
	JB      candidate

	MOVL BEST, TEMP
	ANDL $(const_GroupSize-1), TEMP
	ANDL $-const_GroupSize, BEST
	SUBL TEMP, STEP

settled:
	MOVL BEST, (AHEAD)
	MOVQ steps+16(FP), TEMP
	MOVL STEP, (TEMP)(POS*4)
	CMPQ POS, start+88(FP)
	JGT  position

	SUBQ matches+72(FP), FIRST
	SHRQ $2, FIRST
	MOVQ FIRST, ret+104(FP)
	VZEROUPPER
	RET
