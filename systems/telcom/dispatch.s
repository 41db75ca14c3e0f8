* The processor's allocation, and events.
         COPY  TELCOM
*
* DISPAT runs the next task of the ring that can go on. It is entered
* masked, with no task active.
DISPAT   $CSECT
         L     R13,LASTTCB
SEARCH   L     R13,TNEXT
         TM    TSTATUS,TREADY+TINTRPT
         BNZ   CHOSEN
         C     R13,LASTTCB
         BNE   SEARCH
         LPSW  IDLE
CHOSEN   ST    R13,LASTTCB
         ST    R13,ACTIVE
         MVI   TSTATUS,0
         MVC   LOWPSW,TPSW
         LM    R0,R15,TREGS
         LPSW  LOWPSW
         DS    0D
IDLE     DC    X'FF020000',A(0)
         $END
*
* WAIT returns when the event of the ECB at R1 has come, and clears it.
WAIT     $CSECT
         $MASK
         TM    0(R1),ECBDONE
         BZ    SLEEP
         XC    0(4,R1),0(R1)
         $UNMASK
         BR    R14
SLEEP    ST    R13,0(,R1)
         MVI   0(R1),ECBWAIT
         STM   R0,R15,TREGS
         MVI   TPSW,X'FF'
         ST    R14,TPSW+4
         MVI   TSTATUS,TWAITING
         XC    ACTIVE,ACTIVE
         $XCTL DISPAT
         $END
*
* POST wakes the task that waits on the ECB at R1. If none does, the
* event is remembered.
POST     $CSECT
         $ENTER
         L     R2,0(,R1)
         TM    0(R1),ECBWAIT
         MVI   0(R1),ECBDONE
         BZ    POSTED
         MVI   TSTATUS-TCB(R2),TREADY
         XC    0(4,R1),0(R1)
POSTED   $LEAVE
         $END
         END
