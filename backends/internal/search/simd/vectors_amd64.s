#include "go_asm.h"
#include "textflag.h"

// func addScaledVectors(sums, row *int32, n int, factor int32)
TEXT ·addScaledVectors(SB), NOSPLIT, $0-28
	MOVQ         sums+0(FP), R8
	MOVQ         row+8(FP), R9
	MOVQ         n+16(FP), SI
	MOVL         factor+24(FP), AX
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	XORQ         AX, AX

loop:
	VPMULLD (R9)(AX*4), Y1, Y0
	VPADDD  (R8)(AX*4), Y0, Y0
	VMOVDQU Y0, (R8)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, SI
	JLT     loop
	VZEROUPPER
	RET

// func addScaledFloatVectors(sums, row *float64, n int, factor float64)
TEXT ·addScaledFloatVectors(SB), NOSPLIT, $0-32
	MOVQ         sums+0(FP), R8
	MOVQ         row+8(FP), R9
	MOVQ         n+16(FP), SI
	VBROADCASTSD factor+24(FP), Y1
	XORQ         AX, AX

loop:
	VMULPD  (R9)(AX*8), Y1, Y0
	VADDPD  (R8)(AX*8), Y0, Y0
	VMOVUPD Y0, (R8)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, SI
	JLT     loop
	VZEROUPPER
	RET

// LOAD_GAINS reads the Gains that DI points to.
#define LOAD_GAINS \
	MOVQ         Gains_Arrive(DI), R10;  \
	MOVQ         Gains_Own(DI), R11;     \
	MOVQ         Gains_Weights(DI), R12; \
	VBROADCASTSS Gains_Scale(DI), Y7

// GAINS_AT leaves in Y3 the eight parts from the AX-th on.
#define GAINS_AT \
	VMOVDQU   (R12)(AX*4), Y4;     \
	VPADDD    Y4, Y4, Y4;          \
	VPADDD    (R11)(AX*4), Y4, Y4; \
	VMOVDQU   (R10)(AX*4), Y3;     \
	VPSUBD    Y4, Y3, Y3;          \
	VCVTDQ2PS Y3, Y3;              \
	VMULPS    Y7, Y3, Y3

// func addGainsVectors(gains *Gains, prices *float32, from, end int)
TEXT ·addGainsVectors(SB), NOSPLIT, $0-32
	MOVQ gains+0(FP), DI
	MOVQ prices+8(FP), R8
	MOVQ from+16(FP), AX
	MOVQ end+24(FP), SI
	LOAD_GAINS

loop:
	GAINS_AT
	VADDPS  (R8)(AX*4), Y3, Y3
	VMOVUPS Y3, (R8)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, SI
	JLT     loop
	VZEROUPPER
	RET

// func nextVectors(s *Swaps, from int) int
TEXT ·nextVectors(SB), NOSPLIT, $0-24
	MOVQ         s+0(FP), DI            // its Gains come first
	MOVQ         from+8(FP), AX
	LOAD_GAINS
	MOVQ         Swaps_Join(DI), R8
	MOVQ         Swaps_Groups(DI), R9
	MOVQ         Swaps_Samples(DI), R13
	MOVQ         Swaps_Rest(DI), CX
	VBROADCASTSS Swaps_Limit(DI), Y8
	VBROADCASTSS Swaps_Spread(DI), Y9
	MOVQ         Swaps_Groups+8(DI), SI // the number of others
	LEAQ         -8(SI), DX             // where the last whole vector starts

loop:
	VMOVDQU    (R9)(AX*4), Y0
	VPCMPEQD   Y1, Y1, Y1
	VPXOR      Y2, Y2, Y2
	VGATHERDPS Y1, (R8)(Y0*4), Y2
	GAINS_AT
	VADDPS     (CX)(AX*4), Y3, Y3
	VADDPS     Y2, Y3, Y3
	VMULPS     (R13)(AX*4), Y9, Y5
	VADDPS     Y8, Y5, Y5
	VCMPPS     $0x11, Y5, Y3, Y3   // less than
	VMOVMSKPS  Y3, BX
	TESTL      BX, BX
	JNZ        found
	ADDQ       $8, AX
	CMPQ       AX, DX
	JLE        loop
	CMPQ       AX, SI
	JGE        done

	// The last vector overlaps the one before, whose swaps fail again.
	MOVQ DX, AX
	JMP  loop

found:
	BSFL BX, BX
	ADDQ BX, AX

done:
	VZEROUPPER
	MOVQ AX, ret+16(FP)
	RET

// func addColumnVectors(sums *float32, column *int32, n, stride int, base int32, scale float32)
TEXT ·addColumnVectors(SB), NOSPLIT, $0-40
	MOVQ         sums+0(FP), R8
	MOVQ         column+8(FP), R9
	MOVQ         n+16(FP), SI
	MOVQ         stride+24(FP), DX
	MOVL         base+32(FP), AX
	VMOVD        AX, X2
	VPBROADCASTD X2, X2
	VBROADCASTSS scale+36(FP), X1
	SHLQ         $2, DX
	LEAQ         (DX)(DX*2), CX
	XORQ         AX, AX

loop:
	VMOVD     (R9), X0
	VPINSRD   $1, (R9)(DX*1), X0, X0
	VPINSRD   $2, (R9)(DX*2), X0, X0
	VPINSRD   $3, (R9)(CX*1), X0, X0
	VPSUBD    X2, X0, X0
	VCVTDQ2PS X0, X0
	VMULPS    X1, X0, X0
	VADDPS    (R8)(AX*4), X0, X0
	VMOVUPS   X0, (R8)(AX*4)
	LEAQ      (R9)(DX*4), R9
	ADDQ      $4, AX
	CMPQ      AX, SI
	JLT       loop
	RET

// func leastVectors(row *float32, n int) (least float32, places uint64)
TEXT ·leastVectors(SB), NOSPLIT, $0-32
	MOVQ    row+0(FP), R8
	MOVQ    n+8(FP), SI
	SUBQ    $4, SI
	VMOVUPS (R8)(SI*4), X0 // the last vector may overlap the one before
	XORQ    CX, CX

lower:
	VMINPS (R8)(CX*4), X0, X0
	ADDQ   $4, CX
	CMPQ   CX, SI
	JLT    lower
	VPSHUFD $0x4e, X0, X1
	VMINPS  X1, X0, X0
	VPSHUFD $0xb1, X0, X1
	VMINPS  X1, X0, X0
	VMOVSS  X0, least+16(FP)
	XORQ    DX, DX
	XORQ    CX, CX

mark:
	VCMPPS    $0, (R8)(CX*4), X0, X1
	VMOVMSKPS X1, AX
	SHLQ      CX, AX
	ORQ       AX, DX
	ADDQ      $4, CX
	CMPQ      CX, SI
	JLT       mark
	MOVQ      SI, CX
	VCMPPS    $0, (R8)(CX*4), X0, X1
	VMOVMSKPS X1, AX
	SHLQ      CX, AX
	ORQ       AX, DX
	MOVQ      DX, places+24(FP)
	RET
