UNIO     TITLE 'UNITIO: THE READER AND THE CONSOLE, BY POLLING'
* For programs that run alone. No routine needs a save area of its
* own. A program may store another address in CONSOLE.
CSW      EQU   64
CAW      EQU   72
BUSY     EQU   X'10'
DEVEND   EQU   X'04'
TROUBLE  EQU   X'03'               unit check and unit exception
TYPELINE EQU   X'09'               write, and return the carriage
INQUIRE  EQU   X'0A'               read from the keyboard
SLI      EQU   X'20'
STARTED  EQU   8                   masks of BC after SIO or TIO
WORKING  EQU   2
ABSENT   EQU   1
*
UNITIO   CSECT
         ENTRY TYPEOUT,ASK,EXCP,CONSOLE
*
* Types the R0 characters at R1 as a line, without trailing blanks.
         USING *,15
TYPEOUT  STM   14,2,12(13)
TRIM     LR    2,1
         AR    2,0
         BCTR  2,0
         CLI   0(2),C' '
         BNE   TRIMMED
         BCT   0,TRIM
         LA    0,1                 a CCW's count cannot be 0
TRIMMED  ST    1,TYPECCW
         MVI   TYPECCW,TYPELINE
         STH   0,TYPECCW+6
         L     0,CONSOLE
         LA    1,TYPECCW
         LA    15,EXCP             which takes R15 as its base
         BALR  14,15
         LM    14,2,12(13)
         BR    14
*
* Reads the operator's line into the R0 characters at R1, in capitals
* and padded with blanks. Returns R15 as EXCP does.
         USING *,15
ASK      STM   14,3,12(13)
         LR    2,0
         BCTR  2,0
         LR    3,1
         EX    2,CLEAR
         ST    1,ASKCCW
         MVI   ASKCCW,INQUIRE
         STH   0,ASKCCW+6
         L     0,CONSOLE
         LA    1,ASKCCW
         LA    15,EXCP
         BALR  14,15
         USING *,14                R15 now has EXCP's answer
CAPITAL  LA    1,0(2,3)
         OI    0(1),C' '           makes a capital, and 0 a blank
         S     2,ONE
         BNM   CAPITAL
         DROP  14
         L     14,12(,13)
         LM    0,3,20(13)
         BR    14
CLEAR    XC    0(0,3),0(3)
*
* Runs the channel program at R1 on unit R0, to its device end. Returns
* R15 zero, or the unit check and unit exception bits, or 255.
         USING *,15
EXCP     ST    1,CAW
         LR    1,0
START    SIO   0(1)
         BC    STARTED,POLL
         BC    WORKING,START
         BC    ABSENT,BROKEN
         TM    CSW+4,BUSY          with a status that was pending
         BO    START
         B     STATUS
POLL     TIO   0(1)
         BC    WORKING,POLL
         BC    STARTED+ABSENT,BROKEN its status has gone astray
STATUS   TM    CSW+4,TROUBLE
         BNZ   TROUBLED
         CLI   CSW+5,0             the channel's status
         BNE   BROKEN
         TM    CSW+4,DEVEND
         BZ    POLL
TROUBLED IC    0,CSW+4
         LA    15,TROUBLE
         NR    15,0
         BR    14
BROKEN   LA    15,255
         BR    14
*
TYPECCW  CCW   TYPELINE,0,SLI,0
ASKCCW   CCW   INQUIRE,0,SLI,0
ONE      DC    F'1'
CONSOLE  DC    A(X'009')
         END
