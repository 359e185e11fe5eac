//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

#define TEMP    AX
#define OFFSET  BX
#define LENGTH  CX
#define NEXT    DX // the offset for the next position
#define POS     SI
#define TOKENS  DI // where the next one goes
#define DATA    R8
#define BEYOND  R9  // minus the window
#define FIELD   R10 // where BEXTR finds a hash in a product
#define BEFORE  R11
#define BACK    R12 // how many bytes before the position the candidate has right
#define BUCKETS R13
#define THERE   R14 // the data, moved by the offset
#define END     R15

#define HASH(at) \
	IMUL3Q $const_WordMultiplier, at(DATA)(POS*1), TEMP \
	BEXTRQ FIELD, TEMP, TEMP

// SWAP puts the position in its bucket, and gets the offset to the one that was there.
#define SWAP(offset) \
	HASH(0)                           \
	MOVWLZX (BUCKETS)(TEMP*2), offset \
	MOVW    POS, (BUCKETS)(TEMP*2)    \
	SUBQ    POS, offset               \
	ORQ     BEYOND, offset

// MEASURE counts the bytes that the candidate has right, of 64, and sets the carry
// flag if that is all. POS is one past the match's start.
#define MEASURE(at) \
	VMOVDQU   (at-1)(DATA)(POS*1), Y0        \
	VMOVDQU   (at+31)(DATA)(POS*1), Y1       \
	VPCMPEQB  (at-1)(THERE)(POS*1), Y0, Y0   \
	VPCMPEQB  (at+31)(THERE)(POS*1), Y1, Y1  \
	VPMOVMSKB Y0, LENGTH                     \
	VPMOVMSKB Y1, TEMP                       \
	SHLQ      $32, TEMP                      \
	LEAQ      1(LENGTH)(TEMP*1), LENGTH      \
	TZCNTQ    LENGTH, LENGTH

#define FURTHER(known) \
	MEASURE(known) \
	LEAL known(LENGTH), LENGTH

// func Skim(s *Skimmer, tokens *uint32, data []byte, end int)
TEXT ·Skim(SB), NOSPLIT, $0-48
	MOVQ s+0(FP), TEMP
	MOVQ Skimmer_Pos(TEMP), POS
	MOVQ Skimmer_Before(TEMP), BEFORE
	MOVQ Skimmer_Buckets(TEMP), BUCKETS
	MOVQ tokens+8(FP), TOKENS
	MOVQ data_base+16(FP), DATA
	MOVQ end+40(FP), END
	MOVQ Skimmer_Window(TEMP), BEYOND
	NEGQ BEYOND
	MOVQ Skimmer_HashBits(TEMP), FIELD
	SHLQ $8, FIELD
	ORQ  Skimmer_Shift(TEMP), FIELD

	PCALIGN $64
first:
	SWAP(OFFSET)

look:
	// The next position is looked up ahead of the branch, so that a wrong guess at
	// that does not undo the work.
	INCQ    POS
	SWAP(NEXT)
	LEAQ    (DATA)(OFFSET*1), THERE
	MOVL    -1(DATA)(POS*1), TEMP
	CMPL    TEMP, -1(THERE)(POS*1)
	JEQ     match
	MOVBLZX TEMP, TEMP
	MOVL    TEMP, (TOKENS)
	ADDQ    $4, TOKENS
	MOVL    $1, BEFORE
	MOVQ    NEXT, OFFSET
	CMPQ    POS, END
	JLT     look

	// The position that was looked up ahead has not been reached after all.
	HASH(0)
	ADDQ POS, NEXT
	MOVW NEXT, (BUCKETS)(TEMP*2)
	JMP  done

match:
	MEASURE(0)
	JCS long

measured:
	LEAQ      (POS)(OFFSET*1), TEMP
	CMPQ      TEMP, $const_VectorSize
	JLE       whole
	VMOVDQU   (-const_VectorSize-1)(DATA)(POS*1), Y0
	VPCMPEQB  (-const_VectorSize-1)(THERE)(POS*1), Y0, Y0
	VPMOVMSKB Y0, BACK
	NOTL      BACK
	LZCNTL    BACK, BACK

token:
	LEAQ    -1(POS)(LENGTH*1), POS
	LEAQ    -1(POS), NEXT
	HASH(-1)
	MOVW    NEXT, (BUCKETS)(TEMP*2)
	LEAQ    4(TOKENS), TEMP
	ADDL    LENGTH, BEFORE
	ADDL    LENGTH, BACK
	CMPL    BACK, BEFORE
	CMOVLCS LENGTH, BEFORE
	CMOVQCS TEMP, TOKENS
	NOTL    OFFSET
	SYMBOL(OFFSET, NEXT, TEMP)
	SHLL    $const_TokenSymbolShift, NEXT
	SHLL    $const_TokenDistShift, OFFSET
	ADDL    NEXT, OFFSET
	LEAL    const_TokenLengthBias(OFFSET)(BEFORE*1), OFFSET
	MOVL    OFFSET, -4(TOKENS)
	CMPQ    POS, END
	JLT     first

done:
	MOVQ s+0(FP), TEMP
	MOVQ POS, Skimmer_Pos(TEMP)
	MOVQ BEFORE, Skimmer_Before(TEMP)
	SUBQ tokens+8(FP), TOKENS
	SHRQ $2, TOKENS
	MOVQ TOKENS, Skimmer_N(TEMP)
	VZEROUPPER
	RET

long:
	FURTHER(64)
	JCC measured
	FURTHER(128)
	JCC measured
	FURTHER(192)
	JCS last
	CMPL LENGTH, $(const_MaxLength-const_VectorSize)
	JLS  measured

whole:
	XORL BACK, BACK
	JMP  token

last:
	MOVWLZX 255(DATA)(POS*1), TEMP
	XORW    255(THERE)(POS*1), TEMP
	JZ      longest
	CMPB    TEMP, $1
	ADCL    $0, LENGTH
	JMP     whole

longest:
	MOVL $const_MaxLength, LENGTH
	JMP  whole
