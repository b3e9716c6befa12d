#include "go_asm.h"
#include "textflag.h"

// func nextVectors(s *Swaps, from int) int
TEXT ·nextVectors(SB), NOSPLIT, $0-24
	MOVQ s+0(FP), DI
	MOVQ from+8(FP), AX
	MOVQ Swaps_Join(DI), R8
	MOVQ Swaps_Groups(DI), R9
	MOVQ Swaps_Arrive(DI), R10
	MOVQ Swaps_Own(DI), R11
	MOVQ Swaps_Weights(DI), R12
	MOVQ Swaps_Limits(DI), R13
	MOVQ Swaps_Groups+8(DI), SI // the number of others
	LEAQ -8(SI), DX             // where the last whole vector starts

loop:
	VMOVDQU    (R9)(AX*4), Y0
	VPCMPEQD   Y1, Y1, Y1
	VPXOR      Y2, Y2, Y2
	VPGATHERDD Y1, (R8)(Y0*4), Y2
	VPMOVSXWD  (R12)(AX*2), Y3
	VPADDD     Y3, Y3, Y3
	VPADDD     (R11)(AX*4), Y3, Y3
	VPADDD     (R10)(AX*4), Y2, Y2
	VPSUBD     Y3, Y2, Y2
	VPCMPGTD   (R13)(AX*4), Y2, Y2
	VMOVMSKPS  Y2, BX
	XORL       $0xff, BX            // a bit for each swap within its limit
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

// func tradeVectors(t *Trade, n int)
TEXT ·tradeVectors(SB), NOSPLIT, $0-16
	MOVQ         t+0(FP), DI
	MOVQ         n+8(FP), SI
	MOVQ         Trade_CostsA(DI), R8
	MOVQ         Trade_CostsB(DI), R9
	MOVQ         Trade_Own(DI), R10
	MOVQ         Trade_Groups(DI), R11
	MOVQ         Trade_Going(DI), R12
	MOVQ         Trade_Coming(DI), R13
	VPBROADCASTD Trade_A(DI), Y6
	VPBROADCASTD Trade_B(DI), Y7
	XORQ         AX, AX

loop:
	VPMOVSXWD (R13)(AX*2), Y0
	VPMOVSXWD (R12)(AX*2), Y1
	VPSUBD    Y1, Y0, Y0           // the change
	VPADDD    (R8)(AX*4), Y0, Y1
	VMOVDQU   Y1, (R8)(AX*4)
	VMOVDQU   (R9)(AX*4), Y2
	VPSUBD    Y0, Y2, Y2
	VMOVDQU   Y2, (R9)(AX*4)
	VMOVDQU   (R11)(AX*4), Y3
	VPCMPEQD  Y6, Y3, Y4
	VPCMPEQD  Y7, Y3, Y5
	VPSUBD    Y4, Y5, Y4           // 1 in group A, -1 in group B
	VPSIGND   Y4, Y0, Y0
	VPADDD    (R10)(AX*4), Y0, Y0
	VMOVDQU   Y0, (R10)(AX*4)
	ADDQ      $8, AX
	CMPQ      AX, SI
	JLT       loop
	VZEROUPPER
	RET
