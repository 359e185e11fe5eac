//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

// The steps are those of lazy.go. Y0 holds the 32 bytes at the position, and one
// comparison with a candidate shows both where its match starts and where it
// ends. Starts and ends are counted from the position.

#define BACK       AX // of the candidate
#define THERE      BX // one past the byte that the candidate has for the position
#define TEMP       CX
#define DIFFS      DX // a bit for each byte in which the candidate differs
#define HERE       SI // the byte at the position
#define LONG       DI // links
#define POS        R8
#define BEST_END   R9
#define BEST_BACK  R10
#define BEST_START R11
#define STORED     R12 // the walk's place in the chain
#define TAIL       R13 // whose chain it is, less 1
#define NEEDED     R14 // the bytes that a better candidate has to match
#define DEPTH      R15

// NEAREST sets key to the length, and below it the inverse of the distance, of
// the candidate at stored. The best candidate has the largest key.
#define NEAREST(stored, key) \
	LEAL   -1(POS), BACK            \
	SUBL   stored, BACK             \
	ANDL   mask-8(SP), BACK         \
	NOTQ   BACK                     \
	DIFFER(Y0, (HERE)(BACK*1), key) \
	TZCNTL key, key                 \
	SHLL   $16, key                 \
	LEAL   0x10000(key)(BACK*1), key

// EXTEND sets TEMP to where a candidate ends whose first vector had no
// difference that counts, or to more than any match can reach. It gives up on
// the token rather than read past the data.
#define EXTEND(again, done) \
	XORL    TEMP, TEMP                                               \
again:                                                               \
	ADDL    $const_vectorSize, TEMP                                  \
	LEAQ    (HERE)(TEMP*1), DIFFS                                    \
	CMPQ    DIFFS, lastVector-16(SP)                                 \
	JA      finish                                                   \
	VMOVDQU (DIFFS), Y1                                              \
	DIFFER(Y1, -1(THERE)(TEMP*1), DIFFS)                             \
	JNZ     done                                                     \
	CMPL    TEMP, $(const_MaxLength+const_maxDelay-const_vectorSize) \
	JB      again                                                    \
done:                                                                \
	TZCNTL  DIFFS, DIFFS                                             \
	ADDL    DIFFS, TEMP

// WORTH is choice.worth, plus a constant.
#define WORTH(start, end, back, worth, scratch) \
	LZCNTL back, worth                         \
	LEAL   (worth)(end*const_byteWorth), worth \
	IMUL3L $const_literalCost, start, scratch  \
	SUBL   scratch, worth

// func lazyKernel(s *chainSearch, tokens []Token, pos, n, end int) (newPos, newN int)
TEXT ·lazyKernel(SB), NOSPLIT, $112-72
	MOVQ  s+0(FP), AX
	MOVQ  chainSearch_data(AX), HERE
	MOVQ  HERE, data-24(SP)
	ADDQ  (chainSearch_data+8)(AX), HERE
	SUBQ  $const_vectorSize, HERE
	MOVQ  HERE, lastVector-16(SP)
	MOVQ  chainSearch_long(AX), LONG
	MOVQ  chainSearch_short(AX), TEMP
	MOVQ  TEMP, short-32(SP)
	MOVQ  chainSearch_window(AX), TEMP
	MOVQ  TEMP, window-40(SP)
	DECL  TEMP
	MOVQ  TEMP, mask-8(SP)
	MOVQ  chainSearch_depth(AX), TEMP
	MOVQ  TEMP, depth-48(SP)
	MOVQ  chainSearch_prices(AX), TEMP
	MOVQ  TEMP, prices-56(SP)
	MOVQ  chainSearch_rethink(AX), TEMP
	MOVQ  TEMP, rethink-104(SP)
	MOVQ  chainSearch_delay(AX), TEMP
	MOVL  $-1, DX
	SHLXL TEMP, DX, DX
	MOVQ  DX, undelayed-64(SP) // the bytes that a match cannot start after
	MOVQ  tokens_base+8(FP), AX
	MOVQ  n+40(FP), TEMP
	LEAQ  (AX)(TEMP*4), AX
	MOVQ  AX, out-72(SP)
	MOVQ  pos+32(FP), POS
	JMP   next

	PCALIGN $64
literal:
	MOVQ    out-72(SP), AX
	MOVBLZX (HERE), TEMP
	MOVL    TEMP, (AX)
	ADDQ    $4, AX
	MOVQ    AX, out-72(SP)
	INCQ    POS

next:
	CMPQ    POS, end+48(FP)
	JGE     finish
	MOVQ    data-24(SP), HERE
	ADDQ    POS, HERE
	VMOVDQU (HERE), Y0

	// Step 1.
	MOVWLZX POS, TEMP
	MOVQ    short-32(SP), TAIL
	MOVWLZX (TAIL)(TEMP*2), TAIL
	MOVWLZX (LONG)(TEMP*2), STORED
	NEAREST(TAIL, BEST_END)
	NEAREST(STORED, DIFFS)
	CMPL    DIFFS, BEST_END
	CMOVLHI DIFFS, BEST_END
	MOVWLZX (LONG)(STORED*2), STORED
	NEAREST(STORED, DIFFS)
	CMPL    DIFFS, BEST_END
	CMOVLHI DIFFS, BEST_END
	CMPL    BEST_END, $(const_MinLength<<16)
	JB      literal

	MOVWLZX BEST_END, BEST_BACK
	XORL    $0xffff, BEST_BACK
	SHRL    $16, BEST_END
	XORL    BEST_START, BEST_START
	MOVQ    depth-48(SP), DEPTH
	MOVQ    window-40(SP), TEMP
	CMPQ    POS, TEMP
	CMOVQLT POS, TEMP
	MOVQ    TEMP, reach-80(SP)
	CMPL    BEST_END, $const_vectorSize
	JEQ     extendNearest

newChain:
	// Step 2.
	MOVL    BEST_START, TEMP
	IMULL   rethink-104(SP), TEMP
	MOVL    BEST_END, NEEDED
	SUBL    TEMP, NEEDED
	MOVL    $(const_maxDelay+const_MinLength-1), TEMP
	CMPL    NEEDED, TEMP
	CMOVLLT TEMP, NEEDED
	MOVL    NEEDED, goal-112(SP)
	LEAL    -const_chainHashWidth(POS)(NEEDED*1), TAIL
	LEAL    1(TAIL), STORED
	MOVWLZX STORED, STORED
	INCL    NEEDED
	MOVL    $const_vectorSize, TEMP
	CMPL    NEEDED, TEMP
	CMOVLHI TEMP, NEEDED
	BZHIL   NEEDED, undelayed-64(SP), NEEDED

walk:
	MOVWLZX   (LONG)(STORED*2), STORED
	MOVL      TAIL, BACK
	SUBL      STORED, BACK
	MOVWLZX   BACK, BACK
	CMPL      BACK, reach-80(SP)
	JAE       chosen
	MOVQ      HERE, THERE
	SUBQ      BACK, THERE
	VPCMPEQB  -1(THERE), Y0, Y1
	VPMOVMSKB Y1, DIFFS
	ANDNL     NEEDED, DIFFS, TEMP
	JZ        promising

walkOn:
	DECL DEPTH
	JNZ  walk

chosen:
	// Step 3. STORED is the length, and TAIL the price of three literals.
	MOVL    BEST_END, STORED
	SUBL    BEST_START, STORED
	MOVQ    prices-56(SP), AX
	MOVBLZX (HERE)(BEST_START*1), TEMP
	MOVWLZX prices_literal(AX)(TEMP*2), TAIL
	MOVBLZX 1(HERE)(BEST_START*1), TEMP
	ADDW    prices_literal(AX)(TEMP*2), TAIL
	MOVBLZX 2(HERE)(BEST_START*1), TEMP
	ADDW    prices_literal(AX)(TEMP*2), TAIL
	IMULL   STORED, TAIL
	LEAQ    ·distSymbols(SB), TEMP
	MOVBLZX (TEMP)(BEST_BACK*1), NEEDED
	MOVWLZX prices_length(AX)(STORED*2), TEMP
	ADDW    prices_dist(AX)(NEEDED*2), TEMP
	LEAL    (3*const_matchMargin)(TEMP)(TEMP*2), TEMP
	CMPL    TAIL, TEMP
	JB      literal

	// Write two literals, and the match over any that are not wanted.
	MOVQ    out-72(SP), AX
	MOVBLZX (HERE), TEMP
	MOVL    TEMP, (AX)
	MOVBLZX 1(HERE), TEMP
	MOVL    TEMP, 4(AX)
	MATCH(BEST_BACK, NEEDED, STORED)
	MOVL    BEST_BACK, (AX)(BEST_START*4)
	LEAQ    4(AX)(BEST_START*4), AX
	MOVQ    AX, out-72(SP)
	ADDQ    BEST_END, POS
	JMP     next

promising:
	// The match starts after the last difference among the bytes that it may skip.
	MOVL   undelayed-64(SP), TEMP
	ORL    DIFFS, TEMP
	NOTL   TEMP
	LEAL   1(TEMP)(TEMP*1), TEMP
	LZCNTL TEMP, TEMP
	XORL   $31, TEMP
	MOVL   TEMP, start-88(SP)
	ANDNL  undelayed-64(SP), DIFFS, TEMP
	JZ     extendCandidate
	TZCNTL TEMP, TEMP

measured:
	MOVL TEMP, candidateEnd-96(SP)
	MOVL start-88(SP), DIFFS
	WORTH(DIFFS, TEMP, BACK, THERE, DIFFS)
	WORTH(BEST_START, BEST_END, BEST_BACK, TEMP, DIFFS)
	CMPL THERE, TEMP
	JLE  walkOn
	MOVL start-88(SP), BEST_START
	MOVL candidateEnd-96(SP), BEST_END
	MOVL BACK, BEST_BACK
	DECL DEPTH
	JZ   chosen

unlessLongest:
	LEAL const_MaxLength(BEST_START), TEMP
	CMPL BEST_END, TEMP
	JB   newChain
	JMP  chosen

extendNearest:
	MOVQ    HERE, THERE
	SUBQ    BEST_BACK, THERE
	EXTEND(nearestAgain, nearestDone)
	MOVL    $const_MaxLength, BEST_END
	CMPL    TEMP, BEST_END
	CMOVLLT TEMP, BEST_END
	JMP     unlessLongest

extendCandidate:
	EXTEND(candidateAgain, candidateDone)
	CMPL    TEMP, goal-112(SP)
	JBE     walkOn
	MOVL    start-88(SP), DIFFS
	ADDL    $const_MaxLength, DIFFS
	CMPL    TEMP, DIFFS
	CMOVLGT DIFFS, TEMP
	JMP     measured

finish:
	MOVQ POS, newPos+56(FP)
	MOVQ out-72(SP), AX
	SUBQ tokens_base+8(FP), AX
	SHRQ $2, AX
	MOVQ AX, newN+64(FP)
	VZEROUPPER
	RET
