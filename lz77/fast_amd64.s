//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

// Each lane has a register that points at its position, called here, and on the
// stack its limit (the last place with a whole vector after it) and where its
// tokens begin. All lanes write one token a round, so they share the count.

#define BACK    AX // until the token is made, its inverse: minus the distance
#define LENGTH  BX
#define SPARE   CX
#define TEMP    DX
#define LINKS   DI
#define COUNT   SI
#define DATA    R14
#define SYMBOLS R15

#define EACH_LANE(do) \
	do(0, R8, long0, again0, differs0, measured0)  \
	do(1, R9, long1, again1, differs1, measured1)  \
	do(2, R10, long2, again2, differs2, measured2) \
	do(3, R11, long3, again3, differs3, measured3) \
	do(4, R12, long4, again4, differs4, measured4) \
	do(5, R13, long5, again5, differs5, measured5)

#define LIMIT(i)  (24*i)(SP)
#define TOKENS(i) (24*i+8)(SP)
#define BEFORE(i) (24*i+16)(SP) // how many tokens the lane came with
#define ONE       144(SP)
#define BEYOND    152(SP)       // minus the window

#define ENTER(i, here, long, again, differs, measured) \
	MOVQ (8*i)(AX), BX                     \
	MOVQ lane_pos(BX), here                \
	ADDQ DATA, here                        \
	MOVQ lane_end(BX), CX                  \
	LEAQ -const_vectorSize(DATA)(CX*1), CX \
	MOVQ CX, LIMIT(i)                      \
	MOVQ (lane_tokens+8)(BX), DX           \
	MOVQ DX, BEFORE(i)                     \
	MOVQ lane_tokens(BX), CX               \
	LEAQ (CX)(DX*4), CX                    \
	MOVQ CX, TOKENS(i)

#define LEAVE(i, here, long, again, differs, measured) \
	MOVQ (8*i)(AX), BX      \
	SUBQ DATA, here         \
	MOVQ here, lane_pos(BX) \
	MOVQ BEFORE(i), DX      \
	ADDQ COUNT, DX          \
	MOVQ DX, (lane_tokens+8)(BX)

#define STOP_AT_LIMIT(i, here, long, again, differs, measured) \
	CMPQ here, LIMIT(i) \
	JA   done

// LOOK_UP sets TEMP to the position as it is stored, and BACK to its link.
#define LOOK_UP(here) \
	VMOVDQU (here), Y0 \
	MOVL    here, TEMP \
	SUBL    DATA, TEMP \
	MOVWLZX TEMP, TEMP \
	MOVWLZX (LINKS)(TEMP*2), BACK

// TRY measures the candidate at stored, and turns that into minus its distance.
#define TRY(here, stored, length) \
	SUBQ   TEMP, stored                  \
	ORQ    BEYOND, stored                \
	DIFFER(Y0, (here)(stored*1), length) \
	TZCNTL length, length

// TOKEN makes both a match and a literal, and picks one without a branch.
#define TOKEN(i, here, long, measured) \
	CMPL    LENGTH, $const_vectorSize    \
	JEQ     long                         \
measured:                                \
	NOTL    BACK                         \
	MOVBLZX (SYMBOLS)(BACK*1), TEMP      \
	MATCH(BACK, TEMP, LENGTH)            \
	MOVBLZX (here), TEMP                 \
	CMPL    LENGTH, $const_fastMinLength \
	CMOVLCS TEMP, BACK                   \
	CMOVLCS ONE, LENGTH                  \
	ADDQ    LENGTH, here                 \
	MOVQ    TOKENS(i), TEMP              \
	MOVL    BACK, (TEMP)(COUNT*4)

#define ONE_CANDIDATE(i, here, long, again, differs, measured) \
	LOOK_UP(here)           \
	TRY(here, BACK, LENGTH) \
	TOKEN(i, here, long, measured)

#define TWO_CANDIDATES(i, here, long, again, differs, measured) \
	LOOK_UP(here)                  \
	MOVWLZX (LINKS)(BACK*2), SPARE \
	TRY(here, BACK, LENGTH)        \
	TRY(here, SPARE, TEMP)         \
	CMPL    TEMP, LENGTH           \
	CMOVLHI TEMP, LENGTH           \
	CMOVQHI SPARE, BACK            \
	TOKEN(i, here, long, measured)

// EXTEND measures a match whose first vector is equal. The last vector that it
// compares is moved back to end just where the match has to.
#define EXTEND(i, here, long, again, differs, measured) \
long:                                                 \
	MOVQ    LIMIT(i), SPARE                           \
	SUBQ    here, SPARE                               \
	MOVL    $(const_MaxLength-const_vectorSize), TEMP \
	CMPQ    SPARE, TEMP                               \
	CMOVQGT TEMP, SPARE                               \
	XORL    LENGTH, LENGTH                            \
again:                                                \
	ADDL    $const_vectorSize, LENGTH                 \
	CMPL    LENGTH, SPARE                             \
	CMOVLGT SPARE, LENGTH                             \
	LEAQ    (here)(LENGTH*1), TEMP                    \
	VMOVDQU (TEMP), Y0                                \
	DIFFER(Y0, (TEMP)(BACK*1), TEMP)                  \
	JNZ     differs                                   \
	CMPL    LENGTH, SPARE                             \
	JB      again                                     \
differs:                                              \
	TZCNTL  TEMP, TEMP                                \
	ADDL    TEMP, LENGTH                              \
	JMP     measured

// KERNEL is the body of both kernels, which differ only in how they make a token.
#define KERNEL(token) \
	LEAQ    ·distSymbols(SB), SYMBOLS \
	MOVQ    data_base+8(FP), DATA     \
	MOVQ    links_base+32(FP), LINKS  \
	MOVQ    window+56(FP), TEMP       \
	NEGQ    TEMP                      \
	MOVQ    TEMP, BEYOND              \
	MOVL    $1, ONE                   \
	MOVQ    lanes+0(FP), AX           \
	EACH_LANE(ENTER)                  \
	XORL    COUNT, COUNT              \
	PCALIGN $64                       \
round:                                \
	EACH_LANE(token)                  \
	INCQ    COUNT                     \
	EACH_LANE(STOP_AT_LIMIT)          \
	JMP     round                     \
done:                                 \
	MOVQ    lanes+0(FP), AX           \
	EACH_LANE(LEAVE)                  \
	VZEROUPPER                        \
	RET                               \
	EACH_LANE(EXTEND)

// func oneCandidateKernel(lanes *[laneCount]*lane, data []byte, links []uint16, window int)
TEXT ·oneCandidateKernel(SB), NOSPLIT, $160-64
	KERNEL(ONE_CANDIDATE)

// func twoCandidateKernel(lanes *[laneCount]*lane, data []byte, links []uint16, window int)
TEXT ·twoCandidateKernel(SB), NOSPLIT, $160-64
	KERNEL(TWO_CANDIDATES)
