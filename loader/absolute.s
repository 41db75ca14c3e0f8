ABS      TITLE 'SALOADER: THE ABSOLUTE LOADER'
* 248 bytes, laid over the assigned locations. The load key reads the
* first 24 from card 1. Each pair of CCWs then skips 16 columns of a
* TXT card and reads the next 56, so the first pair brings in the
* others.
*
* It reads TXT cards into storage, and enters the END card's address
* with R1 the reader and R3 the size of storage.
CSW      EQU   64
READ     EQU   X'02'
DATA     EQU   X'80'               chain data
CHAIN    EQU   X'40'
SLI      EQU   X'20'
SKIP     EQU   X'10'
TROUBLE  EQU   X'03'               unit check and unit exception
*
         MACRO
         TXTCARD &NUMBER,&FLAGS
         CCW   READ,0,DATA+SKIP+SLI,16
         CCW   0,24+56*&NUMBER,&FLAGS,56
         MEND
*
ABSOLUTE START 0
         USING ABSOLUTE,0
         DC    A(0,BEGIN)
         TXTCARD 0,CHAIN+SLI
         TXTCARD 1,CHAIN+SLI
         TXTCARD 2,CHAIN+SLI
         TXTCARD 3,SLI             the CSW will overwrite this CCW
         DC    A(READCCW)          the CAW
TXT      DC    X'02',C'TXT'
         DC    F'-1'               the timer
STEPS    DC    A(0,2048,X'FFFFFF')
READCCW  CCW   READ,0,SLI,80
         DC    A(0,SIZED)          the program new PSW
FAILPSW  DC    X'00020000',A(X'EE0020') and the machine check's
*
* An addressing exception ends this loop, except with all 16M.
BEGIN    LM    3,5,STEPS
PROBE    CLI   0(3),0              2K at a time
         BXLE  3,4,PROBE
*
* R5 is the buffer, in the last 80 bytes.
SIZED    LR    5,3
         SH    5,READCCW+6         the CCW's count
         O     5,READCCW           its command code, above the address
         ST    5,READCCW
         LH    1,2                 where the load key left it
NEXT     TIO   0(1)
         BC    6,NEXT
         SIO   0(1)
         BC    7,FAIL
POLL     TIO   0(1)
         BC    2,POLL
         TM    CSW+4,TROUBLE
         BNZ   FAIL
         L     15,4(,5)            the address, on a TXT or an END card
         CLC   0(4,5),TXT
         BE    TEXT
         CLI   2(5),C'N'           END
         BNE   NEXT
         BR    15
TEXT     LH    4,10(,5)            the card's count of bytes
         BCTR  4,0
         EX    4,MOVE
         B     NEXT
MOVE     MVC   0(0,15),16(5)
FAIL     LPSW  FAILPSW
         DC    (248-(*-ABSOLUTE))X'00'
*
* The rest of the assigned locations, and the machine-check log.
         ORG   ABSOLUTE+X'200'
         END
