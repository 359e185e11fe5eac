//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define TOKEN     AX
#define TEMP      BX
#define NEEDED    CX
#define DIFF      DX
#define DATA      SI
#define OUT       DI
#define POS       R8
#define IN        R9
#define INDEX     R10
#define COUNT     R11
#define LITLEN_OF R12
#define FIELD     R13 // the size and start of a token's distance
#define FROM      R14
#define ONE       R15

// func FindSuspects(found []Suspect, tokens *uint32, data []byte, pos, before int) (n, end int)
TEXT ·FindSuspects(SB), NOSPLIT, $0-88
	MOVQ found_base+0(FP), OUT
	MOVQ tokens+24(FP), IN
	MOVQ data_base+32(FP), DATA
	MOVQ pos+56(FP), POS
	MOVQ before+64(FP), NEEDED
	LEAQ ·LitLenOf(SB), LITLEN_OF
	MOVL $(15<<8|const_TokenDistShift), FIELD
	MOVL $1, ONE
	XORL INDEX, INDEX

	MOVL         $256, AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0 // the bit that marks a match

eight:
	// Where literals come eight in a row, they tend to go on.
	LEAQ    8(INDEX), COUNT
	CMPQ    COUNT, found_len+8(FP)
	CMOVQGT found_len+8(FP), COUNT
	JGT     token
	VPTEST  (IN)(INDEX*4), Y0
	JNZ     token
	MOVQ    COUNT, INDEX
	MOVL    ONE, NEEDED
	ADDQ    $8, POS
	JMP     next

	PCALIGN $64
token:
	MOVQ    INDEX, Suspect_Index(OUT)
	MOVQ    POS, Suspect_Pos(OUT)
	MOVL    (IN)(INDEX*4), TOKEN
	SUBL    $(const_MinLength-1), NEEDED
	CMOVLLE ONE, NEEDED
	MOVQ    POS, FROM
	SUBQ    NEEDED, FROM
	MOVQ    (DATA)(FROM*1), DIFF
	BEXTRL  FIELD, TOKEN, TEMP
	SUBQ    TEMP, FROM
	CMOVQLE ONE, FROM
	XORQ    -1(DATA)(FROM*1), DIFF

	// Keep the differences that count. A literal is given one.
	MOVL    $8, TEMP
	CMPL    NEEDED, TEMP
	CMOVLLT NEEDED, TEMP
	SHLL    $3, TEMP
	BZHIQ   TEMP, DIFF, DIFF
	ANDL    $const_TokenLitLenMask, TOKEN
	CMPL    TOKEN, $256
	CMOVQCS ONE, DIFF
	LEAQ    Suspect__size(OUT), TEMP
	TESTQ   DIFF, DIFF
	CMOVQEQ TEMP, OUT

	MOVWLZX 2(LITLEN_OF)(TOKEN*4), NEEDED
	ADDQ    NEEDED, POS
	INCQ    INDEX
	CMPQ    INDEX, COUNT
	JB      token

next:
	CMPQ INDEX, found_len+8(FP)
	JB   eight
	VZEROUPPER

	SUBQ found_base+0(FP), OUT
	SHRQ $4, OUT
	MOVQ OUT, n+72(FP)
	MOVQ POS, end+80(FP)
	RET
