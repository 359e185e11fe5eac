//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "token_amd64.h"

#define POS     DX
#define HERE    SI
#define LINKS   DI
#define END     R8
#define BUCKETS R9
#define SHIFT   R10
#define MULTIPLIER R11
#define LAST_WORD R12
#define LAST    R13
#define START   R15

#define COMING X4 // each of the next eight positions
#define EIGHTS X5
#define REACH  X6 // minus the window
#define ONES   X7

DATA countUp<>+0(SB)/8, $0x0003000200010000
DATA countUp<>+8(SB)/8, $0x0007000600050004
GLOBL countUp<>(SB), RODATA|NOPTR, $16

#define ONE_WORD(i) \
	MOVQ (i)(HERE), AX   \
	IMULQ MULTIPLIER, AX \
	SHRXQ SHIFT, AX, AX

#define TWO_WORDS(i) \
	IMUL3Q $(2*const_WordMultiplier), (i)(HERE), AX \
	ADDQ   (i)(LAST_WORD), AX                       \
	IMULQ  MULTIPLIER, AX                           \
	SHRXQ  SHIFT, AX, AX

#define SWAP(hash, first, i) \
	hash(first+i)                       \
	VPINSRW $i, (BUCKETS)(AX*2), X0, X0 \
	MOVW    POS, (BUCKETS)(AX*2)        \
	INCQ    POS

// EIGHT gathers what eight buckets held, and turns that into links in one go.
#define EIGHT(hash, first) \
	VPXOR   X0, X0, X0           \
	SWAP(hash, first, 0)         \
	SWAP(hash, first, 1)         \
	SWAP(hash, first, 2)         \
	SWAP(hash, first, 3)         \
	SWAP(hash, first, 4)         \
	SWAP(hash, first, 5)         \
	SWAP(hash, first, 6)         \
	SWAP(hash, first, 7)         \
	VPSUBW  COMING, X0, X0       \
	VPMAXUW REACH, X0, X0        \
	VMOVDQU X0, (2*first)(LINKS) \
	VPADDW  EIGHTS, COMING, COMING

#define GROUP(hash) \
	EIGHT(hash, 0)  \
	EIGHT(hash, 8)  \
	EIGHT(hash, 16) \
	EIGHT(hash, 24)

// func Link(c *Chains, data []byte, end int)
TEXT ·Link(SB), NOSPLIT, $0-40
	MOVQ         c+0(FP), CX
	MOVQ         Chains_Buckets(CX), BUCKETS
	MOVQ         Chains_Shift(CX), SHIFT
	MOVQ         Chains_Multiplier(CX), MULTIPLIER
	MOVQ         Chains_Linked(CX), POS
	MOVQ         POS, START
	MOVQ         end+32(FP), END
	MOVQ         data_base+8(FP), HERE
	ADDQ         POS, HERE
	MOVWLZX      POS, AX
	MOVQ         Chains_Links(CX), LINKS
	LEAQ         (LINKS)(AX*2), LINKS
	VPCMPEQW     ONES, ONES, ONES
	VPABSW       ONES, EIGHTS
	VPSLLW       $3, EIGHTS, EIGHTS
	VPBROADCASTW Chains_Window(CX), REACH
	VPSIGNW      ONES, REACH, REACH
	VPBROADCASTW Chains_Linked(CX), COMING
	VPADDW       countUp<>(SB), COMING, COMING

	PCALIGN $64
group:
	// This test rules out nearly all groups, and does not wait for the last link.
	VMOVDQU (HERE), Y0
	DIFFER(Y0, const_LeapPeriod(HERE), AX)
	JZ      periodic

hash:
	CMPQ Chains_Width(CX), $8
	JGT  twoWords
	GROUP(ONE_WORD)

next:
	ADDQ $const_LinkGroup, HERE
	ADDQ $(2*const_LinkGroup), LINKS
	CMPQ POS, END
	JLT  group
	MOVQ POS, Chains_Linked(CX)
	MOVWQSX -2(LINKS), LAST
	MOVQ LAST, Chains_Last(CX)
	VZEROUPPER
	RET

periodic:
	MOVQ    Chains_Last(CX), LAST
	CMPQ    POS, START
	JEQ     2(PC)
	MOVWQSX -2(LINKS), LAST
	LEAQ    const_LeapPeriod(LAST), AX
	CMPQ    AX, $const_LeapPeriod
	JAE     hash
	MOVL    $(1<<11|1<<10|1<<9|1<<8|1<<6|1<<0), BX // LeapPeriod less each of its divisors
	BTL     AX, BX
	JCC     hash
	DIFFER(Y0, (HERE)(LAST*1), AX)
	JNZ     hash
	VMOVDQU 15(HERE), Y0
	DIFFER(Y0, 15(HERE)(LAST*1), AX)
	JNZ     hash

	VMOVD        LAST, X0
	VPBROADCASTW X0, Y2
	VPSLLW       $2, EIGHTS, X3

leap:
	VMOVDQU Y2, (LINKS)
	VMOVDQU Y2, 32(LINKS)
	VPADDW  X3, COMING, COMING
	ADDQ    $const_LinkGroup, POS
	CMPQ    POS, END
	JGE     next
	VMOVDQU 47(HERE), Y0
	DIFFER(Y0, 47(HERE)(LAST*1), AX)
	JNZ     next
	ADDQ    $const_LinkGroup, HERE
	ADDQ    $(2*const_LinkGroup), LINKS
	JMP     leap

twoWords:
	MOVQ Chains_Width(CX), LAST_WORD
	LEAQ -8(HERE)(LAST_WORD*1), LAST_WORD
	GROUP(TWO_WORDS)
	JMP next
