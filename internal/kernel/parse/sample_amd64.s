//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define WORD_AT AX
#define TEMP    BX
#define SAMPLE    CX
#define LEFT    DX
#define HERE    SI
#define WORDS   DI
#define SEEN    R8
#define STRIDE  R9
#define SHORT   R10
#define LONG    R11
#define OLD     R12

#define SEE(i) \
	MOVBLZX i(HERE)(WORD_AT*1), TEMP \
	MOVB    $1, (SEEN)(TEMP*1)

// func Sample(words *Words, seen *[256]uint8, data []byte, stride int) (short, long int)
TEXT ·Sample(SB), NOSPLIT, $0-64
	MOVQ         words+0(FP), WORDS
	MOVQ         seen+8(FP), SEEN
	MOVQ         data_base+16(FP), HERE
	MOVQ         stride+40(FP), STRIDE
	MOVL         $(const_Landmark<<8|const_LandmarkMask), AX
	VMOVD        AX, X0
	VPBROADCASTB X0, Y2
	VPSRLW       $8, X0, X0
	VPBROADCASTB X0, Y3
	XORL         SHORT, SHORT
	XORL         LONG, LONG
	MOVL         $const_Samples, LEFT

	PCALIGN $32
sample:
	// Sampling is the first to touch the data, so it asks for the next stretch.
	PREFETCHT0 4096(HERE)

	VPAND     (HERE), Y2, Y0
	VPCMPEQB  Y3, Y0, Y0
	VPMOVMSKB Y0, WORD_AT
	TZCNTL    WORD_AT, WORD_AT
	MOVQ      (HERE)(WORD_AT*1), SAMPLE
	IMUL3L    $const_WordMultiplier, SAMPLE, TEMP
	SHRL      $(32-const_WordHashBits), TEMP
	MOVQ      (WORDS)(TEMP*8), OLD
	MOVQ      SAMPLE, (WORDS)(TEMP*8)
	XORQ      SAMPLE, OLD
	CMPL      OLD, $1
	ADCL      $0, SHORT
	CMPQ      OLD, $1
	ADCL      $0, LONG
	SEE(4)
	SEE(5)
	SEE(6)
	SEE(7)
	ADDQ      STRIDE, HERE
	DECL      LEFT
	JNZ       sample
	MOVQ      SHORT, short+48(FP)
	MOVQ      LONG, long+56(FP)
	VZEROUPPER
	RET
