RECO     TITLE 'A RECORD TO THE SOLAR, AND BACK'
* Writes a record to the UCB, waits for its attention, and reads. It
* ends in a wait at 0 if the record has come back as it went.
UCB      EQU   X'012'
CSW      EQU   64
CAW      EQU   72
IONEW    EQU   120
ATTN     EQU   X'80'
TROUBLE  EQU   X'02'               unit check
CMDWRITE EQU   X'01'
CMDREAD  EQU   X'02'
SLI      EQU   X'20'
RECORD   CSECT
         BALR  12,0
         USING *,12
         LA    13,SAVE
         LA    1,SAYSENT
         BAL   11,TELL
         LA    1,WRITE
         BAL   11,PERFORM
* A loop of TIOs would leave the UCB no time to ask for a poll.
         MVC   IONEW(8),ROUSED
AWAIT    LPSW  ASLEEP
AWAKE    TM    CSW+4,ATTN
         BZ    AWAIT
         LA    1,READ
         BAL   11,PERFORM
         LA    1,SAYBACK
         BAL   11,TELL
         CLC   SENT,BACK
         BNE   FAILED
         LPSW  GOOD
FAILED   LPSW  BAD
* Runs the CCW at R1 on the UCB, up to its status; returns by R11.
PERFORM  ST    1,CAW
         SIO   UCB
         BC    7,FAILED
POLL     TIO   UCB
         BC    2,POLL
         TM    CSW+4,TROUBLE
         BO    FAILED
         BR    11
* Types the caption at R1 and the record behind it; returns by R11.
TELL     LA    0,L'SAYSENT+L'SENT
         L     15,=V(TYPEOUT)
         BALR  14,15
         BR    11
WRITE    CCW   CMDWRITE,SENT,SLI,L'SENT
READ     CCW   CMDREAD,BACK,SLI,L'BACK
ASLEEP   DC    X'8002000000000000' a wait, open to channel 0
ROUSED   DC    A(0,AWAKE)
GOOD     DC    X'0002000000000000'
BAD      DC    X'0002000000000BAD'
SAYSENT  DC    C'THE 360 WRITES:     '
SENT     DC    C'GREETINGS FROM GRENOBLE!'
SAYBACK  DC    C'THE 360 READS BACK: '
BACK     DC    CL(L'SENT)' '
SAVE     DS    18F
         END   RECORD
