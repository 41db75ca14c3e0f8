* The timer's stack. Each level has the time at which the timer is to
* pass zero, the soonest on top. The bottom one is always 7 hours.
         COPY  TELCOM
*
* ADVANC moves the stack's origin to the present, so that no time in it
* can overflow, and posts the intervals that are over.
ADVANC   $CSECT
         $ENTER
         L     R4,STOP
         L     R2,0(,R4)
         S     R2,TIMER           the time since the origin
         LR    R1,R2
         A     R1,EUNITS
         SR    R0,R0
         D     R0,=A(TUSECOND)
         ST    R0,EUNITS
         A     R1,ESECONDS
         ST    R1,ESECONDS
         LA    R5,S
         LR    R3,R4
ALEVEL   CR    R3,R5
         BE    ADONE
         L     R0,0(,R3)
         SR    R0,R2
         ST    R0,0(,R3)
         BP    ALOWER
         L     R1,4(,R3)
         $POST IRBECB-IRB(,R1)
         SH    R4,=H'8'
ALOWER   SH    R3,=H'8'
         B     ALEVEL
ADONE    ST    R4,STOP
         MVC   TIMER,0(R4)
         $LEAVE
         $END
*
* STIMER has the ECB of the IRB at R1 posted after its interval. A task
* may have one interval at a time.
STIMER   $CSECT
         $ENTER
         $CALL ADVANC
         L     R0,IRBINTVL-IRB(,R1)
         L     R3,STOP
         LA    R4,8(,R3)
         ST    R4,STOP
SRAISE   C     R0,0(,R3)
         BNH   SPLACE
         MVC   8(8,R3),0(R3)
         SH    R3,=H'8'
         B     SRAISE
SPLACE   STM   R0,R1,8(R3)
         MVC   TIMER,0(R4)
         $LEAVE
         $END
*
EXTINT   $CSECT
         $INTRPT EXTOLD,EXTNEW
         $CALL ADVANC
         $XCTL DISPAT
         $END
*
* TIME gives HHMMSSTH in R0 and 00YYDDDF in R1. A virtual machine's
* timer drifts, so CP is asked again after 10 seconds, and at midnight.
TIME     $CSECT
         $ENTER
         $CALL ADVANC
         L     R3,ESECONDS
         C     R3,=F'86400'
         BNL   TASK
         S     R3,EASKED
         CH    R3,=H'10'
         BL    TKNOWN
TASK     LA    R1,TOLD
         DC    X'83',AL1(16*R1),X'000C' DIAGNOSE
         SR    R3,R3
         LA    R4,TOLD+8
         LA    R5,3
TSIXTY   MH    R3,=H'60'
         BAL   R7,TNUMBER
         AR    R3,R1
         BCT   R5,TSIXTY
         ST    R3,ESECONDS
         ST    R3,EASKED
         LA    R4,TOLD
         BAL   R7,TNUMBER
         LR    R5,R1              the month
         AR    R1,R1
         LH    R3,BEFORE-2(R1)
         BAL   R7,TNUMBER
         AR    R3,R1
         BAL   R7,TNUMBER
         CH    R5,=H'2'
         BNH   TYEAR
         EX    R1,TLEAP
         BNZ   TYEAR
         LA    R3,1(,R3)
TYEAR    MH    R1,=H'1000'
         AR    R3,R1
         CVD   R3,DECIMAL
         MVC   EDATE,DECIMAL+4
         OI    EDATE+3,X'0F'
TKNOWN   L     R3,ESECONDS
         SR    R2,R2
         D     R2,=F'3600'
         MH    R3,=H'100'
         LR    R5,R2
         SR    R4,R4
         D     R4,=F'60'
         AR    R3,R5
         MH    R3,=H'100'
         AR    R3,R4
         MH    R3,=H'100'
         L     R5,EUNITS
         SR    R4,R4
         D     R4,=A(TUSECOND/100)
         AR    R3,R5
         CVD   R3,DECIMAL
         LM    R0,R1,DECIMAL
         SRDL  R0,4
         LR    R0,R1
         L     R1,EDATE
         $LEAVE R0
* Takes into R1 the two digits at R4, which moves on to the next.
TNUMBER  PACK  DECIMAL,0(2,R4)
         CVB   R1,DECIMAL
         LA    R4,3(,R4)
         BR    R7
TLEAP    TM    =X'03',0
DECIMAL  DS    D
TOLD     DS    CL16               MM/DD/YYHH:MM:SS
BEFORE   DC    H'0,31,59,90,120,151,181,212,243,273,304,334'
         $END
         END
