//go:build !purego

#include "go_asm.h"
#include "textflag.h"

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

#define FIELD(shift) (shift/8)(TABLE)(INDEX*8)

// REFILL makes all 64 bits valid and counts at least 56 of them.
#define REFILL \
	SHLXQ COUNT, (IN), TEMP \
	ORQ   TEMP, BITS        \
	MOVL  COUNT, TEMP       \
	NOTL  TEMP              \
	ANDL  $56, TEMP         \
	SHRL  $3, TEMP          \
	ADDQ  TEMP, IN          \
	ORL   $56, COUNT

// CONSUME takes ENTRY's bits, and adds the extra ones among them to VALUE.
#define CONSUME(scratch) \
	BZHIQ   ENTRY, BITS, scratch   \
	SHRXQ   ENTRY, BITS, BITS      \
	SUBL    ENTRY, COUNT           \
	MOVBLZX AH, TEMP               \
	SHRXQ   TEMP, scratch, scratch \
	ADDL    scratch, VALUE

// STEP takes at most 25 bits, so two of them and a third index fit in a refill.
#define STEP \
	MOVL    FIELD(0), ENTRY                   \
	TESTL   ENTRY, ENTRY                      \
	JS      rare                              \
	MOVWLZX FIELD(const_baseShift), VALUE     \
	MOVBLZX FIELD(const_sizeShift), SIZE      \
	LEAQ    FIELD(const_literalsShift), FROM  \
	MOVBLZX FIELD(const_nextBitsShift), INDEX \
	CONSUME(TABLE)                            \
	BZHIQ   INDEX, BITS, INDEX                \
	ADDL    PENDING, SIZE                     \
	XORL    PENDING, PENDING                  \
	MOVQ    LITLEN, TABLE                     \
	TESTL   $const_isLength, ENTRY            \
	CMOVQNE distTable-8(SP), TABLE            \
	CMOVLNE VALUE, PENDING                    \
	MOVQ    OUT, TEMP                         \
	SUBQ    VALUE, TEMP                       \
	TESTL   $const_isDistance, ENTRY          \
	CMOVQNE TEMP, FROM                        \
	CMPQ    TEMP, HISTORY                     \
	JB      unusual                           \
	CMPL    VALUE, SIZE                       \
	JB      unusual                           \
	VMOVDQU (FROM), Y0                        \
	VMOVDQU Y0, (OUT)                         \
	ADDQ    SIZE, OUT

// FOLLOW moves INDEX from a subtable's entry in the root into the subtable.
#define FOLLOW(rootBits) \
	SHRXQ   rootBits, BITS, SIZE             \
	MOVBLZX FIELD(const_nextBitsShift), TEMP \
	BZHIQ   TEMP, SIZE, SIZE                 \
	MOVWLZX FIELD(const_baseShift), INDEX    \
	ANDL    $0x7fff, INDEX                   \
	ADDL    SIZE, INDEX

#define IS(kind) CMPB FIELD(const_literalsShift), $(kind>>const_literalsShift)

// func fastLoopKernel(c *cursor, t *tables, in, out []byte, r *repeatTable) fastResult
TEXT ·fastLoopKernel(SB), NOSPLIT, $32-73
	MOVQ t+8(FP), LITLEN
	LEAQ tables_dist(LITLEN), TEMP
	MOVQ TEMP, distTable-8(SP)

	MOVQ in_base+16(FP), IN
	MOVQ in_len+24(FP), TEMP
	LEAQ -const_inputSlack(IN)(TEMP*1), TEMP
	MOVQ TEMP, inLimit-16(SP)

	MOVQ out_base+40(FP), HISTORY
	MOVQ out_len+48(FP), TEMP
	LEAQ -const_outputSlack(HISTORY)(TEMP*1), TEMP
	MOVQ TEMP, outLimit-24(SP)
	SUBQ $(const_longMatchSlack-const_outputSlack), TEMP
	MOVQ TEMP, longMatchLimit-32(SP)

	MOVQ c+0(FP), TEMP
	MOVQ cursor_bits(TEMP), BITS
	MOVQ cursor_count(TEMP), COUNT
	ADDQ cursor_pos(TEMP), IN
	MOVQ cursor_written(TEMP), OUT
	ADDQ HISTORY, OUT

	CMPQ IN, inLimit-16(SP)
	JA   outOfSlack
	REFILL

nextToken:
	XORL  PENDING, PENDING
	MOVQ  LITLEN, TABLE
	MOVQ  tables_rootBits(LITLEN), INDEX
	BZHIQ INDEX, BITS, INDEX

	PCALIGN $64
loop:
	CMPQ IN, inLimit-16(SP)
	JA   finishToken
	CMPQ OUT, outLimit-24(SP)
	JA   finishToken
	REFILL
	STEP
	STEP
	JMP  loop

unusual:
	// STEP made its checks whether or not the entry was a distance.
	TESTL   $const_isDistance, ENTRY
	JNZ     checkDistance
	VMOVDQU (FROM), Y0
	VMOVDQU Y0, (OUT)
	ADDQ    SIZE, OUT
	JMP     loop

finishToken:
	TESTL PENDING, PENDING
	JZ    outOfSlack

rare:
	// From here on, branches decode the rest of the token.
	REFILL
	TESTL PENDING, PENDING
	JNZ   distance
	CMPQ  OUT, longMatchLimit-32(SP)
	JA    outOfSlack
	TESTL $const_isLength, ENTRY
	JNZ   length
	IS(const_subtable)
	JNE   endOrInvalid
	MOVQ  tables_rootBits(LITLEN), TEMP
	FOLLOW(TEMP)
	MOVL  FIELD(0), ENTRY
	TESTL $const_isLength, ENTRY
	JNZ   length
	TESTL ENTRY, ENTRY
	JS    endOrInvalid
	MOVB  FIELD(const_literalsShift), TEMP
	MOVB  TEMP, (OUT)
	INCQ  OUT
	CONSUME(SIZE)
	JMP   nextToken

length:
	MOVWLZX FIELD(const_baseShift), VALUE
	ANDL    $0x7fff, VALUE
	CONSUME(SIZE)
	MOVL    VALUE, PENDING
	MOVQ    distTable-8(SP), TABLE
	MOVL    BITS, INDEX
	ANDL    $((1<<const_distRootBits)-1), INDEX

distance:
	MOVL  FIELD(0), ENTRY
	TESTL ENTRY, ENTRY
	JS    rareDistance

distanceFound:
	MOVWLZX FIELD(const_baseShift), VALUE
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

copy:
	VMOVDQU (FROM), Y0
	VMOVDQU Y0, (TEMP)
	VMOVDQU 32(FROM), Y0
	VMOVDQU Y0, 32(TEMP)
	ADDQ    $64, FROM
	ADDQ    $64, TEMP
	CMPQ    TEMP, OUT
	JB      copy
	JMP     nextToken

repeat:
	// The match overlaps itself within one move: see repeatTable.
	MOVQ    r+64(FP), TABLE
	MOVBLZX repeatTable_stride(TABLE)(VALUE*1), SIZE
	VMOVDQU (FROM), Y0
	CMPL    VALUE, $16
	JAE     storePattern
	SHLL    $5, VALUE
	VPERMQ  $0x44, Y0, Y0
	VPSHUFB repeatTable_shuffle(TABLE)(VALUE*1), Y0, Y0

storePattern:
	VMOVDQU Y0, (TEMP)
	VMOVDQU Y0, (TEMP)(SIZE*1)
	LEAQ    (TEMP)(SIZE*2), TEMP
	CMPQ    TEMP, OUT
	JB      storePattern
	JMP     nextToken

rareDistance:
	IS(const_subtable)
	JNE  fault
	MOVL $const_distRootBits, TEMP
	FOLLOW(TEMP)
	MOVL FIELD(0), ENTRY
	JMP  distanceFound

endOrInvalid:
	IS(const_endOfBlock)
	JNE  fault
	CONSUME(SIZE)
	MOVB $const_fastEndOfBlock, ret+72(FP)
	JMP  save

fault:
	MOVB $const_fastFault, ret+72(FP)
	JMP  save

outOfSlack:
	MOVB $const_fastOutOfSlack, ret+72(FP)

save:
	MOVQ c+0(FP), TEMP
	MOVQ BITS, cursor_bits(TEMP)
	ANDL $63, COUNT
	MOVQ COUNT, cursor_count(TEMP)
	SUBQ in_base+16(FP), IN
	MOVQ IN, cursor_pos(TEMP)
	SUBQ HISTORY, OUT
	MOVQ OUT, cursor_written(TEMP)
	VZEROUPPER
	RET
