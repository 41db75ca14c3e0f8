* The worst for checkpoints: it changes every page of 15 MB, again and
* again.
SWEEP    START X'1000'
         USING *,15
         LA    2,100
ROUND    LM    3,5,BOUNDS
WORD     A     6,0(,3)
         AR    6,2
         ST    6,0(,3)
         BXLE  3,4,WORD
         BCT   2,ROUND
         BR    14
BOUNDS   DC    X'00010000',F'16',X'00F00000'
         END   SWEEP
