//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Writing a string of bits costs the same whatever its width. So both kernels
// join short strings in vectors, and write only four long ones for each group.

#define IN     SI
#define OUT    DI
#define END    R8
#define TABLE  R9
#define BITS   R10
#define COUNT  R11
#define THREE  R12
#define SEVEN  R13
#define SLOT   R14 // of the queue
#define WRITER R15

#define ZERO      Y15
#define LOW_BYTES Y14 // of 32-bit lanes
#define ONES      Y13

// WRITE is bitWriter.write.
#define WRITE(value, width) \
	SHLXQ COUNT, value, AX \
	ORQ   AX, BITS         \
	ADDL  width, COUNT     \
	MOVQ  BITS, (OUT)      \
	ANDNL COUNT, SEVEN, AX \
	SHRXQ AX, BITS, BITS   \
	SHRXL THREE, COUNT, AX \
	ADDQ  AX, OUT          \
	ANDL  $7, COUNT

// The vectors take long to arrive, and writes that waited for them would clog the
// processor. So the strings go through a queue in the frame, of four 64-byte slots.

// ENQUEUE writes the four oldest strings. In their place it puts those in Y0, and
// their widths from Y1.
#define ENQUEUE \
	WRITE(0(SP)(SLOT*1), 32(SP)(SLOT*1))  \
	WRITE(8(SP)(SLOT*1), 40(SP)(SLOT*1))  \
	WRITE(16(SP)(SLOT*1), 48(SP)(SLOT*1)) \
	WRITE(24(SP)(SLOT*1), 56(SP)(SLOT*1)) \
	VMOVDQU Y0, 0(SP)(SLOT*1)             \
	VMOVDQU Y1, 32(SP)(SLOT*1)            \
	ADDB    $64, SLOT

#define START \
	MOVQ     Writer_Out(WRITER), OUT     \
	ADDQ     (Writer_Out+8)(WRITER), OUT \
	MOVQ     Writer_Bits(WRITER), BITS   \
	MOVQ     Writer_Count(WRITER), COUNT \
	MOVL     $3, THREE                   \
	MOVL     $7, SEVEN                   \
	VPXOR    ZERO, ZERO, ZERO            \
	VPCMPEQD ONES, ONES, ONES            \
	VPSRLD   $24, ONES, LOW_BYTES        \
	XORL     SLOT, SLOT                  \
clear:                                   \
	VMOVDQU  ZERO, (SP)(SLOT*1)          \
	ADDB     $32, SLOT                   \
	JNZ      clear

#define FINISH \
	MOVL $4, CX                      \
drain:                               \
	ENQUEUE                          \
	DECL CX                          \
	JNZ  drain                       \
	SUBQ Writer_Out(WRITER), OUT     \
	MOVQ OUT, (Writer_Out+8)(WRITER) \
	MOVQ BITS, Writer_Bits(WRITER)   \
	MOVQ COUNT, Writer_Count(WRITER) \
	VZEROUPPER

// LOOK_UP fills a vector with the Bits of eight items that lie a stride apart. It
// is what VPGATHERDD does, which on many processors is slower.
#define LOOK_UP(index, first, stride, wide, narrow) \
	index(first+0*stride)                         \
	VMOVD       Table_LitLen(TABLE)(AX*4), narrow \
	index(first+4*stride)                         \
	VMOVD       Table_LitLen(TABLE)(AX*4), X7     \
	INSERT(index, first+1*stride, 1, narrow)      \
	INSERT(index, first+5*stride, 1, X7)          \
	INSERT(index, first+2*stride, 2, narrow)      \
	INSERT(index, first+6*stride, 2, X7)          \
	INSERT(index, first+3*stride, 3, narrow)      \
	INSERT(index, first+7*stride, 3, X7)          \
	VINSERTI128 $1, X7, wide, wide

#define INSERT(index, offset, lane, vector) \
	index(offset) \
	VPINSRD $lane, Table_LitLen(TABLE)(AX*4), vector, vector

// SPLIT takes the widths out of a vector of Bits.
#define SPLIT(values, widths) \
	VPAND  LOW_BYTES, values, widths \
	VPSRLD $8, values, values

// JOIN appends the strings in Y2 to those in Y4, and leaves them in Y0. The widths
// are in Y3, Y5 and Y1.
#define JOIN \
	VPSLLVD Y5, Y2, Y0 \
	VPOR    Y4, Y0, Y0 \
	VPADDD  Y3, Y5, Y1

// JOIN_NEIGHBOURS makes the eight strings in Y0 into four, and their widths in Y1.
#define JOIN_NEIGHBOURS \
	VPBLENDD $0xaa, ZERO, Y1, Y7 \
	VPSRLQ   $32, Y0, Y6         \
	VPSLLVQ  Y7, Y6, Y6          \
	VPBLENDD $0xaa, ZERO, Y0, Y0 \
	VPOR     Y6, Y0, Y0          \
	VPSADBW  ZERO, Y1, Y1

#define LITERAL(offset) MOVBLZX (offset)(IN), AX

// func Literals(w *Writer, t *Table, data []byte)
TEXT ·Literals(SB), NOSPLIT, $256-40
	MOVQ w+0(FP), WRITER
	MOVQ t+8(FP), TABLE
	MOVQ data_base+16(FP), IN
	MOVQ data_len+24(FP), END
	ADDQ IN, END
	START

	PCALIGN $64
group:
	LOOK_UP(LITERAL, 0, 2, Y4, X4)
	LOOK_UP(LITERAL, 1, 2, Y2, X2)
	SPLIT(Y4, Y5)
	SPLIT(Y2, Y3)
	JOIN
	JOIN_NEIGHBOURS
	ENQUEUE
	ADDQ $const_LiteralGroup, IN
	CMPQ IN, END
	JB   group
	FINISH
	RET

#define LITLEN(offset) ANDNL (offset)(IN), DX, AX

#define BROADCAST(value, wide, narrow) \
	MOVL         $value, AX \
	VMOVD        AX, narrow \
	VPBROADCASTD narrow, wide

// WIDELY is JOIN for four tokens in 64-bit lanes, with their whole widths in X3.
#define WIDELY \
	VPMOVZXDQ X2, Y0     \
	VPMOVZXDQ X5, Y1     \
	VPSLLVQ   Y1, Y0, Y0 \
	VPMOVZXDQ X4, Y1     \
	VPOR      Y1, Y0, Y0 \
	VPMOVZXDQ X3, Y1     \
	ENQUEUE

// func Tokens(w *Writer, t *Table, tokens []lz77.Token)
TEXT ·Tokens(SB), NOSPLIT, $256-40
	MOVQ w+0(FP), WRITER
	MOVQ t+8(FP), TABLE
	MOVQ tokens_base+16(FP), IN
	MOVQ tokens_len+24(FP), END
	LEAQ (IN)(END*4), END
	MOVL $~const_TokenLitLenMask, DX
	START
	BROADCAST(32, Y12, X12)
	BROADCAST(56, Y11, X11)

	PCALIGN $64
group:
	LOOK_UP(LITLEN, 0, 4, Y4, X4)
	SPLIT(Y4, Y5)

	// Look up each Dist in all four quarters of the table, and choose by the
	// symbol's top two bits.
	VMOVDQU   (IN), Y2
	VPSRLD    $const_TokenSymbolShift, Y2, Y3
	VPERMD    (Table_Dist+0)(TABLE), Y3, Y0
	VPERMD    (Table_Dist+32)(TABLE), Y3, Y1
	VPERMD    (Table_Dist+64)(TABLE), Y3, Y6
	VPERMD    (Table_Dist+96)(TABLE), Y3, Y7
	VPSLLD    $28, Y3, Y8
	VBLENDVPS Y8, Y1, Y0, Y0
	VBLENDVPS Y8, Y7, Y6, Y6
	VPSLLD    $27, Y3, Y8
	VBLENDVPS Y8, Y6, Y0, Y0

	// Put the distance after its codeword, and cut it down to the extra bits.
	SPLIT(Y0, Y3)
	SPLIT(Y0, Y1)
	VPSRLD  $const_TokenDistShift, Y2, Y2
	VPSLLVD Y1, Y2, Y2
	VPOR    Y0, Y2, Y2
	VPSLLVD Y3, ONES, Y0
	VPANDN  Y2, Y0, Y2

	// Nearly always, a token fits in its lane and two fit in one write.
	JOIN
	VPCMPGTD  Y12, Y1, Y8
	JOIN_NEIGHBOURS
	VPCMPGTD  Y11, Y1, Y9
	VPOR      Y9, Y8, Y8
	VPMOVMSKB Y8, AX
	TESTL     AX, AX
	JNZ       oneByOne
	ENQUEUE

next:
	ADDQ $(4*const_TokenGroup), IN
	CMPQ IN, END
	JB   group
	FINISH
	RET

oneByOne:
	VPADDD       Y3, Y5, Y3
	WIDELY
	VEXTRACTI128 $1, Y2, X2
	VEXTRACTI128 $1, Y3, X3
	VEXTRACTI128 $1, Y4, X4
	VEXTRACTI128 $1, Y5, X5
	WIDELY
	JMP          next
