* The supervisor of input and output.
         COPY  TELCOM
         USING UCT,R9
         USING BIO,R2
*
* EXCP starts the BIO at R1, or queues it behind the unit's others. Its
* ECB is posted at the end. IOINT calls with R1 zero and the unit in
* R9, when the active BIO has ended.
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
         BNE   XDONE
XSTART   TM    BIOFLAGS,BIORESTS
         BZ    XSIO
         TM    UFLAGS,UROUSED
         BZ    XSIO
         MVI   BIOCSW+4,EXCEPTN
         B     XENDED
XSIO     ST    R2,CAW
         LH    R3,UHEXADD
         SIO   0(R3)
         BC    8,XDONE
         BC    4,XSTORED
         BC    1,XABSENT
         SVC   XBUSY
XABSENT  OI    BIOFLAGS,BIOABSNT
         B     XENDED
XSTORED  TM    CSW+4,BUSY         with a device end that was pending
         BO    XSIO
         MVC   BIOCSW+4(2),CSW+4
XENDED   L     R2,UABIO
         MVC   UABIO,BIOCHAIN
         $POST BIOECB
         L     R2,UABIO
         LTR   R2,R2
         BNZ   XSTART
XDONE    $LEAVE
         $END
*
IOINT    $CSECT
         $INTRPT IOOLD,IONEW
         LA    R9,UCTS
IFIND    L     R9,UNEXT
         LTR   R9,R9
         BZ    IDONE
         CLC   UHEXADD,IOOLD+2
         BNE   IFIND
         L     R2,UABIO
         LTR   R2,R2
         BZ    IREADY
         OC    BIOCSW,CSW
         TM    CSW+4,DEVEND+CHECK
         BZ    IDONE
         SR    R1,R1
         $CALL EXCP
         B     IDONE
IREADY   $POST UATTNECB
IDONE    $XCTL DISPAT
         $END
*
* ROUSE ends the rest of the unit R1, whose task has other work: now,
* or as soon as it begins.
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
* DOIO gives the unit R9 the command R2, for the R0 bytes at R1, and
* waits. It keeps the statistics, and answers as a device routine does.
SAVEAREA DSECT
         ORG   WORK
DOBIO    DS    XL(BIOLEN)
DOLEN    EQU   *-SAVEAREA
SENSE    EQU   X'04'
SLI      EQU   X'20'
CHAIN    EQU   X'40'
DOIO     $CSECT
         $SAVREG DOLEN
         LR    R3,R2
         LR    R4,R0
         LA    R2,DOBIO
         ST    R9,BIOUCTAD
         STM   R0,R1,BIOCCWS+8
         MVC   BIOCCWS(4),BIOCCWS+12
         ST    R0,BIOCCWS+4
         STC   R3,BIOCCWS
         MVI   BIOCCWS+4,SLI
         SRL   R3,8
         EX    R3,ORESTS
         BZ    OPLAIN
         OI    BIOFLAGS,BIORESTS
OPLAIN   EX    R3,OCLOSES
         BZ    OGO
         OI    BIOCCWS+4,CHAIN
         MVC   BIOCCWS+8(8),CLOSER
OGO      BAL   R7,OWAIT
         TM    BIOFLAGS,BIORESTS
         BZ    OCOUNT
         NI    UFLAGS,255-UROUSED
         NI    BIOFLAGS,255-BIORESTS
         TM    BIOCSW+4,EXCEPTN
         LH    R1,=Y(IOENDED)
         BO    ODONE
OCOUNT   LH    R1,=Y(IOABSENT)
         TM    BIOFLAGS,BIOABSNT
         BO    ODONE
         LA    R3,UCOUNTS
         BAL   R7,OADD
         TM    BIOCSW+4,CHECK
         BO    OCHECK
         MVC   BIOCCWS+6(2),BIOCSW+6
         XC    BIOCCWS+4(2),BIOCCWS+4
         LR    R1,R4
         S     R1,BIOCCWS+4
         TM    BIOCSW+4,EXCEPTN
         BZ    ODONE
         LA    R3,UEXCEPTS
         BAL   R7,OADD
         LH    R1,=Y(IOENDED)
         B     ODONE
OCHECK   LA    R1,BIOSENSE
         ST    R1,BIOCCWS
         MVI   BIOCCWS,SENSE
         MVC   BIOCCWS+4(4),=AL1(SLI,0,0,1)
         BAL   R7,OWAIT
         LA    R3,USENSES
         LA    R4,X'80'
OBIT     EX    R4,OSENSED
         BZ    ONEXT
         BAL   R7,OADD
ONEXT    LA    R3,4(,R3)
         SRA   R4,1
         BP    OBIT
         LH    R1,=Y(IOGONE)
         TM    BIOSENSE,X'C0'
         BNZ   ODONE
         LH    R1,=Y(IOSILENT)
         CLI   BIOSENSE,X'01'
         BE    ODONE
         LH    R1,=Y(IONOISE)
ODONE    $EXIT R1
OWAIT    LR    R1,R2
         $CALL EXCP
         $WAIT BIOECB
         BR    R7
OADD     L     R0,0(,R3)
         AL    R0,=F'1'
         ST    R0,0(,R3)
         BR    R7
ORESTS   TM    =AL1(IORESTS/256),0
OCLOSES  TM    =AL1(IOCLOSER/256),0
OSENSED  TM    BIOSENSE,0
CLOSER   CCW   X'01',DLEETB,SLI,2
DLEETB   DC    AL1(DLE,ETB)
         $END
*
* CPCMD gives CP the verb at R1 for the unit R9, with the 12 characters
* at R0 behind. R1 is 0 if it was carried out.
CPCMD    $CSECT
         $ENTER
         LR    R2,R0
         MVC   VERB,0(R1)
         MVC   ADDRESS,UNAME
         MVC   TAIL,0(R2)
         LA    R2,VERB
         LA    R1,TAIL+L'TAIL-VERB
         DC    X'83',AL1(16*R2+R1),X'0008' DIAGNOSE
         $LEAVE R1
VERB     DS    CL6
         DC    C' '
ADDRESS  DS    CL4
         DC    C' '
TAIL     DS    CL12
         $END
         END
