* The supervisor of input and output.
         COPY  TELCOM
         USING UCT,R9
         USING BIO,R2
*
* EXCP starts a BIO, or queues it behind the unit's others. Its ECB is
* posted at the end.
* In:   R1 the BIO; or, from IOINT, R1 0 and R9 the unit whose active
*       BIO has ended
* Uses: R2 the BIO, R9 its unit
EXCP     $CSECT
         $ENTER
         LTR   R2,R1
         BZ    XENDED
         L     R9,BIOUCTAD
         XC    BIOCHAIN,BIOCHAIN
         XC    BIOCSW,BIOCSW
         LA    R4,UABIO
         SH    R4,=Y(BIOCHAIN-BIO) as if that were a BIO's chain
XLAST    LR    R3,R4
         L     R4,BIOCHAIN-BIO(,R3)
         LTR   R4,R4
         BNZ   XLAST
         ST    R2,BIOCHAIN-BIO(,R3)
         C     R2,UABIO
         BNE   XDONE              another is under way
XSTART   TM    BIOFLAGS,BIORESTS
         BZ    XSIO
         TM    UFLAGS,UROUSED
         BZ    XSIO
         MVI   BIOCSW+CSWSTAT,EXCEPTN roused already: end as HIO would
         B     XENDED
XSIO     ST    R2,CAW             a BIO starts with its CCWs
         LH    R3,UHEXADD
         SIO   0(R3)
         BC    CCSTART,XDONE
         BC    CCSTORED,XSTORED
         BC    CCABSENT,XABSENT
         SVC   XBUSY
XABSENT  OI    BIOFLAGS,BIOABSNT
         B     XENDED
XSTORED  TM    CSW+CSWSTAT,BUSY   with a device end that was pending
         BO    XSIO
         MVC   BIOCSW+CSWSTAT(2),CSW+CSWSTAT
XENDED   L     R2,UABIO
         MVC   UABIO,BIOCHAIN
         $POST BIOECB
         L     R2,UABIO
         LTR   R2,R2
         BNZ   XSTART
XDONE    $LEAVE
         $END
*
* IOINT handles I/O interruptions. A BIO ends with device end or unit
* check; status from a unit with no BIO means that it has become ready.
* Uses: R2 the active BIO, R9 the unit
IOINT    $CSECT
         $INTRPT IOOLD,IONEW
         LA    R9,UCTS            as if that were a UCT's UNEXT
IFIND    L     R9,UNEXT
         LTR   R9,R9
         BZ    IDONE
         CLC   UHEXADD,IOOLD+PSWCODE
         BNE   IFIND
         L     R2,UABIO
         LTR   R2,R2
         BZ    IREADY
         OC    BIOCSW,CSW         channel end may come by itself
         TM    CSW+CSWSTAT,DEVEND+CHECK
         BZ    IDONE
         SR    R1,R1
         $CALL EXCP
         B     IDONE
IREADY   $POST UATTNECB
IDONE    $XCTL DISPAT
         $END
*
* ROUSE tells a unit's task that it has other work. A task that rests
* in a prepare or an enable cannot also wait on an ECB, so that command
* is halted: now, or as soon as it begins.
* In:   R1 the unit
ROUSE    $CSECT
         $ENTER
         LR    R9,R1
         OI    UFLAGS,UROUSED
         L     R2,UABIO
         LTR   R2,R2
         BZ    RDONE
         TM    BIOFLAGS,BIORESTS
         BZ    RDONE
         LH    R3,UHEXADD
         HIO   0(R3)
RDONE    $LEAVE
         $END
*
* DOIO carries out one command, waits for its end, and counts it for
* the operator's STAT.
* In:   R0 the length, R1 the data, R2 the command code with any of
*       IOCLOSER and IORESTS, R9 the unit
* Out:  R1 the bytes that were moved, or one of IOENDED to IOABSENT
* Uses: R2 the BIO, R4 the length
SAVEAREA DSECT
         ORG   WORK
DOBIO    DS    XL(BIOLEN)
DOLEN    EQU   *-SAVEAREA
DOIO     $CSECT
         $SAVREG DOLEN
         LR    R3,R2
         LR    R4,R0
         LA    R2,DOBIO
         ST    R9,BIOUCTAD
         STM   R0,R1,BIOCCWS+CCWLEN the second CCW serves as scratch
         MVC   BIOCCWS(4),BIOCCWS+CCWLEN+4
         ST    R0,BIOCCWS+CCWFLAGS
         STC   R3,BIOCCWS
         MVI   BIOCCWS+CCWFLAGS,SLI
         SRL   R3,8               the options, as a mask for TM
         EX    R3,ORESTS
         BZ    OPLAIN
         OI    BIOFLAGS,BIORESTS
OPLAIN   EX    R3,OCLOSES
         BZ    OGO
         OI    BIOCCWS+CCWFLAGS,CHAIN
         MVC   BIOCCWS+CCWLEN(8),CLOSER
OGO      BAL   R7,OWAIT
         TM    BIOFLAGS,BIORESTS
         BZ    OCOUNT
         NI    UFLAGS,255-UROUSED
         NI    BIOFLAGS,255-BIORESTS
         TM    BIOCSW+CSWSTAT,EXCEPTN
         LH    R1,=Y(IOENDED)
         BO    ODONE              being roused is not counted
OCOUNT   LH    R1,=Y(IOABSENT)
         TM    BIOFLAGS,BIOABSNT
         BO    ODONE
         LA    R3,UCOUNTS
         BAL   R7,OADD
         TM    BIOCSW+CSWSTAT,CHECK
         BO    OCHECK
         MVC   BIOCCWS+CCWCOUNT(2),BIOCSW+CSWCOUNT the residual count,
         XC    BIOCCWS+CCWFLAGS(2),BIOCCWS+CCWFLAGS made a word
         LR    R1,R4
         S     R1,BIOCCWS+CCWFLAGS
         TM    BIOCSW+CSWSTAT,EXCEPTN
         BZ    ODONE
         LA    R3,UEXCEPTS
         BAL   R7,OADD
         LH    R1,=Y(IOENDED)
         B     ODONE
* Unit check: fetch the sense byte, and count each bit that is set.
OCHECK   LA    R1,BIOSENSE
         ST    R1,BIOCCWS
         MVI   BIOCCWS,CMDSENSE
         MVC   BIOCCWS+CCWFLAGS(4),=AL1(SLI,0,0,1)
         BAL   R7,OWAIT
         LA    R3,USENSES
         LA    R4,SNSREJCT        the leftmost bit
OBIT     EX    R4,OSENSED
         BZ    ONEXT
         BAL   R7,OADD
ONEXT    LA    R3,4(,R3)
         SRA   R4,1
         BP    OBIT
         LH    R1,=Y(IOGONE)
         TM    BIOSENSE,SNSREJCT+SNSINTRV
         BNZ   ODONE
         LH    R1,=Y(IOSILENT)
         CLI   BIOSENSE,SNSTIME
         BE    ODONE
         LH    R1,=Y(IONOISE)
ODONE    $EXIT R1
* Runs the BIO R2 to its end, and returns by R7.
OWAIT    LR    R1,R2
         $CALL EXCP
         $WAIT BIOECB
         BR    R7
* Adds one to the counter at R3, and returns by R7.
OADD     L     R0,0(,R3)
         AL    R0,=F'1'
         ST    R0,0(,R3)
         BR    R7
ORESTS   TM    =AL1(IORESTS/256),0
OCLOSES  TM    =AL1(IOCLOSER/256),0
OSENSED  TM    BIOSENSE,0
* In transparent text the 2703 doubles each DLE, so the DLE ETB that
* ends the block must come from a write of its own.
CLOSER   CCW   CMDWRITE,DLEETB,SLI,2
DLEETB   DC    AL1(DLE,ETB)
         $END
*
* CPCMD gives CP a command for a unit, such as XFER 051 TO MV1.
* In:   R0 the 12 characters of its tail, R1 the 6 of its verb, R9 the
*       unit
* Out:  R1 0 if it was carried out, or else CP's code
CPCMD    $CSECT
         $ENTER
         LR    R2,R0
         MVC   VERB,0(R1)
         MVC   ADDRESS,UNAME
         MVC   TAIL,0(R2)
         LA    R2,VERB
         LA    R1,TAIL+L'TAIL-VERB
         $DIAG R2,R1,DIAGCMD      CP's answer replaces the length
         $LEAVE R1
VERB     DS    CL6
         DC    C' '
ADDRESS  DS    CL4
         DC    C' '
TAIL     DS    CL12
         $END
         END
