//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

// A round takes each lane through the steps of lz77/search.go: all the lanes
// through step 1, then those that found a match through step 2, then through
// step 3. Lanes do not wait for each other, so the processor overlaps them.
//
// Y0 holds the 32 bytes at a lane's position, and one comparison with a candidate
// shows both where its match starts and where it ends, counted from the position.

#define OFFSET AX // of the candidate
#define TEMP   BX
#define LENGTH CX
#define BEST   DX
#define HERE   SI
#define LINKS  DI
#define POS    R8
#define LANE   R9
#define REACH  R10 // the least offset allowed
#define COUNT  R11
#define SPARE  R12
#define INDEX  R13 // in the list of lanes
#define FOUND  R14 // how many lanes have a match
#define SEARCH R15

// A lane's Best is a choice, packed so that the better of two is the greater.
#define BEST_OFFSET Lane_Best(LANE)
#define BEST_END    (Lane_Best+2)(LANE)
#define BEST_START  (Lane_Best+4)(LANE)
#define END_SHIFT   16
#define START_SHIFT 32
#define WORTH_SHIFT 40

#define ACTIVE(i)  0(SP)(i*8)   // the lanes that have data left
#define MATCHED(i) 128(SP)(i*8) // those with a match in this round
#define LATE(i)    256(SP)(i*8) // by which of the first two bytes are right: start and cost
#define ACTIVES    288(SP)
#define PER_BYTE   296(SP) // what each byte adds to a choice
#define ONE        304(SP)
#define BEYOND     312(SP) // minus the window
#define LAST       320(SP) // the last place in the data that has two vectors
#define CHOSEN     328(SP) // the choice whose chain is being walked

// MEASURE sets key to the candidate's length, within a vector, and its offset.
#define MEASURE(key) \
	DIFFER(Y0, (HERE)(OFFSET*1), key) \
	TZCNTL key, key                   \
	SHLL   $END_SHIFT, key            \
	LEAL   0x10000(key)(OFFSET*1), key

// RATE turns the end in LENGTH into a choice that starts at the position.
#define RATE \
	IMULQ  PER_BYTE, LENGTH   \
	MOVL   OFFSET, TEMP       \
	NOTL   TEMP               \
	LZCNTL TEMP, TEMP         \
	SHLQ   $WORTH_SHIFT, TEMP \
	ADDQ   OFFSET, TEMP       \
	ADDQ   TEMP, LENGTH

// TRY_NEXT takes one step of the walk. SPARE gets the bits of the bytes that a match
// may start after. Adding 1 to the others leaves the first wrong byte's as the lowest.
#define TRY_NEXT(long, measured) \
	FOLLOW(POS)                        \
	VPCMPEQB  (HERE)(OFFSET*1), Y0, Y1 \
	VPMOVMSKB Y1, SPARE                \
	MOVL      SPARE, LENGTH            \
	ANDL      $3, SPARE                \
	ORL       $3, LENGTH               \
	INCL      LENGTH                   \
	JZ        long                     \
	TZCNTL    LENGTH, LENGTH           \
measured:                              \
	RATE                               \
	ADDQ      LATE(SPARE), LENGTH      \
	CMPQ      LENGTH, BEST             \
	CMOVQGT   LENGTH, BEST

#define TRY_LONG(long, measured, again, differs) \
long:                             \
	VMOVD SPARE, X4               \
	EXTEND(SPARE, again, differs) \
	VMOVD X4, SPARE               \
	JMP   measured

// SET_LATE fills in the entry for one pattern of equal bytes.
#define SET_LATE(equal, start) \
	IMUL3Q $-(1<<(WORTH_SHIFT-START_SHIFT)), (Search_LateCost+8*start)(SEARCH), AX \
	ADDQ   $start, AX                                                              \
	SHLQ   $START_SHIFT, AX                                                        \
	ADDQ   $0x10000, AX                                                            \
	MOVQ   AX, (256+8*equal)(SP)

// func Advance(s *Search, lanes []Lane, tokens *uint32, rounds int) (more bool)
TEXT ·Advance(SB), NOSPLIT, $336-49
	MOVQ s+0(FP), SEARCH
	SET_LATE(0, 2)
	SET_LATE(1, 2)
	SET_LATE(2, 1)
	SET_LATE(3, 0)
	MOVQ  Search_ByteWorth(SEARCH), AX
	SHLQ  $WORTH_SHIFT, AX
	ADDQ  $(1<<END_SHIFT), AX
	MOVQ  AX, PER_BYTE
	MOVQ  $1, ONE
	MOVQ  Search_Window(SEARCH), AX
	NEGQ  AX
	MOVQ  AX, BEYOND
	MOVQ  Search_Data(SEARCH), AX
	ADDQ  (Search_Data+8)(SEARCH), AX
	SUBQ  $(2*const_VectorSize), AX
	MOVQ  AX, LAST
	MOVQ  lanes_base+8(FP), LANE
	XORL  INDEX, INDEX

enlist:
	MOVQ LANE, ACTIVE(INDEX)
	ADDQ $Lane__size, LANE
	INCQ INDEX
	CMPQ INDEX, lanes_len+16(FP)
	JLT  enlist
	MOVQ INDEX, ACTIVES

round:
	MOVQ ACTIVES, INDEX
	XORL FOUND, FOUND
	DECQ INDEX
	JS   finished
	DECQ rounds+40(FP)
	JS   paused

	// In this step COUNT is the least key of a match, and REACH the stride less 1.
	MOVQ Search_Narrow(SEARCH), LINKS
	MOVQ Search_Least(SEARCH), COUNT
	SHLL $END_SHIFT, COUNT
	MOVQ Search_Stride(SEARCH), REACH
	DECL REACH

	PCALIGN $64
step1:
	MOVQ ACTIVE(INDEX), LANE
	MOVQ Lane_Pos(LANE), POS
	CMPQ POS, Lane_End(LANE)
	JGE  retire
	MOVQ Search_Data(SEARCH), HERE
	ADDQ POS, HERE

	VMOVDQU (HERE), Y0
	MOVWLZX POS, TEMP
	MOVWQSX (LINKS)(TEMP*2), OFFSET
	MEASURE(BEST)
	MOVQ    BEST, Lane_Best(LANE)

	// Write literals, which count only if there is no match.
	MOVQ      Lane_N(LANE), SPARE
	MOVQ      tokens+32(FP), TEMP
	VPMOVZXBD X0, Y1
	VMOVDQU   Y1, (TEMP)(SPARE*4)
	MOVQ      LANE, MATCHED(FOUND)
	CMPL      BEST, COUNT
	SBBQ      TEMP, TEMP
	LEAQ      1(FOUND)(TEMP*1), FOUND
	MOVQ      POS, LENGTH
	ORQ       REACH, LENGTH
	SUBQ      POS, LENGTH
	INCQ      LENGTH
	ANDQ      TEMP, LENGTH
	ADDQ      LENGTH, SPARE
	ADDQ      LENGTH, POS
	MOVQ      SPARE, Lane_N(LANE)
	MOVQ      POS, Lane_Pos(LANE)

nextActive:
	DECQ INDEX
	JNS  step1

	DECQ  FOUND
	JS    round
	CMPQ  Search_NearSteps(SEARCH), $0
	JEQ   lengthen
	MOVQ  Search_Wide(SEARCH), LINKS
	MOVQ  FOUND, INDEX

	PCALIGN $32
nearest:
	MOVQ    MATCHED(INDEX), LANE
	MOVQ    Lane_Pos(LANE), POS
	MOVQ    Lane_Best(LANE), BEST
	MOVQ    Search_Data(SEARCH), HERE
	ADDQ    POS, HERE
	VMOVDQU (HERE), Y0
	SET_REACH
	MOVQ    Search_NearSteps(SEARCH), COUNT
	XORL    OFFSET, OFFSET
	CMPQ    LINKS, Search_Narrow(SEARCH)
	JNE     nearStep
	MOVWQSX BEST, OFFSET

nearStep:
	FOLLOW(POS)
	MEASURE(LENGTH)
	CMPL    LENGTH, BEST
	CMOVLHI LENGTH, BEST
	DECL    COUNT
	JNZ     nearStep
	MOVQ    BEST, Lane_Best(LANE)
	DECQ    INDEX
	JNS     nearest

lengthen:
	MOVQ FOUND, INDEX
	CMPQ Search_Depth(SEARCH), $0
	JEQ  step3

	PCALIGN $64
step2:
	MOVQ    MATCHED(INDEX), LANE
	MOVQ    Lane_Pos(LANE), POS
	MOVQ    Search_Data(SEARCH), HERE
	ADDQ    POS, HERE
	VMOVDQU (HERE), Y0
	SET_REACH
	MOVQ    Search_Depth(SEARCH), COUNT
	MOVWQSX BEST_OFFSET, OFFSET
	MOVWLZX BEST_END, LENGTH
	CMPL    LENGTH, $const_VectorSize
	JEQ     extendNearest

rate:
	RATE
	LEAQ 0x10000(LENGTH), BEST

newChain:
	// From here POS is the position whose chain is walked.
	MOVQ    BEST, CHOSEN
	MOVL    BEST, LENGTH
	SHRL    $END_SHIFT, LENGTH
	CMPL    LENGTH, $const_MaxLength
	JEQ     chosen
	MOVQ    Search_Wide(SEARCH), LINKS
	MOVQ    Search_WideWidth(SEARCH), TEMP
	CMPQ    LENGTH, Search_NarrowBelow(SEARCH)
	CMOVQLT Search_Narrow(SEARCH), LINKS
	CMOVQLT Search_NarrowWidth(SEARCH), TEMP
	XORL    OFFSET, OFFSET
	SUBQ    TEMP, LENGTH
	CMOVQLT OFFSET, LENGTH
	MOVQ    Lane_Pos(LANE), POS
	LEAQ    1(POS)(LENGTH*1), POS

walk:
	TRY_NEXT(long0, measured0)
	TRY_NEXT(long1, measured1)
	SUBL $2, COUNT
	JZ   chosen
	CMPQ BEST, CHOSEN
	JNE  newChain
	CMPQ OFFSET, REACH
	JNE  walk

chosen:
	MOVQ BEST, Lane_Best(LANE)
	DECQ INDEX
	JNS  step2

	MOVQ FOUND, INDEX

	PCALIGN $64
step3:
	MOVQ    MATCHED(INDEX), LANE
	MOVQ    Lane_Pos(LANE), POS
	MOVQ    Search_Data(SEARCH), HERE
	ADDQ    POS, HERE
	MOVWQSX BEST_OFFSET, OFFSET
	MOVWLZX BEST_END, LENGTH
	MOVBLZX BEST_START, COUNT
	CMPL    LENGTH, $const_VectorSize
	JEQ     extendChosen

extended:
	NOTL  OFFSET
	SYMBOL(OFFSET, SPARE, TEMP)
	MOVL  LENGTH, BEST
	SUBL  COUNT, BEST
	SHLL  $const_TokenDistShift, OFFSET
	LEAL  const_TokenLengthBias(OFFSET)(BEST*1), OFFSET
	RORXL $(32-const_TokenSymbolShift), SPARE, TEMP
	ORL   TEMP, OFFSET
	MOVQ  Search_Prices(SEARCH), LINKS
	TESTQ LINKS, LINKS
	JZ    write

	// REACH is the price of three literals, and SPARE that of the match.
	MOVWLZX Prices_Dist(LINKS)(SPARE*2), SPARE
	MOVWLZX Prices_Length(LINKS)(BEST*2), TEMP
	ADDL    TEMP, SPARE
	ADDL    Search_Margin(SEARCH), SPARE
	LEAL    (SPARE)(SPARE*2), SPARE
	MOVBLZX (HERE)(COUNT*1), TEMP
	MOVWLZX Prices_Literal(LINKS)(TEMP*2), REACH
	MOVBLZX 1(HERE)(COUNT*1), TEMP
	ADDW    Prices_Literal(LINKS)(TEMP*2), REACH
	MOVBLZX 2(HERE)(COUNT*1), TEMP
	ADDW    Prices_Literal(LINKS)(TEMP*2), REACH
	IMULL   BEST, REACH
	XORL    TEMP, TEMP
	CMPL    BEST, $const_MinLength
	CMOVLLT TEMP, REACH
	MOVBLZX (HERE), BEST
	CMPL    REACH, SPARE
	CMOVLLT BEST, OFFSET
	CMOVLLT TEMP, COUNT
	CMOVLLT ONE, LENGTH

write:
	ADDQ Lane_N(LANE), COUNT
	MOVQ tokens+32(FP), TEMP
	MOVL OFFSET, (TEMP)(COUNT*4)
	INCQ COUNT
	MOVQ COUNT, Lane_N(LANE)
	ADDQ LENGTH, POS
	MOVQ POS, Lane_Pos(LANE)
	DECQ INDEX
	JNS  step3
	JMP  round

retire:
	DECQ ACTIVES
	MOVQ ACTIVES, TEMP
	MOVQ ACTIVE(TEMP), LANE
	MOVQ LANE, ACTIVE(INDEX)
	JMP  nextActive

extendNearest:
	EXTEND(SPARE, nearestAgain, nearestDiffers)
	JMP rate

extendChosen:
	EXTEND(SPARE, chosenAgain, chosenDiffers)
	JMP extended

	TRY_LONG(long0, measured0, again0, differs0)
	TRY_LONG(long1, measured1, again1, differs1)

paused:
	MOVB $1, more+48(FP)
	VZEROUPPER
	RET

finished:
	MOVB $0, more+48(FP)
	VZEROUPPER
	RET
