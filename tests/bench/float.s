* A polynomial, two steps of a square root and a sum in short
* precision, for each of many arguments. The results are in SUMS.
FLOAT    START X'1000'
         USING *,15
         L     2,=F'5000000'
         SDR   6,6
ROUND    AD    6,=D'0.000001'
         LD    0,=D'0.0416'
         MDR   0,6
         SD    0,=D'0.1666'
         MDR   0,6
         AD    0,=D'1.5'
         LPDR  0,0
         HDR   2,0
         LDR   4,0
         DDR   4,2
         ADR   2,4
         HDR   2,2
         CDR   2,0
         BH    *+6
         LCDR  2,2
         AD    2,SUMS
         STD   2,SUMS
         ME    0,=E'0.75'
         AE    0,SUMS+8
         STE   0,SUMS+8
         BCT   2,ROUND
         BR    14
SUMS     DC    2D'0'
         END   FLOAT
