* Reads the PDP-8's samples over the PDA, and types the least, the
* greatest and their sum. A sample is the left 12 bits of a halfword.
PDA      EQU   X'031'
CONSOLE  EQU   X'009'
CAW      EQU   72
SIZE     EQU   256
RECEIVE  START X'1000'
         BALR  12,0
         USING *,12
         LA    1,READ
         LA    2,PDA
         BAL   11,OPERATE
         LA    3,2047              the least
         LH    4,=H'-2048'         the greatest
         SR    5,5                 the sum
         LA    6,SAMPLES
         LA    7,SIZE
NEXT     LH    0,0(,6)
         SRA   0,4                 keeps the sample's sign
         AR    5,0
         CR    0,3
         BNL   *+6
         LR    3,0
         CR    0,4
         BNH   *+6
         LR    4,0
         LA    6,2(,6)
         BCT   7,NEXT
         LA    6,LEAST
         BAL   11,EDIT
         LR    3,4
         LA    6,GREATEST
         BAL   11,EDIT
         LR    3,5
         LA    6,SUM
         BAL   11,EDIT
         LA    1,TYPE
         LA    2,CONSOLE
         BAL   11,OPERATE
         LPSW  STOP
*
* Runs the CCW at R1 on unit R2, up to its status. Returns by R11.
OPERATE  ST    1,CAW
         SIO   0(2)
POLL     TIO   0(2)
         BC    2,POLL
         BR    11
*
* Edits R3 into the eight bytes at R6, with its sign. Returns by R11.
EDIT     CVD   3,PACKED
         MVC   0(8,6),=X'4020202020202120'
         LA    1,7(,6)             EDMK leaves it so for a lone digit
         EDMK  0(8,6),PACKED+4
         BCR   11,11               not negative
         BCTR  1,0
         MVI   0(1),C'-'
         BR    11
*
READ     CCW   X'02',SAMPLES,0,2*SIZE
TYPE     CCW   X'09',LINE,0,LINEEND-LINE
STOP     DC    X'00020000',A(0)    a disabled wait
PACKED   DS    D
LINE     DC    C'LEAST'
LEAST    DS    CL8
         DC    C'  GREATEST'
GREATEST DS    CL8
         DC    C'  SUM'
SUM      DS    CL8
LINEEND  EQU   *
         LTORG
SAMPLES  DS    (SIZE)H
         END   RECEIVE
