//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_arm64.h"

// Each lane has in registers its position and where its tokens begin, and its end
// in the frame. sprint_amd64.s explains the rest.

#define OFFSET R0
#define TEMP   R1
#define LENGTH R2
#define HERE   R3
#define COUNT  R4
#define LINKS  R5
#define DATA   R6
#define SPARE  R7
#define LEAST  R8
#define LAST   R9 // the last place in the data that has a vector

#define EACH_LANE(do) \
	do(0, R13, R20, long0, again0, measured0) \
	do(1, R14, R21, long1, again1, measured1) \
	do(2, R15, R22, long2, again2, measured2) \
	do(3, R16, R23, long3, again3, measured3) \
	do(4, R17, R24, long4, again4, measured4) \
	do(5, R19, R25, long5, again5, measured5)

#define END(i) (8+8*i)(RSP)

// In these two, HERE has the lanes and SPARE the tokens.
#define ENTER(i, pos, tokens, long, again, measured) \
	MOVD (8*i)(HERE), TEMP             \
	LDP  Lane_Pos(TEMP), (pos, LENGTH) \
	MOVD LENGTH, END(i)                \
	MOVD Lane_N(TEMP), TEMP            \
	ADD  TEMP<<2, SPARE, tokens

#define LEAVE(i, pos, tokens, long, again, measured) \
	MOVD (8*i)(HERE), TEMP        \
	MOVD pos, Lane_Pos(TEMP)      \
	SUB  SPARE, tokens            \
	ADD  tokens>>2, COUNT, tokens \
	MOVD tokens, Lane_N(TEMP)

// STILL leaves the flags at LT if they were, and two lanes are before their ends.
#define STILL(i, pos, nextPos) \
	LDP  END(i), (TEMP, LENGTH) \
	CCMP LT, pos, TEMP, $0      \
	CCMP LT, nextPos, LENGTH, $0

// TOKEN makes both a match and a literal, and picks one without a branch. It compares
// 16 bytes, for a mask with four bits for each that is right.
#define TOKEN(i, pos, tokens, long, again, measured) \
	LINK_AT(pos, OFFSET)                               \
	ADD   pos, DATA, HERE                              \
	FMOVQ (HERE), F0                                   \
	WORD  $0x3ce06861                                  \ // LDR (HERE)(OFFSET), Q1
	VCMEQ V0.B16, V1.B16, V1.B16                       \
	WORD  $0x0f0c8421                                  \ // SHRN $4, V1.H8, V1.B8
	FMOVD F1, LENGTH                                   \
	ADDS  $1, LENGTH                                   \
	BEQ   long                                         \
	RBIT  LENGTH, LENGTH                               \
	CLZ   LENGTH, LENGTH                               \
	LSR   $2, LENGTH                                   \
measured:                                              \
	ADD   OFFSET<<const_TokenDistShift, LENGTH, OFFSET \
	MOVBU (HERE), TEMP                                 \
	CMP   LEAST, LENGTH                                \
	CSEL  LO, TEMP, OFFSET, OFFSET                     \
	CSINC HS, LENGTH, ZR, LENGTH                       \
	ADD   LENGTH, pos                                  \
	MOVW  OFFSET, (tokens)(COUNT<<2)

#define LONG_MATCH(i, pos, tokens, long, again, measured) \
long:                        \
	EXTEND(16, SPARE, again) \
	B measured

// func Sprint(s *Search, lanes *[SprintLanes]*Lane, tokens *uint32)
TEXT ·Sprint(SB), NOSPLIT, $48-24
	SET_PLACES(TEMP)
	MOVD s+0(FP), TEMP
	LDP  Search_Data(TEMP), (DATA, LAST)
	ADD  DATA, LAST
	SUB  $const_VectorSize, LAST
	MOVD Search_Narrow(TEMP), LINKS
	MOVD Search_Least(TEMP), LEAST
	MOVD lanes+8(FP), HERE
	MOVD tokens+16(FP), SPARE
	EACH_LANE(ENTER)
	MOVD ZR, COUNT

round:
	EACH_LANE(TOKEN)
	ADD  $1, COUNT
	CMP  COUNT, ZR
	STILL(0, R13, R14)
	STILL(2, R15, R16)
	STILL(4, R17, R19)
	BLT  round
	MOVD lanes+8(FP), HERE
	MOVD tokens+16(FP), SPARE
	EACH_LANE(LEAVE)
	RET

	EACH_LANE(LONG_MATCH)

#define SPLAT(value, vector) \
	MOVW $value, TEMP \
	VDUP TEMP, vector.S4

// func Finish(tokens *uint32, n int)
TEXT ·Finish(SB), NOSPLIT, $0-16
	MOVD tokens+0(FP), HERE
	MOVD n+8(FP), COUNT
	SPLAT(0x80000000, V16)
	SPLAT(255, V17)
	SPLAT(254, V18) // the top bits of 1.0
	SPLAT(const_TokenLengthBias, V19) // 253, which is also that less 1
	SPLAT(-1, V20)

four:
	// As a float, a distance less 1 has its symbol in the exponent and the next bit.
	VLD1   (HERE), [V0.S4]
	VEOR   V20.B16, V0.B16, V1.B16
	VUSHR  $const_TokenDistShift, V1.S4, V1.S4
	WORD   $0x6e21d822 // UCVTF V1.S4, V2.S4
	VUSHR  $22, V2.S4, V2.S4
	VADD   V18.S4, V1.S4, V3.S4
	VUMIN  V17.S4, V3.S4, V3.S4
	VUMAX  V3.S4, V2.S4, V2.S4
	VADD   V19.S4, V0.S4, V3.S4
	VSLI   $const_TokenDistShift, V1.S4, V3.S4
	VSUB   V19.S4, V2.S4, V2.S4
	VSLI   $const_TokenSymbolShift, V2.S4, V3.S4
	VCMTST V16.S4, V0.S4, V2.S4
	VBIT   V2.B16, V3.B16, V0.B16
	VST1   [V0.S4], (HERE)
	ADD    $16, HERE
	SUBS   $4, COUNT
	BGT    four
	RET
