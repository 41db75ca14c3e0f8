* INIT builds the tasks, units and lists, and goes to the dispatcher.
* In:   R1 SALOADER's seven words, R12 the TVT; it is entered masked
         COPY  TELCOM
READERS  EQU   X'040'             the first of each kind
SPARES   EQU   X'060'             readers for ENLIST
PUNCHES  EQU   X'051'
BSCLINES EQU   X'021'
TELETYPE EQU   X'030'
PRINTER  EQU   X'00E'
LEASTFRE EQU   95*1024            with less, full lists could take all
STREAMFR EQU   21*1024            more, for each further stream
MOSTUSED EQU   1024*1024          storage above this is left alone
ARGTVT   EQU   4                  offsets in SALOADER's words
ARGSIZE  EQU   24                 the size of storage
INIT     $CSECT
         $ACCESS DATA,REG=R10,DUMMY=NO
         LM    R3,R4,ARGTVT(R1)   the TVT, and the first free byte
         L     R5,ARGSIZE(,R1)
         C     R5,=A(MOSTUSED)
         BNH   SIZED
         L     R5,=A(MOSTUSED)
SIZED    ST    R5,STORSIZE
         XC    LOWDUMP(LOWEND-LOWDUMP),LOWDUMP
         ST    R10,LOWDATA
         ST    R12,LOWTVT
         XC    EXTNEW(IONEW+8-EXTNEW),EXTNEW handlers start masked
         $LOCATE R1,EXTINT
         ST    R1,EXTNEW+PSWADDR
         $LOCATE R1,SVCINT
         ST    R1,SVCNEW+PSWADDR
         $LOCATE R1,PGMINT
         ST    R1,PGMNEW+PSWADDR
         $LOCATE R1,IOINT
         ST    R1,IONEW+PSWADDR
         LA    R1,7(,R4)          R1 and R0: all above the sections
         N     R1,=F'-8'
         LR    R0,R5
         SR    R0,R1
         C     R0,=A(LEASTFRE)
         BNL   ENOUGH
         SVC   XSTORAGE
ENOUGH   LR    R7,R0              how many streams can it afford?
         S     R7,=A(LEASTFRE-STREAMFR)
         SR    R6,R6
         D     R6,=A(STREAMFR)
         CH    R7,=Y(NSTREAMS)
         BNH   COUNTED
         LA    R7,NSTREAMS
COUNTED  STH   R7,STREAMS
         MVC   SPARERDR,=Y(SPARES)
         $FREMAIN
         LA    R1,LOWEND          the loader's storage is free too
         LR    R0,R3
         SR    R0,R1
         $FREMAIN
         LA    R1,S
         ST    R1,STOP
         MVC   S(4),=A(7*3600*TUSECOND)
         MVC   TIMER,S
         MVC   EASKED,=F'-86400'  a day ago, so that TIME asks CP
         MVI   LIN+LROOM+1-LIST,NLINES each line hands in one at a time
         MVI   TTYLIST+LROOM+1-LIST,64
         MVI   PRTLIST+LROOM+1-LIST,4
*
         SR    R9,R9              these two tasks have no unit
         $LOCATE R2,COMPCT
         BAL   R7,NEWTASK
         $LOCATE R2,DCMPCT
         BAL   R7,NEWTASK
         LA    R3,PRINTER
         $LOCATE R2,PRT
         $LOCATE R5,DRPCH
         BAL   R7,NEWUNIT
         LA    R3,TELETYPE
         $LOCATE R2,TTY
         $LOCATE R5,DRTTY
         BAL   R7,NEWUNIT
         ST    R9,TTYUCT
         LA    R3,READERS
         $LOCATE R2,RDR
         $LOCATE R5,DRRDR
READER   BAL   R7,NEWUNIT
         LA    R3,1(,R3)
         CH    R3,=Y(READERS+NREADERS)
         BL    READER
*
* The lines, last first, so that their chain starts with T1. R6 is the
* line's number, from 0. Its UCT ends with two paths for each stream.
         LA    R6,NLINES-1
         USING BLINE,R9
ALINE    LA    R3,BSCLINES(,R6)
         LA    R4,2*PATHLEN
         MH    R4,STREAMS
         LA    R4,LPRINT-BLINE(,R4)
         $LOCATE R2,LINE
         $LOCATE R5,DRLINE
         BAL   R7,NEWUCT
         MVC   LNEXT,LINES
         ST    R9,LINES
         LR    R1,R6
         MH    R1,=H'12'          three names of four characters
         LA    R1,NAMES(R1)
         MVC   LTERM(12),0(R1)
         MVC   LWANTED,=CL12' '   open to any sign-on
         MVI   LSTATE,LSTARTED
         MVI   LCONSOLE+LROOM+1-LIST,16
         MVI   LCARDS+LROOM+1-LIST,8
         LA    R8,LPRINT
         LA    R3,MODELS
         LH    R4,STREAMS
         AR    R4,R4
APATH    BAL   R7,NEWPATH
         LA    R3,MODELLEN(,R3)
         LA    R8,PATHLEN(,R8)
         BCT   R4,APATH
         LA    R8,LPUNCH          at first only two paths are in use
         ST    R8,LPRINT+PLINK-PATH
         LA    R3,PUNCHES(,R6)
         $LOCATE R2,PCH
         $LOCATE R5,DRPCH
         BAL   R7,NEWUNIT
         MVC   UEXT-UCT(4,R9),LINES R9 is the punch now, not the line
         SH    R6,=H'1'
         BNM   ALINE
         $XCTL DISPAT
*
* NEWPATH fills in a path.
* In:   R3 its model, R7 the return, R8 the path, R9 its line
         USING PATH,R8
NEWPATH  ST    R9,PLINE
         MVC   PFCS(4),0(R3)      and PWIDTH
         MVC   PRCB,MODELRCB(R3)
         MVC   PCLASS,=CL12' '
         MVC   PCLASS(2),LTERM
         MVC   PCLASS+2(6),MODELNAM(R3) such as T1PRINT2
         MVC   PNAME(3),LTERM
         MVC   PNAME+3(6),MODELNAM(R3)
         MVI   PIN+LROOM+1-LIST,1  a further stream has short lists
         MVI   POUT+LROOM+1-LIST,2 the least that COMPCT will serve
         CLI   PRCB,RCBPUNCH
         BH    BELLS
         MVI   PINUSE,1
         MVI   PIN+LROOM+1-LIST,8
         MVI   POUT+LROOM+1-LIST,6
BELLS    LA    R1,COMPBELL
         ST    R1,PIN+LBELL-LIST
         ST    R1,POUT+LBELL-LIST
         BR    R7
*
* NEWUNIT makes a unit's UCT, and goes on to make its task. NEWUCT does
* so for a longer UCT, of R4 bytes.
* In:   R2 the task's section, R3 the unit's address, R5 its device
*       routine, R7 the return
* Out:  R9 the UCT
         USING UCT,R9
NEWUNIT  LA    R4,UCTLEN
NEWUCT   $GETMAIN (R4)
         LR    R9,R1
         MVC   UNEXT,UCTS
         ST    R9,UCTS
         STH   R3,UHEXADD
         ST    R5,UDEVRTAD
         LR    R0,R3
         LA    R1,DIGITS
         $CALL HEX
         MVC   UNAME,DIGITS+4
*
* NEWTASK makes a task, which starts with the present registers.
* In:   R2 its section, R7 the return, R9 its unit
* Out:  R13 its TCB
NEWTASK  $GETMAIN TCBLEN
         LR    R13,R1
         STM   R0,R15,TREGS
         ST    R2,TREGS+4*R15     its base
         ST    R2,TPSW+PSWADDR
         MVI   TPSW,ALLOPEN
         MVI   TSTATUS,TREADY
         ST    R13,TNEXT          the first task is a ring of one
         L     R1,LASTTCB
         ST    R13,LASTTCB
         LTR   R1,R1
         BZR   R7
         MVC   TNEXT,TNEXT-TCB(R1)
         ST    R13,TNEXT-TCB(,R1)
         IC    R1,TID-TCB(,R1)
         LA    R1,1(,R1)
         STC   R1,TID
         BR    R7
*
* For each line: the terminal, its site, and the line's own name.
NAMES    DC    C'T1  MCF LMCF'
         DC    C'T2  IPG LIPG'
         DC    C'T3  ORD LORD'
         DC    C'T4  DEG LDEG'
         DC    C'T5  TLM LTLM'
* The printers take the FCS's bits from the left, and the punches from
* the right, so that PRINT2 shares its bit with PUNCH7.
* A model has a path's bit of the FCS, its width, its RCB and its name.
MODELRCB EQU   4
MODELNAM EQU   5
MODELS   DC    AL2(FCS1,PRINTLEN),AL1(RCBPRINT),CL6'PRINT'
MODELLEN EQU   *-MODELS
         DC    AL2(FCS8,CARDLEN),AL1(RCBPUNCH),CL6'PUNCH'
         DC    AL2(FCS2,PRINTLEN),AL1(RCBPRINT+1*RCBNEXT),CL6'PRINT2'
         DC    AL2(FCS7,CARDLEN),AL1(RCBPUNCH+1*RCBNEXT),CL6'PUNCH2'
         DC    AL2(FCS3,PRINTLEN),AL1(RCBPRINT+2*RCBNEXT),CL6'PRINT3'
         DC    AL2(FCS6,CARDLEN),AL1(RCBPUNCH+2*RCBNEXT),CL6'PUNCH3'
         DC    AL2(FCS4,PRINTLEN),AL1(RCBPRINT+3*RCBNEXT),CL6'PRINT4'
         DC    AL2(FCS5,CARDLEN),AL1(RCBPUNCH+3*RCBNEXT),CL6'PUNCH4'
         DC    AL2(FCS5,PRINTLEN),AL1(RCBPRINT+4*RCBNEXT),CL6'PRINT5'
         DC    AL2(FCS4,CARDLEN),AL1(RCBPUNCH+4*RCBNEXT),CL6'PUNCH5'
         DC    AL2(FCS6,PRINTLEN),AL1(RCBPRINT+5*RCBNEXT),CL6'PRINT6'
         DC    AL2(FCS3,CARDLEN),AL1(RCBPUNCH+5*RCBNEXT),CL6'PUNCH6'
         DC    AL2(FCS7,PRINTLEN),AL1(RCBPRINT+6*RCBNEXT),CL6'PRINT7'
         DC    AL2(FCS2,CARDLEN),AL1(RCBPUNCH+6*RCBNEXT),CL6'PUNCH7'
DIGITS   DS    CL8
         $END
         END
