* Shaped like a job under a tape system. A problem program, under key
* 1, writes a work file and reads it backward, and works on each block.
* It asks a supervisor for each transfer, and then waits in a loop of
* TM and BC for the interruption to post it. The result is in SUM.
SVCOLD   EQU   32
IOOLD    EQU   56
CSW      EQU   64
CAW      EQU   72
SVCNEW   EQU   96
IONEW    EQU   120
TAPE     EQU   X'181'
DEVEND   EQU   X'04'
POSTED   EQU   X'80'
BLOCKS   EQU   1000
SIZE     EQU   400
*
SUPER    START X'1000'
         USING *,15
         MVC   SVCNEW(8),SVCPSW
         MVC   IONEW(8),IOPSW
         ST    14,EXIT
         LA    2,X'10'
         L     3,=A(JOB)
         SSK   2,3
         L     12,=A(JOB)
         LPSW  JOBPSW
*
* SVC 0 starts the channel program at R1. SVC 14 ends the job.
CALLED   STM   0,14,SAVED
         CLI   SVCOLD+3,0
         BNE   FINISH
         O     1,=X'10000000'
         ST    1,CAW
         NI    FLAGS-JOB(12),255-POSTED
BUSY     SIO   TAPE
         BNZ   BUSY
         LM    0,14,SAVED
         LPSW  SVCOLD
FINISH   L     14,EXIT
         XC    SAVED(60),SAVED
         XC    EXIT,EXIT
         BR    14
*
ENDED    STM   0,14,SAVED
         TM    CSW+4,DEVEND
         BZ    RESUME
         OI    FLAGS-JOB(12),POSTED
RESUME   LM    0,14,SAVED
         LPSW  IOOLD
*
SVCPSW   DC    0D'0',A(0,CALLED)
IOPSW    DC    A(0,ENDED)
JOBPSW   DC    X'FE110000',A(JOB)
EXIT     DS    F
SAVED    DS    15F
         LTORG
*
         ORG   SUPER+X'800'
         USING *,12
JOB      LA    2,20
PASS     LA    3,BLOCKS
WRITING  LA    4,BLOCK
         LA    5,SIZE/20
MAKE     MVC   0(20,4),MODEL
         STC   3,3(,4)
         STH   5,4(,4)
         LA    4,20(,4)
         BCT   5,MAKE
         LA    1,WRITE
         BAL   11,TRANSFER
         BCT   3,WRITING
         LA    3,BLOCKS
READING  LA    1,READBACK
         BAL   11,TRANSFER
         LA    4,BLOCK
         LA    5,SIZE
         SR    6,6
         L     7,SUM
SCAN     CLI   0(4),C' '
         BE    BLANK
         IC    6,0(,4)
         ALR   7,6
BLANK    LA    4,1(,4)
         BCT   5,SCAN
         ST    7,SUM
         BCT   3,READING
         BCT   2,PASS
         SVC   14
*
TRANSFER SVC   0
WAIT     TM    FLAGS,POSTED
         BZ    WAIT
         BR    11
*
WRITE    CCW   X'01',BLOCK,0,SIZE
READBACK CCW   X'0C',BLOCK+SIZE-1,0,SIZE
SUM      DC    F'0'
FLAGS    DC    X'00'
MODEL    DC    CL20'NAME     LA    1,4'
         DS    0H
BLOCK    DC    (SIZE)X'00'
         END   SUPER
