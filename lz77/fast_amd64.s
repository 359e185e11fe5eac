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
#define TEMP    DX
#define DATA    SI
#define LINKS   DI
#define COUNT   R12
#define MASK    R13 // window - 1
#define SPARE   R14
#define SYMBOLS R15

#define LIMIT(i)  (24*i)(SP)
#define TOKENS(i) (24*i+8)(SP)
#define BEFORE(i) (24*i+16)(SP) // how many tokens the lane came with
#define ONE       96(SP)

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

// TRY sets back and length for the candidate at stored.
#define TRY(pos, stored, back, length) \
	LEAL   -1(pos), back          \
	SUBL   stored, back           \
	ANDL   MASK, back             \
	LEAQ   (DATA)(pos*1), THERE   \
	SUBQ   back, THERE            \
	DIFFER(Y0, -1(THERE), length) \
	TZCNTL length, length

#define TRY_ONE(pos) \
	VMOVDQU (DATA)(pos*1), Y0     \
	MOVWLZX pos, TEMP             \
	MOVWLZX (LINKS)(TEMP*2), TEMP \
	TRY(pos, TEMP, BACK, LENGTH)

#define TRY_TWO(pos) \
	TRY_ONE(pos)                  \
	MOVWLZX (LINKS)(TEMP*2), TEMP \
	TRY(pos, TEMP, SPARE, TEMP)   \
	CMPL    TEMP, LENGTH          \
	CMOVLHI TEMP, LENGTH          \
	CMOVLHI SPARE, BACK

// TOKEN makes both a match and a literal, and picks one without a branch.
#define TOKEN(i, pos, long, measured) \
	CMPL    LENGTH, $const_vectorSize    \
	JEQ     long                         \
measured:                                \
	MOVBLZX (SYMBOLS)(BACK*1), TEMP      \
	MATCH(BACK, TEMP, LENGTH)            \
	MOVBLZX (DATA)(pos*1), TEMP          \
	CMPL    LENGTH, $const_fastMinLength \
	CMOVLCS TEMP, BACK                   \
	CMOVLCS ONE, LENGTH                  \
	ADDQ    LENGTH, pos                  \
	MOVQ    TOKENS(i), TEMP              \
	MOVL    BACK, (TEMP)(COUNT*4)

// EXTEND measures a match whose first vector is equal. The last vector that it
// compares is moved back to end just where the match has to.
#define EXTEND(i, pos, long, again, differs, measured) \
long:                                                 \
	MOVQ    LIMIT(i), SPARE                           \
	SUBQ    pos, SPARE                                \
	MOVL    $(const_MaxLength-const_vectorSize), TEMP \
	CMPQ    SPARE, TEMP                               \
	CMOVQGT TEMP, SPARE                               \
	LEAQ    (DATA)(pos*1), THERE                      \
	SUBQ    BACK, THERE                               \
	XORL    LENGTH, LENGTH                            \
again:                                                \
	ADDL    $const_vectorSize, LENGTH                 \
	CMPL    LENGTH, SPARE                             \
	CMOVLGT SPARE, LENGTH                             \
	LEAQ    (DATA)(pos*1), TEMP                       \
	VMOVDQU (TEMP)(LENGTH*1), Y0                      \
	DIFFER(Y0, -1(THERE)(LENGTH*1), TEMP)             \
	JNZ     differs                                   \
	CMPL    LENGTH, SPARE                             \
	JB      again                                     \
differs:                                              \
	TZCNTL  TEMP, TEMP                                \
	ADDL    TEMP, LENGTH                              \
	JMP     measured

// KERNEL is the body of both kernels, which differ only in what they try.
#define KERNEL(try) \
	LEAQ    ·distSymbols(SB), SYMBOLS                  \
	MOVQ    lanes+0(FP), AX                            \
	ENTER(0, R8)                                       \
	ENTER(1, R9)                                       \
	ENTER(2, R10)                                      \
	ENTER(3, R11)                                      \
	MOVQ    data_base+8(FP), DATA                      \
	MOVQ    links_base+32(FP), LINKS                   \
	MOVQ    window+56(FP), MASK                        \
	DECL    MASK                                       \
	MOVL    $1, ONE                                    \
	XORL    COUNT, COUNT                               \
	PCALIGN $64                                        \
round:                                                 \
	try(R8)                                            \
	TOKEN(0, R8, long0, measured0)                     \
	try(R9)                                            \
	TOKEN(1, R9, long1, measured1)                     \
	try(R10)                                           \
	TOKEN(2, R10, long2, measured2)                    \
	try(R11)                                           \
	TOKEN(3, R11, long3, measured3)                    \
	INCQ    COUNT                                      \
	CMPQ    R8, LIMIT(0)                               \
	JGT     done                                       \
	CMPQ    R9, LIMIT(1)                               \
	JGT     done                                       \
	CMPQ    R10, LIMIT(2)                              \
	JGT     done                                       \
	CMPQ    R11, LIMIT(3)                              \
	JLE     round                                      \
done:                                                  \
	MOVQ    lanes+0(FP), AX                            \
	LEAVE(0, R8)                                       \
	LEAVE(1, R9)                                       \
	LEAVE(2, R10)                                      \
	LEAVE(3, R11)                                      \
	VZEROUPPER                                         \
	RET                                                \
	EXTEND(0, R8, long0, again0, differs0, measured0)  \
	EXTEND(1, R9, long1, again1, differs1, measured1)  \
	EXTEND(2, R10, long2, again2, differs2, measured2) \
	EXTEND(3, R11, long3, again3, differs3, measured3)

// func oneCandidateKernel(lanes *[laneCount]*lane, data []byte, links []uint16, window int)
TEXT ·oneCandidateKernel(SB), NOSPLIT, $104-64
	KERNEL(TRY_ONE)

// func twoCandidateKernel(lanes *[laneCount]*lane, data []byte, links []uint16, window int)
TEXT ·twoCandidateKernel(SB), NOSPLIT, $104-64
	KERNEL(TRY_TWO)
