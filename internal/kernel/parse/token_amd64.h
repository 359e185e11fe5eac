// Macros that the kernels share. They keep a distance as an offset, which is
// minus the distance, or as "back", which is the distance less 1.

// DIFFER sets a bit of mask for each of the 32 bytes at there that differs from
// the same byte of here, and sets the zero flag if none does.
#define DIFFER(here, there, mask) \
	VPCMPEQB  there, here, Y15 \
	VPMOVMSKB Y15, mask        \
	XORL      $-1, mask

// SYMBOL is lz77's distSymbol, plus 1.
#define SYMBOL(back, symbol, scratch) \
	MOVL   back, symbol          \
	ORL    $2, symbol            \
	LZCNTL symbol, symbol        \
	MOVL   $30, scratch          \
	SUBL   symbol, scratch       \
	SHRXL  scratch, back, symbol \
	LEAL   1(symbol)(scratch*2), symbol

// The rest use registers that the kernel names.

// SET_REACH keeps candidates within both the window and the data.
#define SET_REACH \
	MOVQ    POS, REACH    \
	NEGQ    REACH         \
	CMPQ    REACH, BEYOND \
	CMOVQLT BEYOND, REACH

// FOLLOW moves OFFSET one link down the chain of the position at.
#define FOLLOW(at) \
	LEAL    (at)(OFFSET*1), TEMP  \
	MOVWLZX TEMP, TEMP            \
	MOVWQSX (LINKS)(TEMP*2), TEMP \
	ADDQ    TEMP, OFFSET          \
	CMPQ    OFFSET, REACH         \
	CMOVQLT REACH, OFFSET

// EXTEND sets LENGTH to where a candidate ends that has no difference in its first
// vector. The last two vectors compared are moved back to end where a match has to.
#define EXTEND(limit, again, differs) \
	MOVQ      LAST, limit                                 \
	SUBQ      HERE, limit                                 \
	MOVL      $(const_MaxLength-2*const_VectorSize), TEMP \
	CMPQ      limit, TEMP                                 \
	CMOVQGT   TEMP, limit                                 \
	MOVL      $-const_VectorSize, LENGTH                  \
again:                                                    \
	ADDL      $(2*const_VectorSize), LENGTH               \
	CMPL      LENGTH, limit                               \
	CMOVLGT   limit, LENGTH                               \
	LEAQ      (HERE)(LENGTH*1), TEMP                      \
	VMOVDQU   (TEMP), Y1                                  \
	VMOVDQU   const_VectorSize(TEMP), Y2                  \
	VPCMPEQB  (TEMP)(OFFSET*1), Y1, Y1                    \
	VPCMPEQB  const_VectorSize(TEMP)(OFFSET*1), Y2, Y2    \
	VPAND     Y1, Y2, Y3                                  \
	VPMOVMSKB Y3, TEMP                                    \
	INCL      TEMP                                        \
	JNZ       differs                                     \
	CMPL      LENGTH, limit                               \
	JB        again                                       \
differs:                                                  \
	VPMOVMSKB Y2, TEMP                                    \
	VPMOVMSKB Y1, limit                                   \
	SHLQ      $32, TEMP                                   \
	LEAQ      1(TEMP)(limit*1), TEMP                      \
	TZCNTQ    TEMP, TEMP                                  \
	ADDL      TEMP, LENGTH
