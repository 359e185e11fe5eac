// Macros that the kernels share. They use registers that each kernel names.

#define FIELD(shift) (shift/8)(TABLE)(INDEX*8)
#define IS(kind) CMPB FIELD(const_LiteralsShift), $kind

// REFILL makes all 64 bits valid and counts at least 56 of them.
#define REFILL \
	SHLXQ COUNT, (IN), TEMP \
	ORQ   TEMP, BITS        \
	MOVL  COUNT, TEMP       \
	NOTL  TEMP              \
	ANDL  $56, TEMP         \
	SHRL  $3, TEMP          \
	ADDQ  TEMP, IN          \
	ORL   $56, COUNT
