PDIO     TITLE 'PDAIO: THE OPERATIONS ON THE PDA'
* Each entry returns R15 zero, 8 after an error that it has typed, or
* 12 if the PDP-8 ended an operation with End of File.
PDA      EQU   X'031'
IOOLD    EQU   56
CSW      EQU   64
CAW      EQU   72
TIMER    EQU   80
EXTNEW   EQU   88
IONEW    EQU   120
ATTN     EQU   X'80'               the PDP-8's Interrupt
ENDS     EQU   X'0C'               channel end and device end
UNITCHK  EQU   X'02'
UNITEXC  EQU   X'01'               the PDP-8's End of File
CHANNEL0 EQU   X'80'               in the system mask: the multiplexor,
EXTERNAL EQU   X'01'               and the timer
PATIENCE EQU   30*76800            30 s; a line of text takes 6
*
PDAIO    CSECT
         ENTRY PDASET,PDACLR,INTWAIT,IOPDA
*
* PDASET takes the I/O and external interruptions over, and PDACLR
* gives them back.
         USING *,15
PDASET   MVC   FORMER(8),IONEW
         MVC   FORMER+8(8),EXTNEW
         MVC   IONEW(8),TAKENPSW
         MVC   EXTNEW(8),TICKPSW
         MVC   NOWAITSW(2),=X'0001'   and FIRST
         SR    15,15
         BR    14
         USING *,15
PDACLR   MVC   IONEW(8),FORMER
         MVC   EXTNEW(8),FORMER+8
         MVI   NOWAITSW,0
         SR    15,15
         BR    14
*
* Waits for the PDP-8's Interrupt, unless that has already come. The
* first wait is for the operator, and has no limit.
         USING *,15
INTWAIT  STM   14,12,12(13)
         BAL   11,ENTERED
         DROP  15
         USING PDAIO,12
         MVC   WHERE,=C'WAT'
         CLI   NOWAITSW,0
         MVI   NOWAITSW,0
         BNE   GOOD
         LA    9,LOOK              where RETRY leads
LOOK     TIO   PDA
         BC    4,CAME              a status was pending
         BC    1,ABSENT
         CLI   FIRST,0
         BNE   OPERATOR
         MVC   TIMER(4),=A(PATIENCE)
         MVI   WAITPSW,CHANNEL0+EXTERNAL
         B     AWAIT
OPERATOR LA    1,=CL40'WAITING FOR PDP-8 INTERRUPT'
         BAL   10,SAY
AWAIT    BAL   11,PDINTW
CAME     MVI   FIRST,0
         CLC   CSW+4(2),=AL1(ATTN,0)
         BE    GOOD
         B     ERROR
*
* Runs the channel program at R1, to its end.
         DROP  12
         USING *,15
IOPDA    STM   14,12,12(13)
         BAL   11,ENTERED
         DROP  15
         USING PDAIO,12
         LR    8,1
         LA    1,=CL40'INT PENDING FOR SIO'
         CLI   NOWAITSW,0
         BNE   REFUSED
         MVC   WHERE,=C'SIO'
         LA    9,START
START    ST    8,CAW
         SIO   PDA
         BC    8,STARTED
         BC    4,ERROR             it has ended at once
         BC    1,ABSENT
         LA    1,=CL40'PDA BUSY SHOULDN''T BE'
         BAL   10,SAY
         B     START
STARTED  BAL   11,PDINTW
         MVC   WHERE,=C'END'
         MVC   STATUS,CSW+4
         TM    CSW+4,ATTN          an Interrupt that came with the end
         BZ    ENDED
         MVC   WHERE,=C'COM'
         MVI   NOWAITSW,1          for the next INTWAIT to find
         NI    STATUS,255-ATTN
ENDED    CLC   STATUS,=AL1(ENDS,0)
         BE    GOOD
         LA    15,12
         CLC   STATUS,=AL1(ENDS+UNITEXC,0)
         BE    RETURN
*
* Types the CSW, and the sense byte if there is a unit check.
ERROR    LA    2,HEXCSW
         BAL   11,SHOWCSW
         MVC   DETAIL,=CL40' '
         TM    CSW+4,UNITCHK
         BZ    REPORT
         MVC   CAW(4),=A(SENSECCW)
SENSESIO SIO   PDA
         BC    8,SENSING
         LA    1,=CL40'PDA NOT ATTACHED FOR SENSE'
         BC    1,NOSENSE
         LA    1,=CL40'PDA BUSY FOR SENSE'
         BC    2,NOSENSE
         MVC   DETAIL(7),=C'CSWSNS='
         B     BADSENSE
SENSING  BAL   11,PDINTW
         MVC   DETAIL(7),=C'CSWSNT='
         CLC   CSW+4(4),=AL1(ENDS,0,0,0)
         BE    SENSED
BADSENSE LA    2,DETAIL+7
         BAL   11,SHOWCSW
         B     REPORT
NOSENSE  BAL   10,SAY
         B     REPORT
SENSED   MVC   DETAIL(6),=C'SENSE='
         UNPK  DETAIL+6(3),SENSE(2)
         TR    DETAIL+6(2),HEX-C'0'
         MVI   DETAIL+8,C' '
REPORT   LA    1,MESSAGE
         LA    0,DETAIL+L'DETAIL-MESSAGE
         L     15,=V(TYPEOUT)
         BALR  14,15
         B     BAD
*
* Goes back to R9 if the operator wishes.
ABSENT   LA    1,=CL40'PDA NOT ATTACHED...TYPE RETRY OR CANCEL'
         BAL   10,SAY
         LA    1,ANSWER
         LA    0,1
         L     15,=V(ASK)
         BALR  14,15
         LTR   15,15
         BNZ   BAD
         CLI   ANSWER,C'R'
         BCR   8,9
         CLI   ANSWER,C'C'
         BNE   ABSENT
         B     BAD
*
REFUSED  BAL   10,SAY
BAD      LA    15,8
         B     RETURN
GOOD     SR    15,15
RETURN   L     13,SAVE+4
         L     14,12(,13)
         LM    0,12,20(13)
         BR    14
*
* Types the 40 characters at R1, and returns by R10.
SAY      LA    0,40
         L     15,=V(TYPEOUT)
         BALR  14,15
         BR    10
*
* Puts the CSW into the 18 characters at R2, and returns by R11.
SHOWCSW  UNPK  0(9,2),CSW(5)
         UNPK  9(9,2),CSW+4(5)
         TR    0(17,2),HEX-C'0'
         MVI   8(2),C' '
         MVI   17(2),C' '
         BR    11
*
* Waits for an interruption from the PDA, and returns by R11. The
* timer's may be an old one, so it counts only if the time is up.
PDINTW   LPSW  WAITPSW
TAKEN    CLC   IOOLD+2(2),=Y(PDA)
         BNE   PDINTW
         MVI   WAITPSW,CHANNEL0
         BR    11
TICK     TM    TIMER,X'80'         negative once the time is up
         BZ    PDINTW
         MVI   WAITPSW,CHANNEL0
         LA    1,=CL40'NO INTERRUPT FROM PDP-8 IN 30 SECONDS'
         B     REFUSED
*
* Sets the base and the save area, and returns by R11.
ENTERED  BALR  12,0
         USING *,12
         L     12,=A(PDAIO)
         USING PDAIO,12
         ST    13,SAVE+4
         LA    13,SAVE
         BR    11
*
SENSECCW CCW   X'04',SENSE,0,1
WAITPSW  DC    X'80020000',A(0)    enabled for the multiplexor
TAKENPSW DC    A(0,TAKEN)
TICKPSW  DC    A(0,TICK)
NOWAITSW DC    X'00'               an Interrupt has come, unasked
FIRST    DC    X'00'               none has, since PDASET
HEX      DC    C'0123456789ABCDEF'
MESSAGE  DC    C'PDA '
WHERE    DC    C'xxx',C' ERROR---CSW=' the step that has failed
HEXCSW   DS    CL18
DETAIL   DS    CL25
         LTORG
FORMER   DS    2D                  the new PSWs that PDASET replaced
SAVE     DS    18F
STATUS   DS    H
SENSE    DS    XL2
ANSWER   DS    C
         END
