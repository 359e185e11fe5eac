//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define DATA       SI
#define LINKS      DI
#define END        R8
#define BUCKETS    R9
#define MULTIPLIER R10
#define SHIFT      R11
#define POS        DX

#define LINK(i) \
	MOVQ    i(DATA), AX          \
	IMULQ   MULTIPLIER, AX       \
	SHRXQ   SHIFT, AX, AX        \
	MOVWLZX (BUCKETS)(AX*2), BX  \
	MOVW    POS, (BUCKETS)(AX*2) \
	MOVW    BX, (2*i)(LINKS)     \
	INCL    POS

// func linkKernel(c *chains, links []uint16, data []byte)
TEXT ·linkKernel(SB), NOSPLIT, $0-56
	MOVQ c+0(FP), AX
	MOVQ chains_buckets(AX), BUCKETS
	MOVQ chains_multiplier(AX), MULTIPLIER
	MOVQ chains_shift(AX), SHIFT
	MOVQ chains_linked(AX), POS
	MOVQ links_base+8(FP), LINKS
	MOVQ data_base+32(FP), DATA
	MOVQ links_len+16(FP), END
	ADDQ DATA, END

	PCALIGN $32
loop:
	LINK(0)
	LINK(1)
	LINK(2)
	LINK(3)
	ADDQ $4, DATA
	ADDQ $8, LINKS
	CMPQ DATA, END
	JB   loop
	RET
