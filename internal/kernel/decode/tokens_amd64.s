//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "bits_amd64.h"

// Like Loop, Tokenize takes every entry through one STEP that
// does not branch on its kind. STEP stores both two literals and a sequence, and
// then moves on past whichever was real, if either.

#define ENTRY    AX  // its low half
#define VALUE    BX  // base plus extra bits
#define TEMP     CX
#define BITS     DX
#define IN       SI
#define SEQUENCE DI
#define COUNT    R8  // only the low six bits count
#define LITLEN   R9
#define INDEX    R10 // the next entry is TABLE[INDEX]
#define PENDING  R11 // the length that awaits its distance, or 0
#define SIZE     R12
#define LITERAL  R13 // the next literal goes to LITERALS[LITERAL]
#define LITERALS R14
#define TABLE    R15

// STEP leaves to `rare` only what is rare and no length: with nothing to copy, a
// long match is like any other.
#define STEP \
	MOVL    FIELD(0), ENTRY                        \
	RORXL   $16, ENTRY, VALUE                      \
	ANDNL   ENTRY, VALUE, TEMP                     \
	JS      rare                                   \
	ANDL    $0x7fff, VALUE                         \
	MOVWLZX FIELD(const_LiteralsShift), TEMP       \
	MOVW    TEMP, (LITERALS)(LITERAL*1)            \
	MOVBLZX FIELD(const_SizeShift), SIZE           \
	MOVBLZX FIELD(const_NextBitsShift), INDEX      \
	BZHIQ   ENTRY, BITS, TABLE                     \
	SHRXQ   ENTRY, BITS, BITS                      \
	BZHIQ   INDEX, BITS, INDEX                     \
	SUBL    ENTRY, COUNT                           \
	MOVBLZX AH, TEMP                               \
	SHRXQ   TEMP, TABLE, TABLE                     \
	ADDL    TABLE, VALUE                           \
	ADDL    PENDING, SIZE                          \
	MOVW    LITERAL, Sequence_LiteralEnd(SEQUENCE) \
	MOVW    SIZE, Sequence_Length(SEQUENCE)        \
	MOVW    VALUE, Sequence_Distance(SEQUENCE)     \
	XORL    PENDING, PENDING                       \
	MOVQ    LITLEN, TABLE                          \
	TESTL   $const_IsLength, ENTRY                 \
	CMOVQNE distTable-8(SP), TABLE                 \
	CMOVLNE VALUE, PENDING                         \
	LEAQ    Sequence__size(SEQUENCE), TEMP         \
	ADDQ    LITERAL, SIZE                          \
	TESTL   $const_IsDistance, ENTRY               \
	CMOVQNE TEMP, SEQUENCE                         \
	CMOVQEQ SIZE, LITERAL

// func Tokenize(c *TokenCursor, t *Tables, in []byte, r *Round) Result
TEXT ·Tokenize(SB), NOSPLIT, $24-49
	MOVQ t+8(FP), TABLE
	MOVQ Tables_LitLen(TABLE), LITLEN
	MOVQ Tables_RootBits(TABLE), TEMP
	MOVQ TEMP, rootBits-24(SP)
	MOVQ Tables_Dist(TABLE), TEMP
	MOVQ TEMP, distTable-8(SP)

	MOVQ in_base+16(FP), IN
	MOVQ in_len+24(FP), TEMP
	LEAQ -const_TokenizeSlack(IN)(TEMP*1), TEMP
	MOVQ TEMP, inLimit-16(SP)

	MOVQ   c+0(FP), TEMP
	MOVQ   TokenCursor_Bits(TEMP), BITS
	MOVQ   TokenCursor_Count(TEMP), COUNT
	ADDQ   TokenCursor_Pos(TEMP), IN
	MOVQ   TokenCursor_Literals(TEMP), LITERAL
	MOVQ   r+40(FP), SEQUENCE // its sequences come first, and start empty
	LEAQ   Round_Literals(SEQUENCE), LITERALS

	CMPQ  IN, inLimit-16(SP)
	JA    outOfSlack
	REFILL
	XORL  PENDING, PENDING
	MOVQ  LITLEN, TABLE
	MOVQ  rootBits-24(SP), INDEX
	BZHIQ INDEX, BITS, INDEX

	PCALIGN $64
loop:
	CMPQ IN, inLimit-16(SP)
	JA   finishToken
	REFILL
	STEP

lastStep:
	STEP
	JMP loop

finishToken:
	TESTL PENDING, PENDING
	JZ    outOfSlack
	REFILL
	JMP   lastStep

rare:
	REFILL
	IS(const_Subtable)
	JNE     endOrInvalid
	MOVL    $const_DistRootBits, TEMP
	TESTL   PENDING, PENDING
	CMOVQEQ rootBits-24(SP), TEMP
	SHRXQ   TEMP, BITS, SIZE
	MOVBLZX FIELD(const_NextBitsShift), TEMP
	BZHIQ   TEMP, SIZE, SIZE
	MOVWLZX FIELD(const_BaseShift), INDEX
	ANDL    $0x7fff, INDEX
	ADDL    SIZE, INDEX
	JMP     lastStep

endOrInvalid:
	IS(const_EndOfBlock)
	JNE   fault
	SHRXQ ENTRY, BITS, BITS
	SUBL  ENTRY, COUNT
	MOVB  $const_BlockEnded, ret+48(FP)
	JMP   save

fault:
	MOVB $const_Fault, ret+48(FP)
	RET

outOfSlack:
	MOVB $const_OutOfSlack, ret+48(FP)

save:
	MOVQ c+0(FP), TEMP
	MOVQ BITS, TokenCursor_Bits(TEMP)
	ANDL $63, COUNT
	MOVQ COUNT, TokenCursor_Count(TEMP)
	SUBQ in_base+16(FP), IN
	MOVQ IN, TokenCursor_Pos(TEMP)
	MOVQ LITERAL, TokenCursor_Literals(TEMP)
	SUBQ r+40(FP), SEQUENCE
	MOVQ SEQUENCE, AX
	MOVL $Sequence__size, BX
	XORL DX, DX
	DIVQ BX
	MOVQ AX, TokenCursor_Sequences(TEMP)
	RET

#define RUN      AX
#define DISTANCE BX
#define LENGTH   R8
#define FROM     SI
#define OUT      R9
#define AT       R10 // where the match goes
#define END      R11 // and where it ends
#define LIMIT    R12
#define LAST     R15 // the end of the sequences

// func Replay(c *ReplayCursor, sequences []Sequence, literals, out []byte)
TEXT ·Replay(SB), NOSPLIT, $0-80
	MOVQ   c+0(FP), TEMP
	IMUL3Q $Sequence__size, ReplayCursor_Sequence(TEMP), SEQUENCE
	ADDQ   sequences_base+8(FP), SEQUENCE
	MOVQ   sequences_len+16(FP), LAST
	IMUL3Q $Sequence__size, LAST, LAST
	ADDQ   sequences_base+8(FP), LAST
	MOVQ   literals_base+32(FP), LITERALS
	MOVQ   ReplayCursor_Literal(TEMP), LITERAL
	MOVQ   out_base+56(FP), OUT
	MOVQ   out_len+64(FP), LIMIT
	LEAQ   -const_CopyOvershoot(OUT)(LIMIT*1), LIMIT
	ADDQ   ReplayCursor_Written(TEMP), OUT
	JMP    more

	PCALIGN $64
loop:
	MOVWLZX Sequence_LiteralEnd(SEQUENCE), RUN
	MOVWLZX Sequence_Length(SEQUENCE), LENGTH
	MOVWLZX Sequence_Distance(SEQUENCE), DISTANCE
	SUBL    LITERAL, RUN
	MOVWLZX RUN, RUN
	LEAQ    (OUT)(RUN*1), AT
	LEAQ    (AT)(LENGTH*1), END
	CMPQ    END, LIMIT
	JA      done
	VMOVDQU (LITERALS)(LITERAL*1), Y0
	VMOVDQU Y0, (OUT)
	CMPL    RUN, $32
	JA      longRun

match:
	ADDQ    RUN, LITERAL
	MOVQ    AT, FROM
	SUBQ    DISTANCE, FROM
	VMOVDQU (FROM), Y0
	CMPL    LENGTH, $32
	JA      longMatch
	CMPL    DISTANCE, LENGTH
	JB      repeat
	VMOVDQU Y0, (AT)

next:
	MOVQ END, OUT
	ADDQ $Sequence__size, SEQUENCE

more:
	CMPQ SEQUENCE, LAST
	JB   loop

done:
	MOVQ c+0(FP), TEMP
	MOVQ LITERAL, ReplayCursor_Literal(TEMP)
	SUBQ out_base+56(FP), OUT
	MOVQ OUT, ReplayCursor_Written(TEMP)
	SUBQ sequences_base+8(FP), SEQUENCE
	MOVQ SEQUENCE, AX
	MOVL $Sequence__size, BX
	XORL DX, DX
	DIVQ BX
	MOVQ AX, ReplayCursor_Sequence(TEMP)
	VZEROUPPER
	RET

longRun:
	LEAQ (LITERALS)(LITERAL*1), FROM
	MOVL $32, TEMP

copyRun:
	VMOVDQU (FROM)(TEMP*1), Y0
	VMOVDQU Y0, (OUT)(TEMP*1)
	ADDL    $32, TEMP
	CMPL    TEMP, RUN
	JB      copyRun
	JMP     match

longMatch:
	CMPL DISTANCE, $32
	JB   repeat

copyMatch:
	VMOVDQU (FROM), Y0
	VMOVDQU Y0, (AT)
	VMOVDQU 32(FROM), Y0
	VMOVDQU Y0, 32(AT)
	ADDQ    $64, FROM
	ADDQ    $64, AT
	CMPQ    AT, END
	JB      copyMatch
	JMP     next

repeat:
	// The match overlaps itself within one move: see RepeatTable.
	LEAQ    ·Repeats(SB), TEMP
	MOVBLZX RepeatTable_Stride(TEMP)(DISTANCE*1), LENGTH
	CMPL    DISTANCE, $16
	JAE     storePattern
	SHLL    $5, DISTANCE
	VPERMQ  $0x44, Y0, Y0
	VPSHUFB RepeatTable_Shuffle(TEMP)(DISTANCE*1), Y0, Y0

storePattern:
	VMOVDQU Y0, (AT)
	VMOVDQU Y0, (AT)(LENGTH*1)
	LEAQ    (AT)(LENGTH*2), AT
	CMPQ    AT, END
	JB      storePattern
	JMP     next
