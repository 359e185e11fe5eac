//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define IN     SI
#define OUT    DI
#define END    R8
#define TABLE  R9
#define BITS   R10
#define COUNT  R11
#define WRITER R15

#define LOAD_WRITER \
	MOVQ bitWriter_out(WRITER), OUT     \
	ADDQ (bitWriter_out+8)(WRITER), OUT \
	MOVQ bitWriter_bits(WRITER), BITS   \
	MOVQ bitWriter_count(WRITER), COUNT

#define SAVE_WRITER \
	SUBQ bitWriter_out(WRITER), OUT     \
	MOVQ OUT, (bitWriter_out+8)(WRITER) \
	MOVQ BITS, bitWriter_bits(WRITER)   \
	MOVQ COUNT, bitWriter_count(WRITER)

// WRITE is bitWriter.write. It spoils both arguments.
#define WRITE(value, width) \
	SHLXQ COUNT, value, value \
	ORQ   value, BITS         \
	ADDL  width, COUNT        \
	MOVQ  BITS, (OUT)         \
	MOVL  COUNT, width        \
	ANDL  $56, width          \
	SHRXQ width, BITS, BITS   \
	SHRL  $3, width           \
	ADDQ  width, OUT          \
	ANDL  $7, COUNT

// JOIN appends a second string of bits to the first.
#define JOIN(value, width, value2, width2) \
	SHLXQ width, value2, value2 \
	ORQ   value2, value         \
	ADDL  width2, width

#define LITLEN(index, value, width) \
	MOVL (encodeTable_litLen+bitString_width)(TABLE)(index*8), width \
	MOVL (encodeTable_litLen+bitString_bits)(TABLE)(index*8), value

#define DIST(field) (encodeTable_dist+field)(TABLE)(CX*8)

// TOKEN sets value and width to the bits of the token at offset.
#define TOKEN(offset, value, width) \
	MOVL    offset(IN), value                         \
	MOVBLZX (offset+const_tokenSymbolShift/8)(IN), CX \
	BEXTRL  R14, value, DX                            \
	ANDL    $const_tokenLitLenMask, value             \
	MOVWLZX DIST(distString_codeWidth), width         \
	SHLXL   width, DX, DX                             \
	ADDL    DIST(distString_offset), DX               \
	MOVWLZX DIST(distString_width), CX                \
	LITLEN(value, value, width)                       \
	JOIN(value, width, DX, CX)

// func emitTokensKernel(w *bitWriter, t *encodeTable, tokens []lz77.Token)
TEXT ·emitTokensKernel(SB), NOSPLIT, $0-40
	MOVQ w+0(FP), WRITER
	MOVQ t+8(FP), TABLE
	MOVQ tokens_base+16(FP), IN
	MOVQ tokens_len+24(FP), END
	LEAQ (IN)(END*4), END
	MOVL $(15<<8|const_tokenDistShift), R14 // width and start of a token's distance
	LOAD_WRITER

	PCALIGN $32
loop:
	// Two tokens nearly always fit in one store.
	TOKEN(0, AX, BX)
	TOKEN(4, R12, R13)
	LEAL  (BX)(R13*1), CX
	CMPL  CX, $56
	JA    separately
	SHLXQ BX, R12, R12
	ORQ   AX, R12

last:
	WRITE(R12, CX)
	ADDQ $8, IN
	CMPQ IN, END
	JB   loop
	SAVE_WRITER
	RET

separately:
	WRITE(AX, BX)
	MOVL R13, CX
	JMP  last

#define LITERAL(offset, value, width) \
	MOVBLZX offset(IN), value \
	LITLEN(value, value, width)

// func emitLiteralsKernel(w *bitWriter, t *encodeTable, data []byte)
TEXT ·emitLiteralsKernel(SB), NOSPLIT, $0-40
	MOVQ w+0(FP), WRITER
	MOVQ t+8(FP), TABLE
	MOVQ data_base+16(FP), IN
	MOVQ data_len+24(FP), END
	ADDQ IN, END
	LOAD_WRITER

	PCALIGN $32
loop:
	LITERAL(0, AX, BX)
	LITERAL(1, CX, DX)
	JOIN(AX, BX, CX, DX)
	LITERAL(2, CX, DX)
	JOIN(AX, BX, CX, DX)
	LITERAL(3, CX, DX)
	JOIN(AX, BX, CX, DX)
	WRITE(AX, BX)
	ADDQ $4, IN
	CMPQ IN, END
	JB   loop
	SAVE_WRITER
	RET
