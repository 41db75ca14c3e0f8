* The timer's stack, from S up to the level at STOP. Each level has the
* time at which the timer is to pass zero, counted from the stack's
* origin. The soonest is on top, and the timer counts down from it. The
* bottom one is always 7 hours, since the timer cannot hold 8.
         COPY  TELCOM
LVLIRB   EQU   4                  a level has a time, and then an IRB
LVLLEN   EQU   8
DAY      EQU   86400              seconds
TRUSTED  EQU   10                 seconds that the timer is trusted for
*
* ADVANC moves the stack's origin to the present, so that no time in it
* can overflow, and posts the intervals that are over.
* Uses: R2 the time that has passed, R3 a level, R4 the top one
ADVANC   $CSECT
         $ENTER
         L     R4,STOP
         L     R2,0(,R4)
         S     R2,TIMER           the time since the origin
         LR    R1,R2
         A     R1,EUNITS
         SR    R0,R0              carry whole seconds into ESECONDS
         D     R0,=A(TUSECOND)
         ST    R0,EUNITS
         A     R1,ESECONDS
         ST    R1,ESECONDS
         LA    R5,S
         LR    R3,R4
ALEVEL   CR    R3,R5
         BE    ADONE              the bottom level is never reduced
         L     R0,0(,R3)
         SR    R0,R2
         ST    R0,0(,R3)
         BP    ALOWER
         L     R1,LVLIRB(,R3)
         $POST IRBECB-IRB(,R1)
         SH    R4,=Y(LVLLEN)
ALOWER   SH    R3,=Y(LVLLEN)
         B     ALEVEL
ADONE    ST    R4,STOP
         MVC   TIMER,0(R4)
         $LEAVE
         $END
*
* STIMER has an IRB's ECB posted after its interval. A task may have
* one interval at a time, which is what bounds the stack.
* In:   R1 the IRB
STIMER   $CSECT
         $ENTER
         $CALL ADVANC             so that all times count from now
         L     R0,IRBINTVL-IRB(,R1)
         L     R3,STOP
         LA    R4,LVLLEN(,R3)
         ST    R4,STOP
SRAISE   C     R0,0(,R3)
         BNH   SPLACE
         MVC   LVLLEN(LVLLEN,R3),0(R3) a sooner level moves up
         SH    R3,=Y(LVLLEN)
         B     SRAISE
SPLACE   STM   R0,R1,LVLLEN(R3)
         MVC   TIMER,0(R4)
         $LEAVE
         $END
*
* EXTINT handles external interruptions, taking each for the timer's.
EXTINT   $CSECT
         $INTRPT EXTOLD,EXTNEW
         $CALL ADVANC
         $XCTL DISPAT
         $END
*
* TIME gives the time of day. A virtual machine's timer drifts, so CP
* is asked again after TRUSTED seconds, and at midnight.
* Out:  R0 HHMMSSTH, the time to hundredths; R1 00YYDDDF, the year and
*       its day; both in decimal digits of four bits
TIME     $CSECT
         $ENTER
         $CALL ADVANC
         L     R3,ESECONDS
         C     R3,=A(DAY)
         BNL   TASK
         S     R3,EASKED
         CH    R3,=Y(TRUSTED)
         BL    TKNOWN
TASK     LA    R1,TOLD
         $DIAG R1,R0,DIAGTIME     DIAGNOSE
         SR    R3,R3
         LA    R4,TOLD+8          hours, minutes and seconds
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
         BAL   R7,TNUMBER         the day
         AR    R3,R1
         BAL   R7,TNUMBER         the year
         CH    R5,=H'2'
         BNH   TYEAR
         EX    R1,TLEAP           after February, in every fourth year
         BNZ   TYEAR
         LA    R3,1(,R3)
TYEAR    MH    R1,=H'1000'
         AR    R3,R1
         CVD   R3,DECIMAL
         MVC   EDATE,DECIMAL+4
         OI    EDATE+3,X'0F'      the sign that unpacks as a digit
TKNOWN   L     R3,ESECONDS        R3 gathers HHMMSSTH, in binary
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
         SRDL  R0,4               drops the sign
         LR    R0,R1
         L     R1,EDATE
         $LEAVE R0
* Takes into R1 the two digits at R4, which moves on past them and
* their separator. Returns by R7.
TNUMBER  PACK  DECIMAL,0(2,R4)
         CVB   R1,DECIMAL
         LA    R4,3(,R4)
         BR    R7
TLEAP    TM    =X'03',0
DECIMAL  DS    D
TOLD     DS    CL16               MM/DD/YYHH:MM:SS
* The days of a common year that come before each month.
BEFORE   DC    H'0,31,59,90,120,151,181,212,243,273,304,334'
         $END
         END
