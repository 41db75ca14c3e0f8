* Calls to the supervisor, and the end of the system after a failure.
         COPY  TELCOM
         $ACCESS TRACE,REG=R12,LOADREG=NO
         DROP  R12
*
* SVCINT handles SVCs. SVCMASK masks its caller, and stores the old
* mask in the halfword behind the SVC. SVCTRACE counts in the word
* behind it, and traces that word's address. Any other is fatal.
* Uses: R14 the address behind the SVC
SVCINT   $CSECT
         STM   R12,R15,LOWSVC
         L     R15,SVCNEW+PSWADDR
         L     R14,SVCOLD+PSWADDR
         CLI   SVCOLD+PSWCODE+1,SVCTRACE
         BE    TRACING
         BH    FATAL
         MVC   0(1,R14),SVCOLD
         MVI   SVCOLD,0           it returns with a system mask of 0
         AL    R14,=F'2'          not LA: the condition code is in here
RETURN   ST    R14,SVCOLD+PSWADDR
         LM    R12,R15,LOWSVC
         LPSW  SVCOLD
TRACING  L     R13,0(,R14)
         AL    R13,=F'1'
         ST    R13,0(,R14)
         L     R12,LOWTVT
         $ACCESS TRACE,REG=R12,DUMMY=NO
         L     R13,TRACUR
         ST    R14,TRACES(R13)
         LA    R13,4(,R13)
         N     R13,=A(TRALEN-1)   the table is a ring
         ST    R13,TRACUR
         DROP  R12
         AL    R14,=F'4'
         B     RETURN
* Any other SVC: its number is the code of the failure.
FATAL    STM   R0,R11,LOWDUMP
         MVC   LOWDUMP+4*R12(16),LOWSVC
         LA    R8,SVCOLD
         LH    R7,SVCOLD+PSWCODE
         L     R12,LOWTVT
         $XCTL ABEND
         $END
*
* PGMINT handles program interruptions, all of which are fatal.
PGMINT   $CSECT
         STM   R0,R15,LOWDUMP
         LA    R8,PGMOLD
         LA    R7,XPROGRAM
         L     R12,LOWTVT
         $XCTL ABEND
         $END
*
* ABEND prints all of storage, and waits at EE0100 plus a code. It
* drives the printer itself, since no task can be relied on.
* In:   R7 the code, R8 the address of the old PSW; the registers of
*       the failure are in LOWDUMP
* Uses: R3 the address that is printed next
PRINTER  EQU   X'00E'
ABEND    $CSECT
         L     R10,LOWDATA
         STC   R7,HALT+7          the low byte of the wait's address
         MVC   PGMNEW,HALT        a failure in here just stops
         MVC   LOWPSW,0(R8)       the SVC in HEX overwrites SVCOLD
         LR    R0,R7
         LA    R1,TEXT
         $CALL HEX
         MVC   HEADING+13(2),TEXT+6 the last two of eight digits
         L     R0,LOWPSW
         LA    R1,HEADING+21
         $CALL HEX
         L     R0,LOWPSW+PSWADDR
         LA    R1,HEADING+30
         $CALL HEX
         MVC   TEXT(L'HEADING),HEADING
         LA    R1,L'HEADING
         BAL   R7,PRINT
         SR    R3,R3
         LA    R0,ROWWORDS
         LA    R2,TEXT
ROW      LR    R1,R3
         $CALL DUMPLN
         BAL   R7,PRINT
         LA    R3,4*ROWWORDS(,R3)
         C     R3,STORSIZE
         BL    ROW
         LA    R1,CLOSE
         LA    R2,L'CLOSE
         $DIAG R1,R2,DIAGCMD      CP delivers a file once it is closed
         LPSW  HALT
* Prints R1 characters of TEXT, and returns by R7.
PRINT    STH   R1,WRITE+CCWCOUNT
         LA    R1,WRITE
         ST    R1,CAW
         BAL   R6,DRAIN           of whatever a task had started
         SIO   PRINTER
         LR    R6,R7              DRAIN now returns to the caller
DRAIN    TIO   PRINTER
         BC    CCSTORED+CCBUSY,DRAIN
         BR    R6
WRITE    CCW   CMDPRINT,TEXT,SLI,1
HALT     DC    AL1(0,WAITBIT,0,0),X'00EE0100'
HEADING  DC    C'TELCOM ABEND xx, PSW xxxxxxxx xxxxxxxx, REGISTERS AT 1X
               80'
CLOSE    DC    C'CLOSE 00E'
TEXT     DS    CL80
         $END
         END
