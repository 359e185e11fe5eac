//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

// Each lane has its position in a register, and on the stack its end and where its
// tokens begin. All lanes write one token a round, so they share the count. A match
// is first written as offset<<TokenDistShift + length, which is negative, and
// becomes a token at the end, eight at a time.

#define OFFSET AX
#define TEMP   BX
#define LENGTH CX
#define HERE   DX
#define COUNT  SI
#define LINKS  DI
#define DATA   R14
#define SPARE  R15

#define EACH_LANE(do) \
	do(0, R8, long0, again0, differs0, measured0)  \
	do(1, R9, long1, again1, differs1, measured1)  \
	do(2, R10, long2, again2, differs2, measured2) \
	do(3, R11, long3, again3, differs3, measured3) \
	do(4, R12, long4, again4, differs4, measured4) \
	do(5, R13, long5, again5, differs5, measured5)

#define END(i)    (24*i)(SP)
#define TOKENS(i) (24*i+8)(SP)
#define BEFORE(i) (24*i+16)(SP) // the lane's N on entry
#define ONE       144(SP)
#define LEAST     148(SP)
#define LAST      160(SP) // the last place in the data that has two vectors

#define ENTER(i, pos, long, again, differs, measured) \
	MOVQ (8*i)(AX), BX     \
	MOVQ Lane_Pos(BX), pos \
	MOVQ Lane_End(BX), CX  \
	MOVQ CX, END(i)        \
	MOVQ Lane_N(BX), CX    \
	MOVQ CX, BEFORE(i)     \
	LEAQ (DX)(CX*4), CX    \
	MOVQ CX, TOKENS(i)

#define LEAVE(i, pos, long, again, differs, measured) \
	MOVQ (8*i)(AX), BX     \
	MOVQ pos, Lane_Pos(BX) \
	MOVQ BEFORE(i), CX     \
	ADDQ COUNT, CX         \
	MOVQ CX, Lane_N(BX)

#define STOP_AT_END(i, pos, long, again, differs, measured) \
	CMPQ pos, END(i) \
	JGE  done

// TOKEN makes both a match and a literal, and picks one without a branch. Adding 1 to
// the bits of the bytes that are right leaves the first wrong one's as the lowest.
#define TOKEN(i, pos, long, again, differs, measured) \
	MOVWLZX   pos, TEMP                     \
	MOVWQSX   (LINKS)(TEMP*2), OFFSET       \
	LEAQ      (DATA)(pos*1), HERE           \
	VMOVDQU   (HERE), Y0                    \
	VPCMPEQB  (HERE)(OFFSET*1), Y0, Y1      \
	VPMOVMSKB Y1, LENGTH                    \
	INCL      LENGTH                        \
	JZ        long                          \
	TZCNTL    LENGTH, LENGTH                \
measured:                                   \
	SHLL      $const_TokenDistShift, OFFSET \
	ADDL      LENGTH, OFFSET                \
	MOVBLZX   (HERE), TEMP                  \
	CMPL      LENGTH, LEAST                 \
	CMOVLCS   TEMP, OFFSET                  \
	CMOVLCS   ONE, LENGTH                   \
	ADDQ      LENGTH, pos                   \
	MOVQ      TOKENS(i), TEMP               \
	MOVL      OFFSET, (TEMP)(COUNT*4)

#define LONG_MATCH(i, pos, long, again, differs, measured) \
long:                             \
	EXTEND(SPARE, again, differs) \
	JMP measured

#define SPLAT(value, vector, half) \
	MOVL         $value, AX \
	VMOVD        AX, half   \
	VPBROADCASTD half, vector

// func Sprint(s *Search, lanes *[SprintLanes]*Lane, tokens *uint32)
TEXT ·Sprint(SB), NOSPLIT, $168-24
	MOVQ s+0(FP), AX
	MOVQ Search_Data(AX), DATA
	MOVQ (Search_Data+8)(AX), CX
	LEAQ (-2*const_VectorSize)(DATA)(CX*1), CX
	MOVQ CX, LAST
	MOVQ Search_Narrow(AX), LINKS
	MOVQ Search_Least(AX), CX
	MOVL CX, LEAST
	MOVL $1, ONE
	MOVQ lanes+8(FP), AX
	MOVQ tokens+16(FP), DX
	EACH_LANE(ENTER)
	XORL COUNT, COUNT

	PCALIGN $64
round:
	EACH_LANE(TOKEN)
	INCQ COUNT
	EACH_LANE(STOP_AT_END)
	JMP  round

done:
	MOVQ lanes+8(FP), AX
	EACH_LANE(LEAVE)
	VZEROUPPER
	RET

	EACH_LANE(LONG_MATCH)

// func Finish(tokens *uint32, n int)
TEXT ·Finish(SB), NOSPLIT, $0-16
	MOVQ tokens+0(FP), SI
	MOVQ n+8(FP), CX
	SPLAT(const_TokenLitLenMask, Y8, X8)
	SPLAT(const_TokenLengthBias, Y9, X9)
	SPLAT(1, Y10, X10)
	SPLAT(254, Y11, X11) // the top bits of 1.0
	VPCMPEQD Y12, Y12, Y12

eight:
	// As a float, a distance less 1 has its symbol in the exponent and the next bit.
	VMOVDQU    (SI), Y0
	VPXOR      Y12, Y0, Y1
	VPSRLD     $const_TokenDistShift, Y1, Y1
	VCVTDQ2PS  Y1, Y2
	VPSRLD     $22, Y2, Y2
	VPSUBD     Y11, Y2, Y2
	VPMINSD    Y10, Y1, Y3
	VPMAXSD    Y3, Y2, Y2
	VPADDD     Y10, Y2, Y2
	VPSLLD     $const_TokenSymbolShift, Y2, Y2
	VPSLLD     $const_TokenDistShift, Y1, Y1
	VPAND      Y8, Y0, Y3
	VPADDD     Y9, Y3, Y3
	VPOR       Y1, Y2, Y2
	VPOR       Y3, Y2, Y2
	VBLENDVPS  Y0, Y2, Y0, Y0
	VMOVDQU    Y0, (SI)
	ADDQ       $32, SI
	SUBQ       $8, CX
	JGT        eight
	VZEROUPPER
	RET
