//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "bits_amd64.h"

// Whether a literal or a match comes next is close to a coin toss, and a
// decoder that branches on it spends half its time on wrong guesses. This one
// does not branch. Every entry goes through the same STEP, which copies 32
// bytes and keeps `size` of them:
//
//	entry     copies from          keeps               next table
//	literals  the entry itself     1 or 2              literal/length
//	length    the entry itself     0                   distance
//	distance  earlier output       the length before   literal/length
//	pair      earlier output       its own length      literal/length
//
// The type Style says why some blocks get another loop.

#define ENTRY    AX  // its low half
#define VALUE    BX  // base plus extra bits
#define TEMP     CX
#define BITS     DX
#define IN       SI
#define OUT      DI
#define COUNT    R8  // only the low six bits count, so whole entries can be subtracted
#define LITLEN   R9  // the literal/length table
#define INDEX    R10 // the next entry is TABLE[INDEX]
#define PENDING  R11 // the length that awaits its distance, or 0
#define SIZE     R12
#define FROM     R13
#define HISTORY  R14 // the earliest byte that a match may copy
#define TABLE    R15

#define DIST_TABLE       distTable-8(SP)
#define IN_LIMIT         inLimit-16(SP)
#define OUT_LIMIT        outLimit-24(SP)
#define LONG_MATCH_LIMIT longMatchLimit-32(SP)
#define STEP_UNTIL       stepUntil-40(SP) // the input at which the mixed loop stops
#define PAID_UNTIL       paidUntil-48(SP) // the input that would pay for the literal loops' matches
#define BITS_BEFORE      bitsBefore-56(SP) // BITS and COUNT at the last rare length
#define COUNT_BEFORE     countBefore-64(SP)
#define ROOT_BITS        rootBits-72(SP)
#define STYLE            style-80(SP)

// ROUND starts a round of a loop, if there is slack.
#define ROUND(inLimit, outLimit, otherwise) \
	CMPQ IN, inLimit   \
	JA   otherwise     \
	CMPQ OUT, outLimit \
	JA   otherwise     \
	REFILL

// CONSUME takes ENTRY's bits, and adds the extra ones among them to VALUE.
#define CONSUME(scratch) \
	BZHIQ   ENTRY, BITS, scratch   \
	SHRXQ   ENTRY, BITS, BITS      \
	SUBL    ENTRY, COUNT           \
	MOVBLZX AH, TEMP               \
	SHRXQ   TEMP, scratch, scratch \
	ADDL    scratch, VALUE

// STEP takes at most 25 bits, so two of them and a third index fit in a refill.
#define STEP(admit, move) \
	MOVL    FIELD(0), ENTRY                   \
	MOVWLZX FIELD(const_BaseShift), VALUE     \
	admit                                     \
	MOVBLZX FIELD(const_SizeShift), SIZE      \
	LEAQ    FIELD(const_LiteralsShift), FROM  \
	MOVBLZX FIELD(const_NextBitsShift), INDEX \
	CONSUME(TABLE)                            \
	BZHIQ   INDEX, BITS, INDEX                \
	ADDL    PENDING, SIZE                     \
	XORL    PENDING, PENDING                  \
	MOVQ    LITLEN, TABLE                     \
	TESTL   $const_IsLength, ENTRY            \
	CMOVQNE DIST_TABLE, TABLE                 \
	CMOVLNE VALUE, PENDING                    \
	MOVQ    OUT, TEMP                         \
	SUBQ    VALUE, TEMP                       \
	TESTL   $const_IsDistance, ENTRY          \
	CMOVQNE TEMP, FROM                        \
	CMPQ    TEMP, HISTORY                     \
	JB      unusual                           \
	CMPL    VALUE, SIZE                       \
	JB      unusual                           \
	move                                      \
	ADDQ    SIZE, OUT

#define MOVE(offset, to) \
	VMOVDQU offset(FROM), Y0 \
	VMOVDQU Y0, offset(to)

#define MOVE_SHORT  MOVE(0, OUT)
#define MOVE_MEDIUM MOVE(0, OUT); MOVE(32, OUT); MOVE(64, OUT); MOVE(96, OUT)

#define ADMIT_SHORT \
	TESTL ENTRY, ENTRY \
	JS    rare

#define ADMIT_MEDIUM \
	CMPL VALUE, $(0x8000+const_MaxMediumMatch) \ // IsRare is its top bit
	JA   rare                                  \
	ANDL $0x7fff, VALUE

// In the literal loops INDEX counts bytes, which saves a cycle of each look-up.
#define EIGHTFOLD VALUE // BITS times 8
#define NOT_INDEX FROM  // its bits that are not part of INDEX
#define BYTES(shift) (shift/8)(LITLEN)(INDEX*1)
#define FLAGS $(const_IsLength|const_IsDistance|const_IsRare)

// TAKE_LITERALS takes an entry of one or two, and leaves INDEX as it was.
#define TAKE_LITERALS \
	MOVL    BYTES(0), ENTRY                  \
	TESTL   FLAGS, ENTRY                     \
	JNZ     notLiterals                      \
	SHRXQ   ENTRY, EIGHTFOLD, EIGHTFOLD      \
	MOVWLZX BYTES(const_LiteralsShift), TEMP \
	MOVW    TEMP, (OUT)                      \
	MOVBLZX BYTES(const_SizeShift), TEMP     \
	ADDQ    TEMP, OUT                        \
	SHRXQ   ENTRY, BITS, BITS                \
	SUBL    ENTRY, COUNT

#define LITERALS \
	TAKE_LITERALS \
	ANDNL EIGHTFOLD, NOT_INDEX, INDEX

#define SECOND PENDING // the entry eight bits on
#define AHEAD  TABLE   // EIGHTFOLD eight bits on

// GUESS takes an entry of literals, and the next if the first has eight bits.
#define GUESS \
	MOVQ    (LITLEN)(SECOND*1), SECOND                     \
	SHRXQ   SECOND, AHEAD, AHEAD                           \
	TAKE_LITERALS                                          \
	XORL    TEMP, TEMP                                     \
	CMPB    ENTRY, $8                                      \
	CMOVQEQ AHEAD, EIGHTFOLD                               \
	CMOVQNE TEMP, SECOND                                   \
	TESTL   FLAGS, SECOND                                  \
	JNZ     secondNotLiterals                              \
	SHRXQ   SECOND, BITS, BITS                             \
	SUBL    SECOND, COUNT                                  \
	SHRQ    $const_SizeShift, SECOND                       \
	MOVBLZX SECOND, TEMP                                   \
	SHRL    $(const_LiteralsShift-const_SizeShift), SECOND \
	MOVW    SECOND, (OUT)                                  \
	ADDQ    TEMP, OUT                                      \
	BOTH_INDEXES

#define BOTH_INDEXES \
	RORXQ $8, EIGHTFOLD, AHEAD        \
	ANDNL EIGHTFOLD, NOT_INDEX, INDEX \
	ANDNL AHEAD, NOT_INDEX, SECOND

// FOLLOW moves INDEX from a subtable's entry in the root into the subtable.
#define FOLLOW(rootBits) \
	SHRXQ   rootBits, BITS, SIZE             \
	MOVBLZX FIELD(const_NextBitsShift), TEMP \
	BZHIQ   TEMP, SIZE, SIZE                 \
	MOVWLZX FIELD(const_BaseShift), INDEX    \
	ANDL    $0x7fff, INDEX                   \
	ADDL    SIZE, INDEX

#define ROOT_INDEX \
	XORL  PENDING, PENDING \
	MOVQ  LITLEN, TABLE    \
	MOVQ  ROOT_BITS, INDEX \
	BZHIQ INDEX, BITS, INDEX

#define FILL(offset) VMOVDQU Y0, offset(FROM)

// FILL_REST writes the longest run from the next aligned place after FROM.
#define FILL_REST \
	ANDQ $~31, FROM \
	FILL(32); FILL(64); FILL(96); FILL(128); FILL(160); FILL(192); FILL(224); FILL(256); FILL(288)

// func Loop(c *Cursor, t *Tables, in, out []byte) Result
TEXT ·Loop(SB), NOSPLIT, $80-65
	MOVQ t+8(FP), TABLE
	MOVQ Tables_LitLen(TABLE), LITLEN
	MOVQ Tables_Dist(TABLE), TEMP
	MOVQ TEMP, DIST_TABLE
	MOVQ Tables_RootBits(TABLE), TEMP
	MOVQ TEMP, ROOT_BITS
	MOVB Tables_Style(TABLE), TEMP
	MOVB TEMP, STYLE

	MOVQ in_base+16(FP), IN
	MOVQ in_len+24(FP), TEMP
	LEAQ -const_InputSlack(IN)(TEMP*1), TEMP
	MOVQ TEMP, IN_LIMIT

	MOVQ out_base+40(FP), HISTORY
	MOVQ out_len+48(FP), TEMP
	LEAQ -const_OutputSlack(HISTORY)(TEMP*1), TEMP
	MOVQ TEMP, OUT_LIMIT
	SUBQ $(const_LongMatchSlack-const_OutputSlack), TEMP
	MOVQ TEMP, LONG_MATCH_LIMIT

	MOVQ $0, STEP_UNTIL
	MOVQ $0, PAID_UNTIL

	MOVQ c+0(FP), TEMP
	MOVQ Cursor_Bits(TEMP), BITS
	MOVQ Cursor_Count(TEMP), COUNT
	ADDQ Cursor_Pos(TEMP), IN
	MOVQ Cursor_Written(TEMP), OUT
	ADDQ HISTORY, OUT
	ROUND(IN_LIMIT, OUT_LIMIT, outOfSlack)

nextToken:
	ROOT_INDEX
	CMPB STYLE, $const_Mixed
	JNE  otherStyle

mixed:
	MOVQ IN_LIMIT, TEMP
	MOVQ TEMP, STEP_UNTIL

	PCALIGN $64
mixedLoop:
	ROUND(STEP_UNTIL, OUT_LIMIT, finishToken)
	STEP(ADMIT_SHORT, MOVE_SHORT)
	STEP(ADMIT_SHORT, MOVE_SHORT)
	JMP mixedLoop

otherStyle:
	CMPQ OUT, LONG_MATCH_LIMIT
	JA   mixed
	CMPB STYLE, $const_MediumMatches
	JNE  literalStyle

	PCALIGN $64
mediumLoop:
	ROUND(IN_LIMIT, LONG_MATCH_LIMIT, finishToken)
	STEP(ADMIT_MEDIUM, MOVE_MEDIUM)
	STEP(ADMIT_MEDIUM, MOVE_MEDIUM)
	JMP mediumLoop

literalStyle:
	CMPQ IN, STEP_UNTIL
	JBE  mixedLoop
	MOVQ ROOT_BITS, TEMP
	MOVL $-8, NOT_INDEX
	SHLL TEMP, NOT_INDEX
	ORL  $7, NOT_INDEX
	SHLL $3, INDEX
	CMPB STYLE, $const_NearlyRandom
	JEQ  guess

	PCALIGN $64
literalLoop:
	ROUND(IN_LIMIT, OUT_LIMIT, outOfSlack)
	LEAQ (BITS*8), EIGHTFOLD
	LITERALS
	LITERALS
	LITERALS
	LITERALS
	JMP  literalLoop

guess:
	ROUND(IN_LIMIT, OUT_LIMIT, outOfSlack)
	LEAQ (BITS*8), EIGHTFOLD
	BOTH_INDEXES

	PCALIGN $64
guessLoop:
	GUESS
	GUESS
	ROUND(IN_LIMIT, OUT_LIMIT, outOfSlack)
	LEAQ  (BITS*8), EIGHTFOLD
	RORXQ $8, EIGHTFOLD, AHEAD
	JMP   guessLoop

secondNotLiterals:
	MOVL SECOND, ENTRY

notLiterals:
	// Each such entry has to be paid for with input. Once they come too often, the
	// mixed loop takes over for a while.
	ROOT_INDEX
	LEAQ    -const_LiteralCredit(IN), TEMP
	CMPQ    TEMP, PAID_UNTIL
	CMOVQCS PAID_UNTIL, TEMP
	ADDQ    $const_MatchFee, TEMP
	MOVQ    TEMP, PAID_UNTIL
	CMPQ    TEMP, IN
	JA      tooOften
	TESTL   $const_IsDistance, ENTRY
	JZ      rare
	CMPQ    OUT, LONG_MATCH_LIMIT
	JA      mixed
	REFILL
	MOVBLZX FIELD(const_SizeShift), PENDING
	JMP     distanceFound

tooOften:
	ADDQ    $const_MixedStretch, TEMP
	MOVQ    TEMP, PAID_UNTIL
	CMPQ    TEMP, IN_LIMIT
	CMOVQHI IN_LIMIT, TEMP
	MOVQ    TEMP, STEP_UNTIL
	JMP     mixedLoop

unusual:
	// STEP made its checks whether or not the entry was a distance.
	TESTL $const_IsDistance, ENTRY
	JNZ   checkDistance
	MOVE_SHORT
	ADDQ  SIZE, OUT

finishToken:
	TESTL PENDING, PENDING
	JNZ   rare
	CMPQ  IN, IN_LIMIT
	JA    outOfSlack
	CMPQ  OUT, OUT_LIMIT
	JA    outOfSlack
	JMP   nextToken

rare:
	// From here on, branches decode the rest of the token.
	REFILL
	TESTL PENDING, PENDING
	JNZ   distance
	CMPQ  OUT, LONG_MATCH_LIMIT
	JA    outOfSlack
	TESTL $const_IsLength, ENTRY
	JNZ   length
	IS(const_Subtable)
	JNE   endOrInvalid
	MOVQ  ROOT_BITS, TEMP
	FOLLOW(TEMP)
	MOVL  FIELD(0), ENTRY
	TESTL $const_IsLength, ENTRY
	JNZ   length
	TESTL ENTRY, ENTRY
	JS    endOrInvalid
	MOVB  FIELD(const_LiteralsShift), TEMP
	MOVB  TEMP, (OUT)
	INCQ  OUT
	CONSUME(SIZE)
	JMP   nextToken

length:
	MOVQ    BITS, BITS_BEFORE
	MOVQ    COUNT, COUNT_BEFORE
	MOVWLZX FIELD(const_BaseShift), VALUE
	ANDL    $0x7fff, VALUE
	CONSUME(SIZE)
	MOVL    VALUE, PENDING
	MOVQ    DIST_TABLE, TABLE
	MOVL    BITS, INDEX
	ANDL    $((1<<const_DistRootBits)-1), INDEX

distance:
	MOVL  FIELD(0), ENTRY
	TESTL ENTRY, ENTRY
	JS    rareDistance

distanceFound:
	MOVWLZX FIELD(const_BaseShift), VALUE
	CONSUME(SIZE)
	MOVL    PENDING, SIZE
	MOVQ    OUT, FROM
	SUBQ    VALUE, FROM

checkDistance:
	CMPQ FROM, HISTORY
	JB   fault
	MOVQ OUT, TEMP
	ADDQ SIZE, OUT
	CMPL VALUE, $32
	JB   repeat

	// A loop would leave more for the processor to guess.
	MOVE(0, TEMP); MOVE(32, TEMP)
	CMPL SIZE, $64
	JBE  nextToken
	MOVE(64, TEMP); MOVE(96, TEMP)
	CMPL SIZE, $128
	JBE  nextToken
	MOVE(128, TEMP); MOVE(160, TEMP); MOVE(192, TEMP); MOVE(224, TEMP); MOVE(256, TEMP)
	JMP  nextToken

repeat:
	// The match overlaps itself within one move: see RepeatTable.
	CMPL    VALUE, $1
	JEQ     sameByte
	LEAQ    ·Repeats(SB), TABLE
	MOVBLZX RepeatTable_Stride(TABLE)(VALUE*1), SIZE
	VMOVDQU (FROM), Y0
	CMPL    VALUE, $16
	JAE     storePattern
	SHLL    $5, VALUE
	VPERMQ  $0x44, Y0, Y0
	VPSHUFB RepeatTable_Shuffle(TABLE)(VALUE*1), Y0, Y0

storePattern:
	VMOVDQU Y0, (TEMP)
	VMOVDQU Y0, (TEMP)(SIZE*1)
	LEAQ    (TEMP)(SIZE*2), TEMP
	CMPQ    TEMP, OUT
	JB      storePattern
	JMP     nextToken

sameByte:
	VPBROADCASTB (FROM), Y0
	VMOVDQU      Y0, (TEMP)
	CMPL         SIZE, $const_MaxShortMatch
	JBE          nextToken
	FILL_REST

	// A long run is one token over and over, and then its bits need only be compared.
	// No STEP takes so long a match, so BITS_BEFORE are its own. A very long run is
	// left to decodeRun.
#define WIDTH     VALUE // of the token
#define RUN_LIMIT PENDING
	CMPL SIZE, $const_MaxMediumMatch
	JBE  nextToken
	MOVQ COUNT_BEFORE, WIDTH
	SUBL COUNT, WIDTH
	ANDL $63, WIDTH
	LEAQ const_LongRun(OUT), RUN_LIMIT

sameToken:
	ROUND(IN_LIMIT, LONG_MATCH_LIMIT, nextToken)
	MOVQ  BITS_BEFORE, TEMP
	XORQ  BITS, TEMP
	BZHIQ WIDTH, TEMP, TEMP
	JNZ   nextToken
	SHRXQ WIDTH, BITS, BITS
	SUBL  WIDTH, COUNT
	MOVQ  OUT, FROM
	FILL_REST
	ADDQ  SIZE, OUT
	CMPQ  OUT, RUN_LIMIT
	JB    sameToken
	MOVB  $const_InRun, ret+64(FP)
	JMP   save

rareDistance:
	IS(const_Subtable)
	JNE  fault
	MOVL $const_DistRootBits, TEMP
	FOLLOW(TEMP)
	MOVL FIELD(0), ENTRY
	JMP  distanceFound

endOrInvalid:
	IS(const_EndOfBlock)
	JNE  fault
	CONSUME(SIZE)
	MOVB $const_BlockEnded, ret+64(FP)
	JMP  save

fault:
	MOVB $const_Fault, ret+64(FP)
	JMP  save

outOfSlack:
	MOVB $const_OutOfSlack, ret+64(FP)

save:
	MOVQ c+0(FP), TEMP
	MOVQ BITS, Cursor_Bits(TEMP)
	ANDL $63, COUNT
	MOVQ COUNT, Cursor_Count(TEMP)
	SUBQ in_base+16(FP), IN
	MOVQ IN, Cursor_Pos(TEMP)
	SUBQ HISTORY, OUT
	MOVQ OUT, Cursor_Written(TEMP)
	VZEROUPPER
	RET
