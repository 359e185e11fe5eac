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
#define HERE    R8 // the data at the token's start
#define BEYOND  R9  // minus the window
#define FIELD   R10 // where BEXTR finds a hash in a product
#define BEFORE  R11
#define BACK    R12 // how many bytes before the position the candidate has right
#define BUCKETS R13
#define BYTES   R14 // the first four
#define END     R15

#define HASH(at) \
	IMUL3Q $const_WordMultiplier, at, TEMP \
	BEXTRQ FIELD, TEMP, TEMP

// SWAP puts POS in the bucket just hashed, and gets the offset to what was there.
#define SWAP(offset) \
	MOVWLZX (BUCKETS)(TEMP*2), offset \
	MOVW    POS, (BUCKETS)(TEMP*2)    \
	SUBQ    POS, offset               \
	ORQ     BEYOND, offset

// MEASURE counts the bytes that the candidate has right, of 64, and sets the carry
// flag if that is all.
#define MEASURE(at) \
	VMOVDQU   at(HERE), Y0                    \
	VMOVDQU   (at+32)(HERE), Y1               \
	VPCMPEQB  (at+32)(HERE)(OFFSET*1), Y1, Y1 \
	VPCMPEQB  at(HERE)(OFFSET*1), Y0, Y0      \
	VPMOVMSKB Y1, TEMP                        \
	VPMOVMSKB Y0, LENGTH                      \
	SHLQ      $32, TEMP                       \
	INCQ      LENGTH                          \
	ADDQ      TEMP, LENGTH                    \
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
	MOVQ data_base+16(FP), HERE
	ADDQ POS, HERE
	MOVQ end+40(FP), END
	MOVQ Skimmer_Window(TEMP), BEYOND
	NEGQ BEYOND
	MOVQ Skimmer_HashBits(TEMP), FIELD
	SHLQ $8, FIELD
	ORQ  Skimmer_Shift(TEMP), FIELD
	HASH((HERE))

	// Each match waits for the length of the one before, and for the look-up after
	// that. All else is kept off that path.
	PCALIGN $64
first:
	SWAP(OFFSET)

look:
	// The next position is looked up ahead of the branch, so that a wrong guess at
	// that does not undo the work. So POS is one ahead.
	INCQ    POS
	HASH(1(HERE))
	SWAP(NEXT)
	MOVL    (HERE), BYTES
	CMPL    BYTES, (HERE)(OFFSET*1)
	JEQ     match
	MOVBLZX BYTES, BYTES
	MOVL    BYTES, (TOKENS)
	ADDQ    $4, TOKENS
	INCQ    HERE
	MOVL    $1, BEFORE
	MOVQ    NEXT, OFFSET
	CMPQ    POS, END
	JLT     look

	// The position that was looked up ahead has not been reached after all.
	HASH((HERE))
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
	VMOVDQU   -const_VectorSize(HERE), Y0
	VPCMPEQB  -const_VectorSize(HERE)(OFFSET*1), Y0, Y0
	VPMOVMSKB Y0, BACK
	NOTL      BACK
	LZCNTL    BACK, BACK

token:
	HASH(-1(HERE)(LENGTH*1))
	LEAQ    -2(POS)(LENGTH*1), POS
	MOVW    POS, (BUCKETS)(TEMP*2)
	INCQ    POS
	HASH((HERE)(LENGTH*1))
	ADDQ    LENGTH, HERE
	LEAQ    4(TOKENS), NEXT
	ADDL    LENGTH, BEFORE
	ADDL    LENGTH, BACK
	CMPL    BACK, BEFORE
	CMOVLCS LENGTH, BEFORE
	CMOVQCS NEXT, TOKENS
	NOTL    OFFSET
	SYMBOL(OFFSET, NEXT, BYTES)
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
	MOVWLZX 256(HERE), TEMP
	XORW    256(HERE)(OFFSET*1), TEMP
	JZ      longest
	CMPB    TEMP, $1
	ADCL    $0, LENGTH
	JMP     whole

longest:
	MOVL $const_MaxLength, LENGTH
	JMP  whole
