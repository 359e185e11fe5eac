// Macros that the kernels share. They keep a distance as an offset, which is minus
// the distance. The amd64 kernels explain the methods.

// V0 and V1 hold the 32 bytes at a position, and these are spoilt: V2 to V5.
#define PLACES V31 // each byte's two bits in a mask

#define SET_PLACES(scratch) \
	MOVW $0xc0300c03, scratch \
	VDUP scratch, PLACES.S4

// DIFFER_FROM sets two bits of mask for each of 32 bytes at there that differs
// from the same byte of low and high.
#define DIFFER_FROM(low, high, there, mask) \
	FLDPQ there, (F2, F3)          \
	VCMEQ low.B16, V2.B16, V2.B16  \
	VCMEQ high.B16, V3.B16, V3.B16 \
	WORD  $0x4e621fe2              \ // BIC V2, PLACES, V2
	WORD  $0x4e631fe3              \ // BIC V3, PLACES, V3
	VADDP V3.B16, V2.B16, V2.B16   \
	VADDP V2.B16, V2.B16, V2.B16   \
	FMOVD F2, mask

// The rest use registers that the kernel names.

#define DIFFER(offset, mask) \
	ADD offset, HERE, mask \
	DIFFER_FROM(V0, V1, (mask), mask)

// TWICE_LENGTH turns a mask into twice the number of bytes that were right.
#define TWICE_LENGTH(mask) \
	RBIT mask, mask \
	CLZ  mask, mask

// LINK_AT sets link to that of the position at.
#define LINK_AT(at, link) \
	AND  $0xffff, at, link \
	MOVH (LINKS)(link<<1), link

// FOLLOW sets next to one link past OFFSET, in the chain of the position at.
#define FOLLOW(at, next) \
	ADD  OFFSET, at, TEMP   \
	LINK_AT(TEMP, TEMP)     \
	ADD  TEMP, OFFSET, next \
	CMP  REACH, next        \
	CSEL LT, REACH, next, next

// SET_REACH keeps candidates within both the window and the data.
#define SET_REACH(pos) \
	CMP   WINDOW, pos            \
	CSEL  LT, pos, WINDOW, REACH \
	NEG   REACH, REACH

// EXTEND sets LENGTH to where a candidate ends that has no difference in so many
// known bytes. The last vector compared is moved back to end where a match has to.
#define EXTEND(known, limit, again) \
	SUB   HERE, LAST, limit                         \
	MOVD  $(const_MaxLength-const_VectorSize), TEMP \
	CMP   TEMP, limit                               \
	CSEL  GT, TEMP, limit, limit                    \
	MOVD  $(known-const_VectorSize), LENGTH         \
again:                                              \
	ADD   $const_VectorSize, LENGTH                 \
	CMP   limit, LENGTH                             \
	CSEL  GT, limit, LENGTH, LENGTH                 \
	ADD   LENGTH, HERE, TEMP                        \
	FLDPQ (TEMP), (F4, F5)                          \
	ADD   OFFSET, TEMP                              \
	DIFFER_FROM(V4, V5, (TEMP), TEMP)               \
	CCMP  LT, TEMP, $0, $0                          \
	BEQ   again                                     \
	TWICE_LENGTH(TEMP)                              \
	ADD   TEMP>>1, LENGTH
