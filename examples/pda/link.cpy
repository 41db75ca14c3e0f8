* What the 360's side of each pair shares. R12 is the base, and each
* routine returns by R11.
PDA      EQU   X'031'
CONSOLE  EQU   X'009'
CSW      EQU   64
CAW      EQU   72
WRITE    EQU   X'01'
READ     EQU   X'02'
TIMED    EQU   X'10'               added to either: with a time-out
*
* Runs the CCW at R1 on the PDA. Types the status, the residual count,
* and the sense byte after a unit check. Leaves the count in R4.
OPERATE  LA    2,PDA
         BAL   10,DOIO
         MVC   STATUS,CSW+4
         LH    4,CSW+6
         LA    3,LINE
         LA    5,NAMES
NAMEBIT  MVC   BITS,0(5)
         NC    BITS,STATUS
         BZ    NEXTBIT
         SR    6,6
         IC    6,2(,5)
         EX    6,PUTNAME
         LA    3,1(6,3)
NEXTBIT  LA    5,24(,5)
         C     5,=A(NAMESEND)
         BL    NAMEBIT
         CVD   4,PACKED
         MVC   0(8,3),=C'RESIDUE '
         UNPK  8(3,3),PACKED
         OI    10(3),C'0'
         LA    3,11(,3)
         TM    STATUS,X'02'        unit check
         BZ    TYPE
         LA    1,SENSECCW
         BAL   10,DOIO
         MVC   0(8,3),=C', SENSE '
         UNPK  8(3,3),SENSE(2)
         TR    8(2,3),HEX-C'0'
         LA    3,10(,3)
         B     TYPE
PUTNAME  MVC   0(0,3),3(5)
*
* Types the R4 words at R5 in octal. Each is the left of a halfword.
SHOW     LA    3,LINE
SHOWWORD LH    7,0(,5)
         SLL   7,16
         LA    0,4
DIGIT    SR    6,6
         SLDL  6,3                 the next octal digit
         STC   6,0(,3)
         OI    0(3),C'0'
         LA    3,1(,3)
         BCT   0,DIGIT
         MVI   0(3),C' '
         LA    3,1(,3)
         LA    5,2(,5)
         BCT   4,SHOWWORD
         BCTR  3,0
*
* Types LINE, up to R3.
TYPE     S     3,=A(LINE)
         STH   3,TYPECCW+6
         LA    1,TYPECCW
         LA    2,CONSOLE
         LR    10,11               DOIO returns for it
*
* Runs the CCW at R1 on unit R2 up to its status, and returns by R10.
DOIO     ST    1,CAW
         SIO   0(2)
         BCR   7,10
POLL     TIO   0(2)
         BC    2,POLL
         BR    10
*
* Waits for the PDP-8's Interrupt.
AWAIT    TIO   PDA
         BC    8,AWAIT             until a status is pending
         BR    11
*
* A status bit, its name's length less one, and its name.
NAMES    DC    X'8000',AL1(10),CL21'ATTENTION,'
         DC    X'0800',AL1(12),CL21'CHANNEL END,'
         DC    X'0400',AL1(11),CL21'DEVICE END,'
         DC    X'0200',AL1(11),CL21'UNIT CHECK,'
         DC    X'0100',AL1(15),CL21'UNIT EXCEPTION,'
         DC    X'0040',AL1(17),CL21'INCORRECT LENGTH,'
NAMESEND EQU   *
HEX      DC    C'0123456789ABCDEF'
TYPECCW  CCW   X'09',LINE,X'20',0
SENSECCW CCW   X'04',SENSE,0,1
STOP     DC    X'00020000',A(0)    a disabled wait
         LTORG
PACKED   DS    D
STATUS   DS    H
BITS     DS    H
SENSE    DS    H
LINE     DS    CL120
