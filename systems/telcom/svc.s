* Calls to the supervisor, and the end of the system after a failure.
         COPY  TELCOM
         $ACCESS TRACE,REG=R12,LOADREG=NO
         DROP  R12
*
* SVC 0 masks, and stores the old mask in the halfword behind it. SVC 1
* counts in the word behind it, and traces that. Any other is fatal.
SVCINT   $CSECT
         STM   R12,R15,LOWSVC
         L     R15,SVCNEW+4
         L     R14,SVCOLD+4
         CLI   SVCOLD+3,1
         BE    TRACING
         BH    FATAL
         MVC   0(1,R14),SVCOLD
         MVI   SVCOLD,0
         AL    R14,=F'2'
RETURN   ST    R14,SVCOLD+4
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
         N     R13,=A(TRALEN-1)
         ST    R13,TRACUR
         DROP  R12
         AL    R14,=F'4'
         B     RETURN
FATAL    STM   R0,R11,LOWDUMP
         MVC   LOWDUMP+4*R12(16),LOWSVC
         LA    R8,SVCOLD
         LH    R7,SVCOLD+2
         L     R12,LOWTVT
         $XCTL ABEND
         $END
*
PGMINT   $CSECT
         STM   R0,R15,LOWDUMP
         LA    R8,PGMOLD
         LA    R7,XPROGRAM
         L     R12,LOWTVT
         $XCTL ABEND
         $END
*
* ABEND prints the code R7, the PSW at R8, the registers and all of
* storage, and waits at EE0100 plus the code. It relies on no task.
PRINTER  EQU   X'00E'
ABEND    $CSECT
         L     R10,LOWDATA
         STC   R7,HALT+7
         MVC   PGMNEW,HALT
         MVC   LOWPSW,0(R8)       for the SVCs that follow
         LR    R0,R7
         LA    R1,TEXT
         $CALL HEX
         MVC   HEADING+13(2),TEXT+6
         L     R0,LOWPSW
         LA    R1,HEADING+21
         $CALL HEX
         L     R0,LOWPSW+4
         LA    R1,HEADING+30
         $CALL HEX
         MVC   TEXT(L'HEADING),HEADING
         LA    R1,L'HEADING
         BAL   R7,PRINT
         SR    R3,R3
         LA    R0,8
         LA    R2,TEXT
ROW      LR    R1,R3
         $CALL DUMPLN
         BAL   R7,PRINT
         LA    R3,32(,R3)
         C     R3,STORSIZE
         BL    ROW
         LA    R1,CLOSE
         LA    R2,L'CLOSE
         DC    X'83',AL1(16*R1+R2),X'0008' DIAGNOSE
         LPSW  HALT
* Prints R1 characters of TEXT.
PRINT    STH   R1,WRITE+6
         LA    R1,WRITE
         ST    R1,CAW
         BAL   R6,DRAIN
         SIO   PRINTER
         LR    R6,R7
DRAIN    TIO   PRINTER
         BC    6,DRAIN
         BR    R6
WRITE    CCW   X'09',TEXT,X'20',1
HALT     DC    X'0002000000EE0100'
HEADING  DC    C'TELCOM ABEND xx, PSW xxxxxxxx xxxxxxxx, REGISTERS AT 1X
               80'
CLOSE    DC    C'CLOSE 00E'
TEXT     DS    CL80
         $END
         END
