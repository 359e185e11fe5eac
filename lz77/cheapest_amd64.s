//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define COST    AX
#define MATCH   BX
#define TEMP    CX
#define LENGTH  DX  // the group's longest, less MinLength
#define FINDER  SI
#define AHEAD   DI  // the cost at the position
#define POS     R8
#define NEXT    R9  // the position's next candidate
#define END     R10 // of its candidates
#define BEST    R11
#define STEP    R12
#define COVERED R13 // less MinLength, plus groupSize
#define GROUPS  R14
#define FIRST   R15 // of its candidates

// func costKernel(f *pathFinder, data []byte, counts []uint8, matches []Token, start, end int) int
TEXT ·costKernel(SB), NOSPLIT, $0-104
	MOVQ f+0(FP), FINDER
	MOVQ end+88(FP), POS
	MOVQ pathFinder_costs(FINDER), AHEAD
	LEAQ (AHEAD)(POS*4), AHEAD
	MOVL (AHEAD), BEST
	MOVQ matches_base+56(FP), FIRST
	MOVQ matches_len+64(FP), TEMP
	LEAQ (FIRST)(TEMP*4), FIRST

	PCALIGN $64
position:
	DECQ    POS
	SUBQ    $4, AHEAD
	MOVQ    data_base+8(FP), TEMP
	MOVBLZX (TEMP)(POS*1), STEP
	ADDL    pathFinder_literal(FINDER)(STEP*4), BEST
	MOVQ    counts_base+32(FP), TEMP
	MOVBLZX (TEMP)(POS*1), TEMP
	SHLL    $2, TEMP
	JZ      settled
	MOVQ    FIRST, END
	SUBQ    TEMP, FIRST
	MOVQ    FIRST, NEXT
	MOVL    $(const_groupSize-1), COVERED

candidate:
	MOVL (NEXT), MATCH
	MOVQ pathFinder_maxGroups(FINDER), GROUPS

group:
	MOVBLZX      MATCH, LENGTH
	XORL         COST, COST
	MOVL         LENGTH, TEMP
	SUBL         $(const_groupSize-1), TEMP
	CMOVLCS      COST, TEMP
	VMOVDQU      (4*const_MinLength)(AHEAD)(TEMP*4), Y0
	IMUL3L       $(4*const_groupSize), LENGTH, TEMP
	VPADDD       pathFinder_groups(FINDER)(TEMP*1), Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMINUD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINUD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINUD      X1, X0, X0
	VMOVD        X0, COST
	MOVBLZX      (const_tokenSymbolShift/8)(NEXT), TEMP
	ADDL         pathFinder_dist(FINDER)(TEMP*4), COST
	CMPL         COST, BEST
	CMOVLCS      COST, BEST
	CMOVLCS      MATCH, STEP
	SUBL         $const_groupSize, MATCH
	DECL         GROUPS
	CMOVLEQ      GROUPS, LENGTH
	CMPL         LENGTH, COVERED
	JA           group

	MOVBLZX (NEXT), COVERED
	ADDL    $const_groupSize, COVERED
	ADDQ    $4, NEXT
	CMPQ    NEXT, END
	JB      candidate

	MOVL BEST, TEMP
	ANDL $(const_groupSize-1), TEMP
	ANDL $-const_groupSize, BEST
	SUBL TEMP, STEP

settled:
	MOVL BEST, (AHEAD)
	MOVQ pathFinder_steps(FINDER), TEMP
	MOVL STEP, (TEMP)(POS*4)
	CMPQ POS, start+80(FP)
	JGT  position

	SUBQ matches_base+56(FP), FIRST
	SHRQ $2, FIRST
	MOVQ FIRST, ret+96(FP)
	VZEROUPPER
	RET
