//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

// Each lane has its position in a register, and on the stack its limit (the last
// position with a whole vector after it) and where its tokens begin. All lanes
// write one token a round, so they share the count.

#define BACK    AX
#define LENGTH  BX
#define THERE   CX // one past where the match copies from
#define SCRATCH DX
#define DATA    SI
#define LINKS   DI
#define COUNT   R12
#define MASK    R13 // window - 1
#define ONE     R14
#define SYMBOLS R15
#define LAST    R14 // ONE, on loan to EXTEND

#define LIMIT(i)  (16*i)(SP)
#define TOKENS(i) (16*i+8)(SP)
#define BEFORE(i) (64+8*i)(SP) // how many tokens the lane came with

#define ENTER(i, pos) \
	MOVQ (8*i)(AX), BX           \
	MOVQ lane_pos(BX), pos       \
	MOVQ lane_end(BX), CX        \
	SUBQ $const_vectorSize, CX   \
	MOVQ CX, LIMIT(i)            \
	MOVQ (lane_tokens+8)(BX), DX \
	MOVQ DX, BEFORE(i)           \
	MOVQ lane_tokens(BX), CX     \
	LEAQ (CX)(DX*4), CX          \
	MOVQ CX, TOKENS(i)

#define LEAVE(i, pos) \
	MOVQ (8*i)(AX), BX     \
	MOVQ pos, lane_pos(BX) \
	MOVQ BEFORE(i), DX     \
	ADDQ COUNT, DX         \
	MOVQ DX, (lane_tokens+8)(BX)

// TOKEN makes both a match and a literal, and picks one without a branch.
#define TOKEN(i, pos, long, measured) \
	MOVWLZX pos, SCRATCH                 \
	LEAL    -1(pos), BACK                \
	SUBW    (LINKS)(SCRATCH*2), BACK     \
	ANDL    MASK, BACK                   \
	LEAQ    (DATA)(pos*1), THERE         \
	VMOVDQU (THERE), Y0                  \
	SUBQ    BACK, THERE                  \
	DIFFER(Y0, -1(THERE), LENGTH)        \
	JZ      long                         \
	TZCNTL  LENGTH, LENGTH               \
measured:                                \
	MOVBLZX (SYMBOLS)(BACK*1), SCRATCH   \
	MATCH(BACK, SCRATCH, LENGTH)         \
	MOVBLZX (DATA)(pos*1), SCRATCH       \
	CMPL    LENGTH, $const_fastMinLength \
	CMOVLCS SCRATCH, BACK                \
	CMOVLCS ONE, LENGTH                  \
	ADDQ    LENGTH, pos                  \
	MOVQ    TOKENS(i), SCRATCH           \
	MOVL    BACK, (SCRATCH)(COUNT*4)

// EXTEND measures a match whose first vector is equal. The last vector that it
// compares is moved back to end where the match has to.
#define EXTEND(i, pos, long, again, differs, measured) \
long:                                               \
	MOVQ    LIMIT(i), LAST                          \
	SUBQ    pos, LAST                               \
	MOVL    $(const_MaxLength-const_vectorSize), SCRATCH \
	CMPQ    LAST, SCRATCH                         \
	CMOVQGT SCRATCH, LAST                           \
	XORL    LENGTH, LENGTH                          \
again:                                              \
	ADDL    $const_vectorSize, LENGTH               \
	CMPL    LENGTH, LAST                            \
	CMOVLGT LAST, LENGTH                          \
	LEAQ    (DATA)(pos*1), SCRATCH                  \
	VMOVDQU (SCRATCH)(LENGTH*1), Y0                 \
	DIFFER(Y0, -1(THERE)(LENGTH*1), SCRATCH)        \
	JNZ     differs                                 \
	CMPL    LENGTH, LAST                            \
	JB      again                                   \
differs:                                            \
	TZCNTL  SCRATCH, SCRATCH                        \
	ADDL    SCRATCH, LENGTH                         \
	MOVL    $1, ONE                                 \
	JMP     measured

// func fastKernel(lanes *[laneCount]*lane, data []byte, links []uint16, window int)
TEXT ·fastKernel(SB), NOSPLIT, $96-64
	LEAQ ·distSymbols(SB), SYMBOLS
	MOVQ lanes+0(FP), AX
	ENTER(0, R8)
	ENTER(1, R9)
	ENTER(2, R10)
	ENTER(3, R11)
	MOVQ data_base+8(FP), DATA
	MOVQ links_base+32(FP), LINKS
	MOVQ window+56(FP), MASK
	DECL MASK
	MOVL $1, ONE
	XORL COUNT, COUNT

	PCALIGN $64
round:
	TOKEN(0, R8, long0, measured0)
	TOKEN(1, R9, long1, measured1)
	TOKEN(2, R10, long2, measured2)
	TOKEN(3, R11, long3, measured3)
	INCQ COUNT
	CMPQ R8, LIMIT(0)
	JGT  done
	CMPQ R9, LIMIT(1)
	JGT  done
	CMPQ R10, LIMIT(2)
	JGT  done
	CMPQ R11, LIMIT(3)
	JLE  round

done:
	MOVQ lanes+0(FP), AX
	LEAVE(0, R8)
	LEAVE(1, R9)
	LEAVE(2, R10)
	LEAVE(3, R11)
	VZEROUPPER
	RET

	EXTEND(0, R8, long0, again0, differs0, measured0)
	EXTEND(1, R9, long1, again1, differs1, measured1)
	EXTEND(2, R10, long2, again2, differs2, measured2)
	EXTEND(3, R11, long3, again3, differs3, measured3)
