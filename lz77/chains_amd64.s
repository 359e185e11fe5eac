//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define DATA       SI
#define LINKS      DI
#define END        R8
#define BUCKETS    R9
#define HASH_FIELD R10 // the width and start of the hash in the product
#define POS        DX

// Eight links are gathered in X0, and take one store.
#define LINK(i) \
	IMUL3Q  $const_hashMultiplier, i(DATA), AX \
	BEXTRQ  HASH_FIELD, AX, AX                 \
	VPINSRW $i, (BUCKETS)(AX*2), X0, X0        \
	MOVW    POS, (BUCKETS)(AX*2)               \
	INCL    POS

// func linkKernel(c *chains, links []uint16, data []byte)
TEXT ·linkKernel(SB), NOSPLIT, $0-56
	MOVQ   c+0(FP), AX
	MOVQ   chains_buckets(AX), BUCKETS
	MOVQ   chains_width(AX), BX
	IMUL3Q $255, chains_hashBits(AX), HASH_FIELD
	LEAQ   (HASH_FIELD)(BX*8), HASH_FIELD // hashBits<<8 + 8*width - hashBits
	MOVQ   chains_linked(AX), POS
	MOVQ   links_base+8(FP), LINKS
	MOVQ   data_base+32(FP), DATA
	MOVQ   links_len+16(FP), END
	ADDQ   DATA, END

	PCALIGN $64
loop:
	VPXOR X0, X0, X0
	LINK(0)
	LINK(1)
	LINK(2)
	LINK(3)
	LINK(4)
	LINK(5)
	LINK(6)
	LINK(7)
	VMOVDQU X0, (LINKS)
	ADDQ    $8, DATA
	ADDQ    $16, LINKS
	CMPQ    DATA, END
	JB      loop
	RET
