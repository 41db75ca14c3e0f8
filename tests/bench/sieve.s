* The primes below 65,536, sifted and counted many times over. The
* results are in COUNT and the flags.
SIEVE    START X'1000'
         USING *,15
         L     2,=F'250'
         L     10,=A(X'10000')      the flags
         L     7,=A(X'1FFFF')       the last of them
ROUND    LR    3,10
         LA    6,256
CLEAR    XC    0(256,3),0(3)
         BXLE  3,6,CLEAR
         SR    8,8
         LA    6,2
NEXT     LA    3,0(6,10)
         CLI   0(3),0
         BNE   ONWARD
         LA    8,1(,8)
         BXH   3,6,ONWARD
STRIKE   MVI   0(3),1
         BXLE  3,6,STRIKE
ONWARD   LA    6,1(,6)
         CR    6,10
         BL    NEXT
         ST    8,COUNT
         BCT   2,ROUND
         BR    14
COUNT    DC    F'0'
         END   SIEVE
