PRIM     TITLE 'THE SIX PRIMITIVES OF CHAPTER V'
* They have the standard linkage: R1 points to the addresses of their
* parameters, which are fullwords but for DONNEE and OCTSEN.
*
*   ATTENT (ADUNIT,CODIT,STUNIT,STCHAN)
*   TIO    (ADUNIT,CC,STUNIT,STCHAN)
*   SENSE  (ADUNIT,OCTSEN,CC,STUNIT,STCHAN)
*   READ   (ADUNIT,COMPTE,DONNEE,CC,RESTE,STUNIT,STCHAN)
*   WRITE  the same
*   CNTROL (ADUNIT,CODOP,CC,STUNIT,STCHAN)
*
* The names are French. ADUNIT is the unit's address, CODOP a command
* code, COMPTE a count and DONNEE the data. The results are CC, the
* condition code; STUNIT and STCHAN, the unit's and the channel's
* status; RESTE, the residual count; OCTSEN, the sense byte; and CODIT,
* the interruption's code.
*
* One that starts an operation waits for its end, however long that is.
* It comes back sooner, with the operation still under way, on the
* INTERRUPT key or on another unit's attention: the console's REQUEST
* key, or a looped adapter that asks for the matching command.
*
* ATTENT waits for an interruption from any unit, and gives its code:
* the unit's address, X'40' for the key, or X'80' for the timer.
*
* Three fullwords are entries too.
*   PATIENCE  the timer's value for ATTENT: a second, or 0 for no limit
*   KEYED     not 0 if the key has ended the last call
*   EVENTS    a count, and then the I/O interruptions of the last call:
*             each has its code in a fullword, and its CSW
EXTOLD   EQU   24
IOOLD    EQU   56
CSW      EQU   64
CAW      EQU   72
TIMER    EQU   80
EXTNEW   EQU   88
IONEW    EQU   120
ATTN     EQU   X'80'
BUSY     EQU   X'10'
CHANEND  EQU   X'08'
DEVEND   EQU   X'04'
CHECK    EQU   X'02'
CHECKS   EQU   X'3F'               of the channel's status
KEY      EQU   X'40'               in an external interruption's code
SECOND   EQU   300*256
MOST     EQU   8                   events
EVENTLEN EQU   12                  a code and a CSW
CMDWRITE EQU   X'01'
CMDREAD  EQU   X'02'
CMDNOOP  EQU   X'03'
CMDSENSE EQU   X'04'
SLI      EQU   X'20'
*
* R2 the unit, R3 the parameters, R4 the CCW, R10 and R11 returns.
PRIMIT   CSECT
         ENTRY ATTENT,TIO,SENSE,READ,WRITE,CNTROL
         ENTRY PATIENCE,KEYED,EVENTS
         USING *,15
ATTENT   STM   14,12,12(13)
         BAL   11,ENTERED
         B     ATTENT2-PRIMIT(,12)
         USING *,15
TIO      STM   14,12,12(13)
         BAL   11,ENTERED
         B     TIO2-PRIMIT(,12)
         USING *,15
SENSE    STM   14,12,12(13)
         BAL   11,ENTERED
         B     SENSE2-PRIMIT(,12)
         USING *,15
READ     STM   14,12,12(13)
         BAL   11,ENTERED
         B     READ2-PRIMIT(,12)
         USING *,15
WRITE    STM   14,12,12(13)
         BAL   11,ENTERED
         B     WRITE2-PRIMIT(,12)
         USING *,15
CNTROL   STM   14,12,12(13)
         BAL   11,ENTERED
         B     CNTROL2-PRIMIT(,12)
*
* Sets the base, R2 and R3, clears the last call's results, and returns
* by R11.
ENTERED  BALR  12,0
         DROP  15
         USING *,12
         L     12,=A(PRIMIT)
         USING PRIMIT,12
         LR    3,1
         L     2,0(,3)
         L     2,0(,2)
         XC    EVENTS(4),EVENTS
         XC    KEYED,KEYED
         XC    RESULT,RESULT
         BR    11
*
ATTENT2  L     7,PATIENCE
         BAL   11,AWAIT
         MVC   RESULT,LASTCSW
         LA    3,4(,3)
         B     GIVECODE
*
TIO2     XC    CSW(8),CSW          only condition code 1 stores one
         TIO   0(2)
         BAL   10,CONDITN
         LA    3,4(,3)
         B     GIVECODE
*
SENSE2   LA    4,SENSECCW
         MVC   1(3,4),5(3)         the address of OCTSEN
         B     SHORT
CNTROL2  LA    4,CTLCCW
         L     5,4(,3)
         MVC   0(1,4),3(5)         CODOP becomes the command
SHORT    BAL   9,PERFORM
         LA    3,8(,3)
         B     GIVECODE
*
* A read and a write may both be under way, so each has its own CCW.
READ2    LA    4,READCCW
         B     TRANSFER
WRITE2   LA    4,WRITECCW
TRANSFER L     5,4(,3)
         MVC   6(2,4),2(5)         COMPTE
         MVC   1(3,4),9(3)         the address of DONNEE
         BAL   9,PERFORM
         L     5,16(,3)            RESTE
         MVC   0(2,5),=H'0'
         MVC   2(2,5),RESULT+6
         L     5,12(,3)            CC
         ST    6,0(,5)
         LA    3,20(,3)
         B     GIVESTAT
*
* The parameters at R3 get R6, and the two statuses.
GIVECODE L     5,0(,3)
         ST    6,0(,5)
         LA    3,4(,3)
GIVESTAT LM    5,6,0(3)
         SR    0,0
         IC    0,RESULT+4
         ST    0,0(,5)
         IC    0,RESULT+5
         ST    0,0(,6)
         LM    14,12,12(13)
         BR    14
*
* R6 becomes the condition code that BAL has left in R10.
CONDITN  LR    6,10
         SLL   6,2
         SRL   6,30
         MVC   RESULT,CSW
         BR    10
*
* Starts the CCW at R4, and returns by R9 with R6 the condition code.
PERFORM  ST    4,CAW
         XC    CSW(8),CSW
         SIO   0(2)
         BAL   10,CONDITN
         LTR   6,6
         BCR   7,9                 it has not started
NOTYET   SR    7,7
         BAL   11,AWAIT
         LR    5,6
         SR    6,6
         CLI   KEYED+3,0
         BCR   7,9
         CR    5,2
         BNE   ANOTHER
         OC    RESULT,LASTCSW      the two ends may come apart
         TM    LASTCSW+4,DEVEND
         BCR   1,9
         TM    LASTCSW+4,CHANEND
         BO    NOTYET              device end is still to come
         TM    LASTCSW+4,BUSY+CHECK
         BCR   7,9
         TM    LASTCSW+5,CHECKS
         BCR   7,9
         B     NOTYET
ANOTHER  TM    LASTCSW+4,ATTN
         BZ    NOTYET
         BR    9
*
* The CSWs that scripts expect point here.
         ORG   PRIMIT+X'1D8'
READCCW  CCW   CMDREAD,0,0,0
WRITECCW CCW   CMDWRITE,0,0,0
SENSECCW CCW   CMDSENSE,0,0,1
CTLCCW   CCW   CMDNOOP,CTLCCW,SLI,1
*
* Waits for an interruption, and returns by R11 with R6 its code. R7 is
* the timer's value, or 0 to wait without end. An interruption from a
* timer that has not run out is left over from before.
AWAIT    MVC   FORMER(8),EXTNEW
         MVC   FORMER+8(8),IONEW
         MVC   EXTNEW(8),EXTPSW
         MVC   IONEW(8),IOPSW
         ST    7,TIMER
         LTR   7,7
         BNZ   *+8
         MVI   TIMER,X'FF'         negative, so it cannot pass zero
         XC    LASTCSW,LASTCSW
WAIT     LPSW  WAITPSW
EXTERNAL LA    6,KEY
         TM    EXTOLD+3,KEY
         BZ    TICKED
         ST    6,KEYED
         B     AWAITED
TICKED   LTR   7,7
         BZ    WAIT
         TM    TIMER,X'80'         negative once the time is up
         BZ    WAIT
         LH    6,EXTOLD+2
         B     AWAITED
INPUT    LH    6,IOOLD+2
         MVC   LASTCSW,CSW
         L     5,EVENTS
         C     5,=A(MOST)
         BNL   AWAITED             the table is full
         LA    0,1(,5)
         ST    0,EVENTS
         MH    5,=Y(EVENTLEN)
         LA    5,EVENTS+4(5)
         ST    6,0(,5)
         MVC   4(8,5),CSW
AWAITED  MVC   EXTNEW(8),FORMER
         MVC   IONEW(8),FORMER+8
         BR    11
*
WAITPSW  DC    X'FF020000',A(0)
EXTPSW   DC    A(0,EXTERNAL)
IOPSW    DC    A(0,INPUT)
PATIENCE DC    A(SECOND)
KEYED    DC    F'0'
         LTORG
FORMER   DS    2D
RESULT   DS    D                   the CSW to report
LASTCSW  DS    D
EVENTS   DS    F,(MOST)XL12
         END
