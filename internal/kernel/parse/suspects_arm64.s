//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define TOKEN     R0
#define TEMP      R1
#define NEEDED    R2
#define DIFF      R3
#define DATA      R4
#define OUT       R5
#define POS       R6
#define IN        R7
#define INDEX     R8
#define COUNT     R9
#define LITLEN_OF R10
#define FROM      R11
#define EIGHT     R12
#define FIRST     R13
#define BEHIND    R14 // DATA less 1

// func FindSuspects(found []Suspect, tokens *uint32, data []byte, pos, before int) (n, end int)
TEXT ·FindSuspects(SB), NOSPLIT, $0-88
	MOVD found_base+0(FP), FIRST
	MOVD found_len+8(FP), COUNT
	MOVD tokens+24(FP), IN
	MOVD data_base+32(FP), DATA
	MOVD pos+56(FP), POS
	MOVD before+64(FP), NEEDED
	MOVD $·LitLenOf(SB), LITLEN_OF
	MOVD $8, EIGHT
	SUB  $1, DATA, BEHIND
	MOVD FIRST, OUT
	MOVD ZR, INDEX

token:
	STP   (INDEX, POS), Suspect_Index(OUT)
	MOVWU (IN)(INDEX<<2), TOKEN
	SUBS  $(const_MinLength-1), NEEDED
	CSINC GT, NEEDED, ZR, NEEDED
	SUB   NEEDED, POS, FROM
	MOVD  (DATA)(FROM), DIFF
	UBFX  $const_TokenDistShift, TOKEN, $15, TEMP
	SUBS  TEMP, FROM
	CSINC GT, FROM, ZR, FROM
	MOVD  (BEHIND)(FROM), TEMP
	EOR   TEMP, DIFF

	// Shift out the differences that do not count.
	CMP   EIGHT, NEEDED
	CSEL  LT, NEEDED, EIGHT, TEMP
	NEG   TEMP<<3, TEMP
	LSL   TEMP, DIFF
	TST   $256, TOKEN // a match?
	CCMP  NE, DIFF, $0, $0
	ADD   $Suspect__size, OUT, TEMP
	CSEL  EQ, TEMP, OUT, OUT

	AND   $const_TokenLitLenMask, TOKEN
	MOVWU (LITLEN_OF)(TOKEN<<2), NEEDED
	LSR   $16, NEEDED
	ADD   NEEDED, POS
	ADD   $1, INDEX
	CMP   COUNT, INDEX
	BLO   token

	SUB  FIRST, OUT
	LSR  $4, OUT
	MOVD OUT, n+72(FP)
	MOVD POS, end+80(FP)
	RET
