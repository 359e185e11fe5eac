//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_arm64.h"

#define TEMP       R0
#define MASK       R1
#define POS        R2
#define HERE       R3
#define LINKS      R4
#define END        R5
#define BUCKETS    R6
#define SHIFT      R7
#define MULTIPLIER R8
#define WIDTH      R9
#define LAST_WORD  R10
#define FIRST_BY   R11 // what the first of two words is multiplied by
#define LAST       R12 // the last link
#define CHAINS     R13
#define PERIODS    R14 // by each divisor of LeapPeriod, a bit from the top

#define COMING V16 // each of the next eight positions
#define EIGHTS V17
#define REACH  V18 // minus the window

#define ONE_WORD(i) MOVD (i)(HERE), TEMP

#define TWO_WORDS(i) \
	MOVD (i)(HERE), TEMP      \
	MOVD (i)(LAST_WORD), MASK \
	MADD FIRST_BY, MASK, TEMP, TEMP

#define SWAP(word, first, i) \
	word(first+i)               \
	MUL  MULTIPLIER, TEMP       \
	LSR  SHIFT, TEMP            \
	ADD  TEMP<<1, BUCKETS, TEMP \
	VLD1 (TEMP), V6.H[i]        \
	MOVH POS, (TEMP)            \
	ADD  $1, POS

// EIGHT gathers what eight buckets held, and turns that into links in one go.
#define EIGHT(word, first) \
	VMOVI  $0, V6.B16              \
	SWAP(word, first, 0)           \
	SWAP(word, first, 1)           \
	SWAP(word, first, 2)           \
	SWAP(word, first, 3)           \
	SWAP(word, first, 4)           \
	SWAP(word, first, 5)           \
	SWAP(word, first, 6)           \
	SWAP(word, first, 7)           \
	VSUB   COMING.H8, V6.H8, V6.H8 \
	VUMAX  REACH.H8, V6.H8, V6.H8  \
	VST1.P [V6.H8], 16(LINKS)      \
	VADD   EIGHTS.H8, COMING.H8, COMING.H8

#define GROUP(word) \
	EIGHT(word, 0)  \
	EIGHT(word, 8)  \
	EIGHT(word, 16) \
	EIGHT(word, 24) \
	MOVH -2(LINKS), LAST

// UNLESS_REPEATED hashes the group, unless 32 bytes of it repeat what the last link found.
#define UNLESS_REPEATED(start) \
	ADD   $start, HERE, TEMP          \
	FLDPQ (TEMP), (F0, F1)            \
	ADD   LAST, TEMP                  \
	DIFFER_FROM(V0, V1, (TEMP), MASK) \
	CBNZ  MASK, hash

// func Link(c *Chains, data []byte, end int)
TEXT ·Link(SB), NOSPLIT, $0-40
	MOVD  c+0(FP), CHAINS
	MOVD  Chains_Buckets(CHAINS), BUCKETS
	MOVD  Chains_Shift(CHAINS), SHIFT
	MOVD  Chains_Multiplier(CHAINS), MULTIPLIER
	MOVD  Chains_Width(CHAINS), WIDTH
	MOVD  Chains_Linked(CHAINS), POS
	MOVD  Chains_Last(CHAINS), LAST
	MOVD  end+32(FP), END
	MOVD  data_base+8(FP), HERE
	ADD   POS, HERE
	MOVD  Chains_Links(CHAINS), LINKS
	ADD   POS.UXTH<<1, LINKS
	MOVD  $(2*const_WordMultiplier), FIRST_BY
	MOVD  $0xf410000000000000, PERIODS
	SET_PLACES(TEMP)
	MOVD  $8, TEMP
	VDUP  TEMP, EIGHTS.H8
	MOVD  Chains_Window(CHAINS), TEMP
	NEG   TEMP, TEMP
	VDUP  TEMP, REACH.H8
	VMOVQ $0x0003000200010000, $0x0007000600050004, V0
	VDUP  POS, COMING.H8
	VADD  V0.H8, COMING.H8, COMING.H8

group:
	// This test rules out nearly all groups, and does not wait for the last link.
	MOVD (HERE), TEMP
	MOVD const_LeapPeriod(HERE), MASK
	CMP  TEMP, MASK
	BEQ  periodic

hash:
	CMP $8, WIDTH
	BGT twoWords
	GROUP(ONE_WORD)

next:
	ADD  $const_LinkGroup, HERE
	CMP  END, POS
	BLT  group
	MOVD POS, Chains_Linked(CHAINS)
	MOVD LAST, Chains_Last(CHAINS)
	RET

periodic:
	CMN $const_LeapPeriod, LAST
	BLO hash // if that is 0, too
	LSR LAST, PERIODS, TEMP
	TBZ $0, TEMP, hash
	UNLESS_REPEATED(0)
	UNLESS_REPEATED(15)

	VDUP    LAST, V0.H8
	FSTPQ.P (F0, F0), 32(LINKS)
	FSTPQ.P (F0, F0), 32(LINKS)
	VSHL    $2, EIGHTS.H8, V0.H8
	VADD    V0.H8, COMING.H8, COMING.H8
	ADD     $const_LinkGroup, POS
	B       next

twoWords:
	ADD WIDTH, HERE, LAST_WORD
	SUB $8, LAST_WORD
	GROUP(TWO_WORDS)
	B   next
