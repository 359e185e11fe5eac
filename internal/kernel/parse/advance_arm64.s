//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_arm64.h"

#define OFFSET   R0 // of the candidate
#define TEMP     R1
#define LENGTH   R2
#define BEST     R3 // a choice, packed as in advance_amd64.s
#define HERE     R4
#define LINKS    R5
#define POS      R6
#define LANE     R7
#define REACH    R8 // the least offset allowed
#define COUNT    R9
#define SPARE    R10
#define NEXT     R11 // in a list of lanes
#define FOUND    R12 // the end of the list MATCHED
#define SEARCH   R13
#define DATA     R14
#define TOKENS   R15
#define WINDOW   R16
#define LAST     R17 // the last place in the data that has a vector
#define ACTIVES  R19 // the end of the list ACTIVE
#define ROUNDS   R20
#define PER_HALF R21 // half of what each byte adds to a choice
#define CHOSEN   R22 // the choice whose chain is being walked
#define TAIL     R23 // the position of that chain

// In the frame:
#define ACTIVE  R24 // the lanes that have data left
#define MATCHED R25 // those with a match in this round
#define LATE    R26 // by the mask of the first two bytes: start and cost

#define END_SHIFT   16
#define START_SHIFT 32
#define WORTH_SHIFT 40

// MEASURE sets key to the candidate's length, within a vector, and its offset.
#define MEASURE(key) \
	DIFFER(OFFSET, key)       \
	TWICE_LENGTH(key)         \
	LSL   $(END_SHIFT-1), key \
	BFXIL $0, OFFSET, $END_SHIFT, key

// RATE turns LENGTH, which is twice the end, into a choice that starts as SPARE says.
#define RATE \
	MADD PER_HALF, SPARE, LENGTH, LENGTH \
	CLSW OFFSET, TEMP                    \
	ADD  TEMP<<WORTH_SHIFT, OFFSET, TEMP \
	ADD  TEMP, LENGTH

// TRY_NEXT takes one step of the walk.
#define TRY_NEXT(long, measured) \
	FOLLOW(TAIL, OFFSET)         \
	DIFFER(OFFSET, LENGTH)       \
	AND  $15, LENGTH, SPARE      \
	MOVD (LATE)(SPARE<<3), SPARE \
	AND  $~15, LENGTH            \
	CBZ  LENGTH, long            \
	TWICE_LENGTH(LENGTH)         \
measured:                        \
	RATE                         \
	CMP  BEST, LENGTH            \
	CSEL GT, LENGTH, BEST, BEST

#define TRY_LONG(long, measured, again) \
long:                                    \
	EXTEND(const_VectorSize, POS, again) \
	SUB DATA, HERE, POS                  \
	LSL $1, LENGTH                       \
	B   measured

#define SET_LATE(mask, start) \
	MOVD (Search_LateCost+8*start)(SEARCH), TEMP       \
	MOVD $((start<<START_SHIFT)+(1<<END_SHIFT)), SPARE \
	SUB  TEMP<<WORTH_SHIFT, SPARE                      \
	MOVD SPARE, (8*mask)(LATE)

// TAKE_LANE starts on the next of the lanes that have a match.
#define TAKE_LANE \
	MOVD.P 8(NEXT), LANE         \
	MOVD   Lane_Pos(LANE), POS   \
	MOVD   Lane_Best(LANE), BEST \
	ADD    POS, DATA, HERE

#define WHILE_MATCHED(again) \
	CMP FOUND, NEXT \
	BLO again

#define UNPACK \
	SXTH BEST, OFFSET \
	LSRW $END_SHIFT, BEST, LENGTH

#define LITERAL_PRICE(i, price) \
	MOVBU i(TAIL), price \
	MOVHU (LINKS)(price<<1), price

// func Advance(s *Search, lanes []Lane, tokens *uint32, rounds int) (more bool)
TEXT ·Advance(SB), NOSPLIT, $392-49
	MOVD $frame-392(SP), ACTIVE
	ADD  $(8*const_MaxLanes), ACTIVE, MATCHED
	ADD  $(8*const_MaxLanes+8), MATCHED, LATE
	MOVD s+0(FP), SEARCH
	MOVD tokens+32(FP), TOKENS
	MOVD rounds+40(FP), ROUNDS
	SET_PLACES(TEMP)
	SET_LATE(0, 0)
	SET_LATE(3, 1)
	SET_LATE(12, 2)
	SET_LATE(15, 2)
	MOVD Search_ByteWorth(SEARCH), TEMP
	MOVD $(1<<(END_SHIFT-1)), PER_HALF
	ADD  TEMP<<(WORTH_SHIFT-1), PER_HALF
	MOVD Search_Window(SEARCH), WINDOW
	LDP  Search_Data(SEARCH), (DATA, LAST)
	ADD  DATA, LAST
	SUB  $const_VectorSize, LAST
	MOVD lanes_base+8(FP), LANE
	MOVD lanes_len+16(FP), COUNT
	MOVD ACTIVE, ACTIVES

enlist:
	MOVD.P LANE, 8(ACTIVES)
	ADD    $Lane__size, LANE
	SUBS   $1, COUNT
	BGT    enlist

round:
	CMP  ACTIVE, ACTIVES
	BEQ  leave
	SUBS $1, ROUNDS
	BMI  leave

	// In this step COUNT is the least key of a match, and REACH the stride less 1.
	MOVD ACTIVES, NEXT
	MOVD MATCHED, FOUND
	MOVD Search_Narrow(SEARCH), LINKS
	MOVD Search_Least(SEARCH), COUNT
	LSL  $END_SHIFT, COUNT
	MOVD Search_Stride(SEARCH), REACH
	SUB  $1, REACH

step1:
	MOVD.W -8(NEXT), LANE
	LDP    Lane_Pos(LANE), (POS, TEMP)
	CMP    TEMP, POS
	BGE    retire
	ADD    POS, DATA, HERE
	FLDPQ  (HERE), (F0, F1)
	LINK_AT(POS, OFFSET)
	MEASURE(BEST)

	// Write literals, which count only if there is no match.
	MOVD   Lane_N(LANE), SPARE
	ADD    SPARE<<2, TOKENS, TEMP
	VUXTL  V0.B8, V4.H8
	VUXTL2 V4.H8, V5.S4
	VUXTL  V4.H4, V4.S4
	FSTPQ  (F4, F5), (TEMP)
	MOVD   LANE, (FOUND)
	ADD    $8, FOUND, TEMP
	BIC    POS, REACH, LENGTH
	CMP    COUNT, BEST
	CSEL   HS, TEMP, FOUND, FOUND
	CSINC  HS, ZR, LENGTH, LENGTH
	ADD    LENGTH, SPARE
	ADD    LENGTH, POS
	MOVD   POS, Lane_Pos(LANE)
	STP    (SPARE, BEST), Lane_N(LANE)

nextActive:
	CMP  ACTIVE, NEXT
	BHI  step1
	CMP  MATCHED, FOUND
	BEQ  round
	MOVD Search_NearSteps(SEARCH), SPARE
	CBZ  SPARE, lengthen

	// CHOSEN is all ones if one set of chains serves as both.
	MOVD  Search_Wide(SEARCH), TEMP
	CMP   TEMP, LINKS
	CSETM EQ, CHOSEN
	MOVD  TEMP, LINKS
	MOVD  MATCHED, NEXT

nearest:
	TAKE_LANE
	FLDPQ (HERE), (F0, F1)
	SET_REACH(POS)
	MOVD  SPARE, COUNT
	SXTH  BEST, OFFSET
	AND   CHOSEN, OFFSET

nearStep:
	FOLLOW(POS, OFFSET)
	MEASURE(LENGTH)
	CMP  BEST, LENGTH
	CSEL HI, LENGTH, BEST, BEST
	SUBS $1, COUNT
	BNE  nearStep
	MOVD BEST, Lane_Best(LANE)
	WHILE_MATCHED(nearest)

lengthen:
	MOVD MATCHED, NEXT
	MOVD Search_Depth(SEARCH), COUNT
	CBZ  COUNT, step3

step2:
	TAKE_LANE
	FLDPQ (HERE), (F0, F1)
	SET_REACH(POS)
	MOVD  Search_Depth(SEARCH), COUNT
	UNPACK
	CMP   $const_VectorSize, LENGTH
	BEQ   extendNearest

rate:
	LSL  $1, LENGTH
	MOVD $(1<<END_SHIFT), SPARE
	RATE
	MOVD LENGTH, BEST

newChain:
	MOVD  BEST, CHOSEN
	LSRW  $END_SHIFT, BEST, LENGTH
	CMP   $const_MaxLength, LENGTH
	BEQ   chosen
	MOVD  Search_NarrowBelow(SEARCH), TEMP
	CMP   TEMP, LENGTH
	MOVD  Search_Narrow(SEARCH), TEMP
	MOVD  Search_Wide(SEARCH), LINKS
	CSEL  LT, TEMP, LINKS, LINKS
	LDP   Search_NarrowWidth(SEARCH), (TEMP, SPARE)
	CSEL  LT, TEMP, SPARE, TEMP
	SUBS  TEMP, LENGTH
	CSINC LT, ZR, LENGTH, LENGTH
	CINC  LT, POS, TAIL
	ADD   LENGTH, TAIL
	MOVD  ZR, OFFSET

walk:
	TRY_NEXT(long0, measured0)
	TRY_NEXT(long1, measured1)
	SUBS $2, COUNT
	BEQ  chosen
	CMP  CHOSEN, BEST
	BNE  newChain
	CMP  REACH, OFFSET
	BNE  walk

chosen:
	MOVD BEST, Lane_Best(LANE)
	WHILE_MATCHED(step2)
	MOVD MATCHED, NEXT

step3:
	TAKE_LANE
	UNPACK
	UBFX $START_SHIFT, BEST, $8, COUNT
	CMP  $const_VectorSize, LENGTH
	BEQ  extendChosen

extended:
	// SPARE becomes lz77's distSymbol plus 1, BEST the length, and OFFSET the token.
	MVN  OFFSET, OFFSET
	ORR  $2, OFFSET, TEMP
	CLZW TEMP, TEMP
	MOVD $30, SPARE
	SUB  TEMP, SPARE, TEMP
	LSR  TEMP, OFFSET, SPARE
	ADD  TEMP<<1, SPARE
	ADD  $1, SPARE
	SUB  COUNT, LENGTH, BEST
	ADD  $const_TokenLengthBias, BEST, TEMP
	ADD  OFFSET<<const_TokenDistShift, TEMP, OFFSET
	ORR  SPARE<<const_TokenSymbolShift, OFFSET
	MOVD Search_Prices(SEARCH), LINKS
	CBZ  LINKS, write

	// REACH is the price of three literals, and SPARE that of the match.
	ADD   SPARE<<1, LINKS, SPARE
	MOVHU Prices_Dist(SPARE), SPARE
	ADD   BEST<<1, LINKS, TEMP
	MOVHU Prices_Length(TEMP), TEMP
	ADD   TEMP, SPARE
	MOVD  Search_Margin(SEARCH), TEMP
	ADD   TEMP, SPARE
	ADD   SPARE<<1, SPARE
	ADD   COUNT, HERE, TAIL
	LITERAL_PRICE(0, REACH)
	LITERAL_PRICE(1, TEMP)
	ADD   TEMP, REACH
	LITERAL_PRICE(2, TEMP)
	ADD   TEMP, REACH
	MULW  BEST, REACH
	CMP   $const_MinLength, BEST
	CCMP  GE, REACH, SPARE, $8
	MOVBU (HERE), TEMP
	CSEL  LT, TEMP, OFFSET, OFFSET
	CSEL  LT, ZR, COUNT, COUNT
	CSINC GE, LENGTH, ZR, LENGTH

write:
	MOVD Lane_N(LANE), TEMP
	ADD  TEMP, COUNT
	MOVW OFFSET, (TOKENS)(COUNT<<2)
	ADD  $1, COUNT
	MOVD COUNT, Lane_N(LANE)
	ADD  LENGTH, POS
	MOVD POS, Lane_Pos(LANE)
	WHILE_MATCHED(step3)
	B    round

retire:
	MOVD.W -8(ACTIVES), LANE
	MOVD   LANE, (NEXT)
	B      nextActive

extendNearest:
	EXTEND(const_VectorSize, SPARE, nearestAgain)
	B rate

extendChosen:
	EXTEND(const_VectorSize, SPARE, chosenAgain)
	B extended

	TRY_LONG(long0, measured0, again0)
	TRY_LONG(long1, measured1, again1)

leave:
	CSET NE, TEMP
	MOVB TEMP, more+48(FP)
	RET
