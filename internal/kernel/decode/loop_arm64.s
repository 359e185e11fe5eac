//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This is the method of loop_amd64.s, which explains it. It has the loops for the
// styles Mixed and MostlyLiterals, and each stands in for the style after it.

#define ENTRY     R0
#define VALUE     R1  // base plus extra bits
#define TEMP      R2
#define EXTRA     R3
#define BITS      R4
#define COUNT     R5  // only the low six bits count, so whole entries can be subtracted
#define IN        R6
#define OUT       R7
#define TABLE     R8  // the next entry is TABLE[INDEX]
#define INDEX     R9
#define PENDING   R10 // the length that awaits its distance, or 0
#define SIZE      R11
#define FROM      R12
#define HISTORY   R13 // the earliest byte that a match may copy
#define LITLEN    R14
#define DIST      R15
#define LITERALS  R16 // those of LITLEN[0]
#define ROOT_MASK R17
#define DIST_MASK R19
#define ONES      R20
#define FIFTY_SIX R21

#define IN_LIMIT         R22
#define OUT_LIMIT        R23
#define LONG_MATCH_LIMIT R24
#define STEP_UNTIL       R25 // the input at which the mixed loop stops
#define STYLE            R26
#define PAID_UNTIL       paidUntil-8(SP) // the input that would pay for the literal loop's matches
#define RUN_START        runStart-16(SP)
#define RUN_END          runEnd-24(SP)

#define IS_DISTANCE 14
#define IS_LENGTH   15
#define IS_RARE     31

// REFILL makes all 64 bits valid and counts at least 56 of them.
#define REFILL \
	MOVD (IN), TEMP             \
	LSL  COUNT, TEMP            \
	ORR  TEMP, BITS             \
	BIC  COUNT, FIFTY_SIX, TEMP \
	ADD  TEMP>>3, IN            \
	ORR  $56, COUNT

// SLACK sets the flags to LS if there is slack, and otherwise to HI.
#define SLACK(inLimit) \
	CMP  inLimit, IN \
	CCMP LS, OUT, OUT_LIMIT, $2

#define DROP \
	LSR ENTRY, BITS \
	SUB ENTRY, COUNT

// CONSUME takes ENTRY's bits, and sets VALUE.
#define CONSUME \
	LSL  ENTRY, ONES, EXTRA                  \
	BIC  EXTRA, BITS, EXTRA                  \
	DROP                                     \
	LSR  $const_CodeBitsShift, ENTRY, TEMP   \
	LSR  TEMP, EXTRA                         \
	UBFX $const_BaseShift, ENTRY, $15, VALUE \
	ADD  EXTRA, VALUE

#define MOVE(offset, to) \
	FLDPQ offset(FROM), (F0, F1) \
	FSTPQ (F0, F1), offset(to)

// STEP takes at most 25 bits, so two of them and a third index fit in a refill.
#define STEP \
	MOVD (TABLE)(INDEX<<3), ENTRY          \
	ADD  INDEX<<3, LITERALS, FROM          \
	TBNZ $IS_RARE, ENTRY, rare             \
	TST  $const_IsLength, ENTRY            \
	CSEL NE, DIST_MASK, ROOT_MASK, INDEX   \
	CSEL NE, DIST, LITLEN, TABLE           \
	CONSUME                                \
	AND  BITS, INDEX                       \
	UBFX $const_SizeShift, ENTRY, $8, SIZE \
	ADD  PENDING, SIZE                     \
	CSEL NE, VALUE, ZR, PENDING            \
	SUB  VALUE, OUT, TEMP                  \
	TST  $const_IsDistance, ENTRY          \
	CSEL NE, TEMP, FROM, FROM              \
	CMP  HISTORY, TEMP                     \
	CCMP HS, VALUE, SIZE, $0               \
	BLO  unusual                           \
	MOVE(0, OUT)                           \
	ADD  SIZE, OUT

// TAKE_LITERALS takes an entry of one or two.
#define TAKE_LITERALS \
	MOVD (LITLEN)(INDEX<<3), ENTRY         \
	TSTW FROM, ENTRY                       \
	BNE  notLiterals                       \
	DROP                                   \
	AND  ROOT_MASK, BITS, INDEX            \
	LSR  $const_LiteralsShift, ENTRY, TEMP \
	MOVH TEMP, (OUT)                       \
	UBFX $const_SizeShift, ENTRY, $8, SIZE \
	ADD  SIZE, OUT

// FOLLOW replaces a subtable's entry in the root by the one in the subtable.
#define FOLLOW(table, rootBits) \
	LSR  rootBits, BITS, INDEX              \
	LSR  $const_NextBitsShift, ENTRY, TEMP  \
	LSL  TEMP, ONES, TEMP                   \
	BIC  TEMP, INDEX                        \
	UBFX $const_BaseShift, ENTRY, $15, TEMP \
	ADD  TEMP, INDEX                        \
	MOVD (table)(INDEX<<3), ENTRY

#define IS(kind) \
	LSR $const_LiteralsShift, ENTRY, TEMP \
	CMP $kind, TEMP

// func Loop(c *Cursor, t *Tables, in, out []byte) Result
TEXT ·Loop(SB), NOSPLIT, $24-65
	MOVD  $-1, ONES
	MOVD  $56, FIFTY_SIX
	MOVD  $((1<<const_DistRootBits)-1), DIST_MASK
	MOVD  t+8(FP), TEMP
	MOVD  Tables_LitLen(TEMP), LITLEN
	MOVD  Tables_Dist(TEMP), DIST
	MOVBU Tables_Style(TEMP), STYLE
	MOVD  Tables_RootBits(TEMP), TEMP
	LSL   TEMP, ONES, ROOT_MASK
	MVN   ROOT_MASK, ROOT_MASK
	ADD   $(const_LiteralsShift/8), LITLEN, LITERALS

	MOVD in_base+16(FP), IN
	MOVD in_len+24(FP), IN_LIMIT
	ADD  IN, IN_LIMIT
	SUB  $const_InputSlack, IN_LIMIT

	MOVD out_base+40(FP), HISTORY
	MOVD out_len+48(FP), TEMP
	ADD  HISTORY, TEMP
	SUB  $const_OutputSlack, TEMP, OUT_LIMIT
	SUB  $const_LongMatchSlack, TEMP, LONG_MATCH_LIMIT

	MOVD ZR, PAID_UNTIL
	MOVD ZR, RUN_END
	CMP  $const_MostlyLiterals, STYLE
	CSEL LO, IN_LIMIT, ZR, STEP_UNTIL

	MOVD c+0(FP), TEMP
	MOVD Cursor_Bits(TEMP), BITS
	MOVD Cursor_Count(TEMP), COUNT
	MOVD Cursor_Pos(TEMP), EXTRA
	ADD  EXTRA, IN
	MOVD Cursor_Written(TEMP), OUT
	ADD  HISTORY, OUT
	SLACK(IN_LIMIT)
	BHI  outOfSlack
	REFILL

nextToken:
	MOVD ZR, PENDING
	MOVD LITLEN, TABLE
	AND  ROOT_MASK, BITS, INDEX
	SLACK(STEP_UNTIL)
	BHI  notMixed

	PCALIGN $16
mixedLoop:
	REFILL
	STEP
	STEP
	SLACK(STEP_UNTIL)
	BLS mixedLoop

finishToken:
	CBZ PENDING, nextToken
	REFILL
	B   distance

unusual:
	// STEP made its checks whether or not the entry was a distance.
	TBNZ $IS_DISTANCE, ENTRY, checkDistance
	MOVE(0, OUT)
	ADD  SIZE, OUT
	B    finishToken

notMixed:
	SLACK(IN_LIMIT)
	BHI  outOfSlack
	MOVD $(const_IsLength|const_IsDistance|const_IsRare), FROM

	PCALIGN $16
literalLoop:
	REFILL
	TAKE_LITERALS
	TAKE_LITERALS
	TAKE_LITERALS
	TAKE_LITERALS
	SLACK(IN_LIMIT)
	BLS literalLoop
	B   outOfSlack

notLiterals:
	// Each such entry has to be paid for with input. Once they come too often, the
	// mixed loop takes over for a while.
	MOVD PAID_UNTIL, EXTRA
	SUB  $const_LiteralCredit, IN, TEMP
	CMP  EXTRA, TEMP
	CSEL LO, EXTRA, TEMP, TEMP
	ADD  $const_MatchFee, TEMP
	CMP  IN, TEMP
	BHI  tooOften
	MOVD TEMP, PAID_UNTIL
	TBZ  $IS_DISTANCE, ENTRY, rare
	REFILL
	UBFX $const_SizeShift, ENTRY, $8, PENDING
	B    distanceFound

tooOften:
	ADD  $const_MixedStretch, TEMP
	MOVD TEMP, PAID_UNTIL
	CMP  IN_LIMIT, TEMP
	CSEL HI, IN_LIMIT, TEMP, STEP_UNTIL
	B    nextToken

rare:
	// From here on, branches decode the rest of the token.
	REFILL
	CBNZ PENDING, rareDistance
	CMP  LONG_MATCH_LIMIT, OUT
	BHI  outOfSlack
	TBNZ $IS_LENGTH, ENTRY, length
	IS(const_Subtable)
	BNE  endOrInvalid
	MOVD t+8(FP), EXTRA
	MOVD Tables_RootBits(EXTRA), EXTRA
	FOLLOW(LITLEN, EXTRA)
	TBNZ $IS_LENGTH, ENTRY, length
	TBNZ $IS_RARE, ENTRY, endOrInvalid
	LSR  $const_LiteralsShift, ENTRY, TEMP
	MOVB.P TEMP, 1(OUT)
	DROP
	B    nextToken

length:
	CONSUME
	MOVD VALUE, PENDING
	AND  DIST_MASK, BITS, INDEX

distance:
	MOVD (DIST)(INDEX<<3), ENTRY
	TBNZ $IS_RARE, ENTRY, rareDistance

distanceFound:
	CONSUME
	MOVD PENDING, SIZE
	SUB  VALUE, OUT, FROM

checkDistance:
	CMP  HISTORY, FROM
	BLO  fault
	MOVD OUT, TEMP
	ADD  SIZE, OUT
	CMP  $32, VALUE
	BLO  repeat

copy:
	MOVE(0, TEMP)
	MOVE(32, TEMP)
	ADD $64, FROM
	ADD $64, TEMP
	CMP OUT, TEMP
	BLO copy
	B   nextToken

repeat:
	// The match overlaps itself within one move: see RepeatTable.
	MOVD  $·Repeats(SB), TABLE
	ADD   VALUE, TABLE, EXTRA
	MOVBU RepeatTable_Stride(EXTRA), EXTRA
	FLDPQ (FROM), (F0, F1)
	CMP   $16, VALUE
	BHS   storePattern
	ADD   VALUE<<5, TABLE
	FLDPQ RepeatTable_Shuffle(TABLE), (F2, F3)
	VTBL  V3.B16, [V0.B16], V1.B16
	VTBL  V2.B16, [V0.B16], V0.B16

storePattern:
	FSTPQ (F0, F1), (TEMP)
	ADD   EXTRA, TEMP
	FSTPQ (F0, F1), (TEMP)
	ADD   EXTRA, TEMP
	CMP   OUT, TEMP
	BLO   storePattern
	CMP   $1, VALUE
	BNE   nextToken

	// Keep track of where the run started, and leave a long one to decodeRun.
	SUB  SIZE, OUT, TEMP
	MOVD RUN_END, EXTRA
	CMP  EXTRA, TEMP
	MOVD RUN_START, EXTRA
	CSEL EQ, EXTRA, TEMP, TEMP
	MOVD TEMP, RUN_START
	MOVD OUT, RUN_END
	SUB  TEMP, OUT, TEMP
	MOVD $const_LongRun, EXTRA
	CMP  EXTRA, TEMP
	BLO  nextToken
	MOVD $const_InRun, ENTRY
	B    save

rareDistance:
	IS(const_Subtable)
	BNE fault
	FOLLOW(DIST, $const_DistRootBits)
	B   distanceFound

endOrInvalid:
	IS(const_EndOfBlock)
	BNE  fault
	DROP
	MOVD $const_BlockEnded, ENTRY
	B    save

fault:
	MOVD $const_Fault, ENTRY
	B    save

outOfSlack:
	MOVD $const_OutOfSlack, ENTRY

save:
	MOVB ENTRY, ret+64(FP)
	MOVD c+0(FP), TEMP
	MOVD BITS, Cursor_Bits(TEMP)
	AND  $63, COUNT
	MOVD COUNT, Cursor_Count(TEMP)
	MOVD in_base+16(FP), EXTRA
	SUB  EXTRA, IN
	MOVD IN, Cursor_Pos(TEMP)
	SUB  HISTORY, OUT
	MOVD OUT, Cursor_Written(TEMP)
	RET
