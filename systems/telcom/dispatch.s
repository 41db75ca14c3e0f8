* The processor's allocation, and events.
         COPY  TELCOM
*
* DISPAT runs the next task of the ring that can go on. It is entered
* masked, with no task active.
* Uses: R13 the task that is looked at
DISPAT   $CSECT
         L     R13,LASTTCB
SEARCH   L     R13,TNEXT          the one that ran last comes last
         TM    TSTATUS,TREADY+TINTRPT
         BNZ   CHOSEN
         C     R13,LASTTCB
         BNE   SEARCH
         LPSW  IDLE               an interruption leads back here
CHOSEN   ST    R13,LASTTCB
         ST    R13,ACTIVE
         MVI   TSTATUS,0
         MVC   LOWPSW,TPSW        LM is about to take the base away
         LM    R0,R15,TREGS
         LPSW  LOWPSW
         DS    0D
IDLE     DC    AL1(ALLOPEN,WAITBIT,0,0),A(0)
         $END
*
* WAIT returns when an event has come, and clears its ECB.
* In:   R1 the ECB
* Out:  nothing; a task that has slept goes on unmasked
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
         MVI   TPSW,ALLOPEN
         ST    R14,TPSW+PSWADDR   it wakes in its caller
         MVI   TSTATUS,TWAITING
         XC    ACTIVE,ACTIVE
         $XCTL DISPAT
         $END
*
* POST wakes the task that waits on an ECB. If none does, the event is
* remembered; several such events count as one.
* In:   R1 the ECB
POST     $CSECT
         $ENTER
         L     R2,0(,R1)          the TCB, if a task waits
         TM    0(R1),ECBWAIT
         MVI   0(R1),ECBDONE      leaves the condition code as it is
         BZ    POSTED
         MVI   TSTATUS-TCB(R2),TREADY
         XC    0(4,R1),0(R1)      the task will not come to clear it
POSTED   $LEAVE
         $END
         END
