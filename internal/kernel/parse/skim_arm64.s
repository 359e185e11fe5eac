//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_arm64.h"

// skim_amd64.s explains the method.

#define OFFSET     R0
#define TEMP       R1
#define LENGTH     R2
#define HERE       R3
#define NEXT       R4
#define POS        R5
#define DATA       R6
#define TOKENS     R7
#define BEYOND     R8
#define MULTIPLIER R9
#define BEFORE     R10
#define BACK       R11
#define BUCKETS    R12
#define END        R13
#define BYTES      R14 // the word at the position
#define NEXT_BYTES R15
#define THERE      R16
#define SHIFT      R17

#define HASH(bytes) \
	MUL MULTIPLIER, bytes, TEMP \
	LSR SHIFT, TEMP

#define SWAP(offset, bytes) \
	MOVD  (DATA)(POS), bytes         \
	HASH(bytes)                      \
	MOVHU (BUCKETS)(TEMP<<1), offset \
	MOVH  POS, (BUCKETS)(TEMP<<1)    \
	SUB   POS, offset                \
	ORR   BEYOND, offset

// func Skim(s *Skimmer, tokens *uint32, data []byte, end int)
TEXT ·Skim(SB), NOSPLIT, $0-48
	SET_PLACES(TEMP)
	MOVD s+0(FP), TEMP
	MOVD Skimmer_Pos(TEMP), POS
	MOVD Skimmer_Before(TEMP), BEFORE
	MOVD Skimmer_Buckets(TEMP), BUCKETS
	MOVD tokens+8(FP), TOKENS
	MOVD data_base+16(FP), DATA
	MOVD end+40(FP), END
	MOVD Skimmer_Window(TEMP), BEYOND
	NEG  BEYOND, BEYOND

	// The multiplier is moved up, so that a hash is the top bits of the product.
	LDP  Skimmer_Shift(TEMP), (NEXT, SHIFT)
	NEG  SHIFT, SHIFT
	SUB  NEXT, SHIFT, NEXT
	MOVD $const_WordMultiplier, MULTIPLIER
	LSL  NEXT, MULTIPLIER

first:
	SWAP(OFFSET, BYTES)

look:
	ADD    POS, DATA, HERE
	ADD    $1, POS
	SWAP(NEXT, NEXT_BYTES)
	MOVWU  (HERE)(OFFSET), TEMP
	CMPW   TEMP, BYTES
	BEQ    match
	AND    $255, BYTES
	MOVW.P BYTES, 4(TOKENS)
	MOVD   $1, BEFORE
	MOVD   NEXT, OFFSET
	MOVD   NEXT_BYTES, BYTES
	CMP    END, POS
	BLT    look

	HASH(BYTES)
	ADD  POS, NEXT
	MOVH NEXT, (BUCKETS)(TEMP<<1)
	B    done

match:
	ADD   OFFSET, HERE, THERE
	FLDPQ (HERE), (F0, F1)
	DIFFER_FROM(V0, V1, (THERE), LENGTH)
	CBZ   LENGTH, long
	TWICE_LENGTH(LENGTH)
	LSR   $1, LENGTH

measured:
	ADD   POS, OFFSET, TEMP
	CMP   $const_VectorSize, TEMP
	BLE   whole
	FLDPQ -const_VectorSize(HERE), (F0, F1)
	DIFFER_FROM(V0, V1, -const_VectorSize(THERE), BACK)
	CLZ   BACK, BACK

token:
	// BACK is twice the number of bytes, and POS becomes the match's last.
	ADD    LENGTH, POS
	SUB    $2, POS
	MOVD   (DATA)(POS), BYTES
	HASH(BYTES)
	MOVH   POS, (BUCKETS)(TEMP<<1)
	ADD    $1, POS
	SUB    $4, TOKENS, TEMP
	CMP    BEFORE<<1, BACK
	CSEL   HS, BEFORE, ZR, BEFORE
	CSEL   HS, TEMP, TOKENS, TOKENS
	ADD    LENGTH, BEFORE

	// The symbol is that of lz77's distSymbol, plus 1.
	MVN    OFFSET, OFFSET
	ORR    $2, OFFSET, TEMP
	CLZW   TEMP, TEMP
	MOVD   $30, NEXT
	SUB    TEMP, NEXT
	LSR    NEXT, OFFSET, TEMP
	ADD    NEXT<<1, TEMP
	ADD    $1, TEMP
	ADD    $const_TokenLengthBias, BEFORE, NEXT
	ADD    OFFSET<<const_TokenDistShift, NEXT
	ADD    TEMP<<const_TokenSymbolShift, NEXT
	MOVW.P NEXT, 4(TOKENS)
	CMP    END, POS
	BLT    first

done:
	MOVD s+0(FP), TEMP
	MOVD POS, Skimmer_Pos(TEMP)
	MOVD BEFORE, Skimmer_Before(TEMP)
	MOVD tokens+8(FP), NEXT
	SUB  NEXT, TOKENS
	LSR  $2, TOKENS
	MOVD TOKENS, Skimmer_N(TEMP)
	RET

	// The last vector compared is moved back to end where a match has to.
long:
	MOVD $(const_MaxLength-const_VectorSize), BACK

again:
	ADD   $const_VectorSize, LENGTH
	CMP   BACK, LENGTH
	CSEL  GT, BACK, LENGTH, LENGTH
	ADD   LENGTH, HERE, TEMP
	FLDPQ (TEMP), (F0, F1)
	ADD   OFFSET, TEMP
	DIFFER_FROM(V0, V1, (TEMP), TEMP)
	CCMP  LT, TEMP, $0, $0
	BEQ   again
	TWICE_LENGTH(TEMP)
	ADD   TEMP>>1, LENGTH
	CMP   BACK, LENGTH
	BLE   measured

whole:
	MOVD ZR, BACK
	B    token
