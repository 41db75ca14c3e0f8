* Writes messages to the UCB and reads each back, for as long as the
* echo is right. It ends at address 0, or else at BAD.
CAW      EQU   72
CSW      EQU   64
IONEW    EQU   120
UCB      EQU   X'012'
ATTN     EQU   X'80'
DEVEND   EQU   X'04'
*
ECHO     START X'1000'
         USING ECHO,15
         MVC   IONEW(8),IOPSW
         LA    2,600
ROUND    TR    TEXT,TABLE
         LA    1,WRITE
         BAL   11,TALK
         LA    3,ATTN
         BAL   11,AWAIT
         LA    1,READ
         BAL   11,TALK
         CLC   TEXT,BACK
         BNE   FAIL
         BCT   2,ROUND
         BR    14
*
* TALK runs the CCW at R1. AWAIT waits for the status R3.
TALK     ST    1,CAW
         SIO   UCB
         BC    7,FAIL
         LA    3,DEVEND
AWAIT    LPSW  WAITPSW
INPUT    EX    3,TEST
         BZ    AWAIT
         BR    11
TEST     TM    CSW+4,0
FAIL     LPSW  FAILPSW
*
WRITE    CCW   X'01',TEXT,X'20',L'TEXT
READ     CCW   X'02',BACK,X'20',L'BACK
IOPSW    DC    A(0,INPUT)
WAITPSW  DC    X'80020000',A(0)
FAILPSW  DC    X'00020000',A(X'BAD')
TEXT     DS    0CL256
         DC    256AL1(*-TEXT)
TABLE    DC    255AL1(*-TABLE+1),X'00'
BACK     DS    CL256
         END   ECHO
