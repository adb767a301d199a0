// The loops of sweep.go, four bodies at a time. Each operation is the one that Go does, so the
// results have the same bits.

#include "go_asm.h"
#include "textflag.h"

// For each mask of four bits, the numbers of the set ones.
#define LANES(at, a, b, c, d) DATA lanes<>+at(SB)/8, $(b<<32|a); DATA lanes<>+at+8(SB)/8, $(d<<32|c)
LANES(0, 0, 0, 0, 0)
LANES(16, 0, 0, 0, 0)
LANES(32, 1, 0, 0, 0)
LANES(48, 0, 1, 0, 0)
LANES(64, 2, 0, 0, 0)
LANES(80, 0, 2, 0, 0)
LANES(96, 1, 2, 0, 0)
LANES(112, 0, 1, 2, 0)
LANES(128, 3, 0, 0, 0)
LANES(144, 0, 3, 0, 0)
LANES(160, 1, 3, 0, 0)
LANES(176, 0, 1, 3, 0)
LANES(192, 2, 3, 0, 0)
LANES(208, 0, 2, 3, 0)
LANES(224, 1, 2, 3, 0)
LANES(240, 0, 1, 2, 3)
GLOBL lanes<>(SB), RODATA|NOPTR, $256

DATA counting<>+0(SB)/8, $0
DATA counting<>+8(SB)/8, $1
DATA counting<>+16(SB)/8, $2
DATA counting<>+24(SB)/8, $3
GLOBL counting<>(SB), RODATA|NOPTR, $32

#define FOUR(name, value) \
	DATA name<>+0(SB)/8, $value; DATA name<>+8(SB)/8, $value; \
	DATA name<>+16(SB)/8, $value; DATA name<>+24(SB)/8, $value; \
	GLOBL name<>(SB), RODATA|NOPTR, $32
FOUR(four, 4)
FOUR(one, 1.0)
FOUR(lightSpeed, 3e8)
FOUR(leastDelay, 0x3CC0000000000000)
FOUR(infinity, 0x7FF0000000000000)

// Predicates of VCMPPD.
#define EQ $0x00
#define NE $0x04
#define NOT_LT $0x15
#define LE $0x12
#define LT $0x11
#define GE $0x1D
#define GT $0x1E

// COLUMNS points SI and DI into the columns at c, at the rank in low.
#define COLUMNS(c, low) \
	MOVQ columns_stride(c), R8; SHLQ $3, R8; \
	LEAQ (R8)(R8*2), R9; \
	MOVQ columns_block(c), SI; LEAQ (SI)(low*8), SI; \
	LEAQ (SI)(R8*4), DI; ADDQ R8, DI
#define COL_X (SI)
#define COL_Y (SI)(R8*1)
#define COL_Z (SI)(R8*2)
#define DIR_X (SI)(R9*1)
#define DIR_Y (SI)(R8*4)
#define DEST_X (DI)
#define DEST_Y (DI)(R8*1)
#define SPEED (DI)(R8*2)
#define UPDATED (DI)(R9*1)
#define WAS (DI)(R8*4)

// ALONG steps one axis by the distances in Y3, where Y0 is set, and leaves it in at. Y15 is zero.
#define ALONG(column, direction, destination, at) \
	VMULPD direction, Y3, Y4; \
	VADDPD at, Y4, Y4; \
	VSUBPD destination, Y4, Y5; \
	VMULPD direction, Y5, Y5; \
	VCMPPD GT, Y15, Y5, Y5; \
	VBLENDVPD Y5, destination, Y4, Y4; \
	VBLENDVPD Y0, Y4, at, at; \
	VMOVUPD at, column

// STEP steps to the times in t where Y0 is set. It takes Y in Y2, and leaves X in Y1 and Y in Y2.
#define STEP(t) \
	VMOVUPD COL_X, Y1; \
	VMOVUPD Y1, WAS; \
	VMOVUPD UPDATED, Y4; \
	VSUBPD Y4, t, Y3; \
	VMULPD SPEED, Y3, Y3; \
	VBLENDVPD Y0, t, Y4, Y4; \
	VMOVUPD Y4, UPDATED; \
	ALONG(COL_X, DIR_X, DEST_X, Y1); \
	ALONG(COL_Y, DIR_Y, DEST_Y, Y2)

// KEEP writes a listener, and moves past it if the lowest bit of the mask, at bit 5 of DX, is set.
#define KEEP(listener) \
	VMOVUPD listener, (R12); \
	MOVL DX, R15; ANDL $32, R15; ADDQ R15, R12; \
	SHRL $1, DX

// func sweepAVX(job *sweepJob)
TEXT ·sweepAVX(SB), NOSPLIT, $0-8
	MOVQ job+0(FP), AX
	MOVQ sweepJob_columns(AX), BX
	MOVQ sweepJob_window+window_low(AX), DX
	COLUMNS(BX, DX)
	MOVQ columns_ids(BX), R10
	LEAQ (R10)(DX*4), R10
	MOVQ sweepJob_window+window_end(AX), CX
	SUBQ DX, CX
	MOVQ sweepJob_arrival(AX), BX
	MOVQ sweepJob_inBox(AX), R11
	MOVQ sweepJob_heard(AX), R12
	LEAQ lanes<>(SB), R13
	VPBROADCASTQ sweepJob_window+window_low(AX), Y7
	VPADDQ counting<>(SB), Y7, Y7 // ranks
	VPBROADCASTQ sweepJob_window+window_end(AX), Y8
	VPBROADCASTQ sweepJob_window+window_sender(AX), Y9
	VBROADCASTSD sweepJob_now(AX), Y10
	VBROADCASTSD sweepJob_bottom(AX), Y11
	VBROADCASTSD sweepJob_top(AX), Y12
	VBROADCASTSD sweepJob_floor(AX), Y13
	VPBROADCASTD four<>(SB), X14
	VPXOR X6, X6, X6
	VXORPD Y15, Y15, Y15

sweeping:
	VMOVUPD COL_Y, Y2
	VCMPPD GE, Y11, Y2, Y0
	VCMPPD LE, Y12, Y2, Y1
	VANDPD Y1, Y0, Y0
	VPCMPGTQ Y7, Y8, Y1
	VANDPD Y1, Y0, Y0
	VPCMPEQQ Y7, Y9, Y1
	VANDNPD Y0, Y1, Y0
	STEP(Y10)

	VBROADCASTSD sweepJob_x(AX), Y3
	VSUBPD Y1, Y3, Y1
	VMULPD Y1, Y1, Y1
	VBROADCASTSD sweepJob_y(AX), Y3
	VSUBPD Y2, Y3, Y2
	VMULPD Y2, Y2, Y2
	VADDPD Y2, Y1, Y1
	VBROADCASTSD sweepJob_z(AX), Y3
	VSUBPD COL_Z, Y3, Y2
	VMULPD Y2, Y2, Y2
	VADDPD Y2, Y1, Y1 // the square of the distance

	VSQRTPD Y1, Y2
	VDIVPD lightSpeed<>(SB), Y2, Y2
	VCMPPD EQ, Y15, Y1, Y3
	VBLENDVPD Y3, leastDelay<>(SB), Y2, Y2
	VADDPD Y10, Y2, Y2
	VMOVUPD infinity<>(SB), Y3
	VBLENDVPD Y0, Y2, Y3, Y2
	VMOVUPD Y2, (BX)
	VMOVAPD Y2, Y5

	VBROADCASTSD sweepJob_falloff+8(AX), Y2 // Far
	VMULPD Y1, Y2, Y2
	VBROADCASTSD sweepJob_falloff+0(AX), Y3 // Near
	VMAXPD Y3, Y2, Y2
	VMULPD Y1, Y2, Y2
	VMOVUPD one<>(SB), Y3
	VDIVPD Y2, Y3, Y2

	VMOVMSKPD Y0, DX // add those in the box to their list; X6 has the index of the first lane
	POPCNTL DX, R15
	SHLL $4, DX
	VPADDD (R13)(DX*1), X6, X4
	VMOVDQU X4, (R11)
	LEAQ (R11)(R15*4), R11

	VCMPPD NOT_LT, Y13, Y2, Y1
	VANDPD Y1, Y0, Y0
	VMOVMSKPD Y0, DX
	SHLL $5, DX
	VPBROADCASTQ sweepJob_window+window_low(AX), Y3
	VPSUBQ Y3, Y7, Y3
	VPSUBQ Y7, Y9, Y4
	VBLENDVPD Y4, Y3, Y4, Y4 // turns
	VPMOVSXDQ (R10), Y3 // ids
	VUNPCKLPD Y2, Y5, Y0 // four columns become four listeners
	VUNPCKHPD Y2, Y5, Y1
	VUNPCKLPD Y4, Y3, Y2
	VUNPCKHPD Y4, Y3, Y3
	VINSERTF128 $1, X2, Y0, Y4
	KEEP(Y4)
	VINSERTF128 $1, X3, Y1, Y4
	KEEP(Y4)
	VPERM2F128 $0x31, Y2, Y0, Y4
	KEEP(Y4)
	VPERM2F128 $0x31, Y3, Y1, Y4
	KEEP(Y4)

	ADDQ $16, R10
	VPADDD X14, X6, X6
	VPADDQ four<>(SB), Y7, Y7
	ADDQ $32, SI
	ADDQ $32, DI
	ADDQ $32, BX
	SUBQ $4, CX
	JG sweeping

	SUBQ sweepJob_inBox(AX), R11
	SHRQ $2, R11
	MOVQ R11, sweepJob_boxed(AX)
	SUBQ sweepJob_heard(AX), R12
	SHRQ $5, R12
	MOVQ R12, sweepJob_loud(AX)
	VZEROUPPER
	RET

// func landAVX(c *columns, arrival *float64, low, end int, now float64) (more bool)
TEXT ·landAVX(SB), NOSPLIT, $0-41
	MOVQ c+0(FP), AX
	MOVQ arrival+8(FP), BX
	MOVQ low+16(FP), DX
	MOVQ end+24(FP), CX
	SUBQ DX, CX
	COLUMNS(AX, DX)
	VPBROADCASTQ low+16(FP), Y7
	VPADDQ counting<>(SB), Y7, Y7
	VPBROADCASTQ end+24(FP), Y8
	VBROADCASTSD now+32(FP), Y10
	VMOVUPD infinity<>(SB), Y11
	VXORPD Y12, Y12, Y12
	VXORPD Y15, Y15, Y15

landing:
	VPCMPGTQ Y7, Y8, Y9
	VMOVUPD (BX), Y6
	VCMPPD LE, Y10, Y6, Y0
	VANDPD Y9, Y0, Y0
	VMOVUPD COL_Y, Y2
	STEP(Y6)
	VBLENDVPD Y0, Y11, Y6, Y6
	VMOVUPD Y6, (BX)
	VCMPPD LT, Y11, Y6, Y6
	VANDPD Y9, Y6, Y6
	VORPD Y6, Y12, Y12
	VPADDQ four<>(SB), Y7, Y7
	ADDQ $32, SI
	ADDQ $32, DI
	ADDQ $32, BX
	SUBQ $4, CX
	JG landing

	VTESTPD Y12, Y12
	SETNE more+40(FP)
	VZEROUPPER
	RET

// func overtakenAVX(x, was *float64, count int) bool
TEXT ·overtakenAVX(SB), NOSPLIT, $0-25
	MOVQ x+0(FP), SI
	MOVQ was+8(FP), DI
	MOVQ count+16(FP), CX
	VMOVDQU counting<>(SB), Y7
	VPBROADCASTQ count+16(FP), Y8
	VXORPD Y6, Y6, Y6

comparing:
	VMOVUPD (SI), Y0
	VMOVUPD 8(SI), Y1
	VCMPPD NE, (DI), Y0, Y2
	VCMPPD NE, 8(DI), Y1, Y3
	VORPD Y3, Y2, Y2
	VCMPPD GE, Y1, Y0, Y0
	VANDPD Y2, Y0, Y0
	VPCMPGTQ Y7, Y8, Y1
	VANDPD Y1, Y0, Y0
	VORPD Y0, Y6, Y6
	VPADDQ four<>(SB), Y7, Y7
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $4, CX
	JG comparing

	VTESTPD Y6, Y6
	SETNE ret+24(FP)
	VZEROUPPER
	RET
