* The tasks of the virtual punches and of the printer.
         COPY  TELCOM
*
* PCH punches the decks of one line, each for the machine that its ID
* card names. One that names none goes to the operator, whole.
* In:   R9 the punch
* Uses: R6 the punch, R7 its line, R8 an element of LCARDS
         USING ELEMENT,R8
         USING BLINE,R7
SAVEAREA DSECT
         ORG   WORK
FIRST    DS    XL(SCANLEN)        a scan of the deck's first card
TAIL     DS    0CL12              of XFER: TO and the machine
         DS    CL3
MACHINE  DS    CL9
OPEN     DS    X                  not 0 within a deck
PCHLEN   EQU   *-SAVEAREA
PCH      $CSECT
         $TASK PCHLEN
         LR    R6,R9              R9 is by turns the punch and its line
         L     R7,UEXT-UCT(,R6)
TAKE     $GETLST LCARDS
         LR    R8,R1
         LR    R9,R6
         SR    R1,R1
         IC    R1,EKIND
         B     *+4(R1)
         B     ACARD              KDATA
         B     DISCARD            KSTART
         B     THEEND             KEND
         B     ABORT              KABORT
         $POST LECBSYNC           KSYNC
DISCARD  $DISCARD R8
         B     TAKE
*
ACARD    CLI   OPEN,0
         BNE   PUNCH
         LH    R0,ECOUNT
         LA    R1,ETEXT
         $SCAN FIRST
         $WORD FIRST
         CLC   FIRST(10),=C'/*SIGNOFF '
         BE    SIGNOFF
         MVI   OPEN,1
         CLC   FIRST(3),=C'ID '
         BNE   ASTRAY
         $WORD FIRST
         MVC   TAIL(3),=C'TO '
         MVC   MACHINE,FIRST
         $CP   XFER,TAIL
         BZ    DISCARD            the ID card itself is not punched
         LR    R9,R7
         $SAY  '%: THERE IS NO MACHINE ?',MACHINE,TO=BOTH
         B     ASIDE
ASTRAY   LR    R9,R7
         $SAY  '%: THE FIRST CARD IS NOT ID AND A MACHINE',TO=BOTH
ASIDE    LR    R9,R6
         MVC   MACHINE,=CL9'OPERATOR'
         $CP   XFER,=CL12'OFF'    files then go to the operator
PUNCH    LH    R0,ECOUNT
         LA    R1,ETEXT
         $DEVROUT DRWRITE
         BNM   DISCARD
         OI    LFLAGS,LFAULT      so the block is not acknowledged
         B     DISCARD
SIGNOFF  OI    LFLAGS,LBYE
         B     DISCARD
*
THEEND   CLI   OPEN,0
         BE    DISCARD
         $TRACE
         TM    LFLAGS,LFAULT
         BO    ABORT
         $DEVROUT DRCLOSE
         BZ    CLOSED
         OI    LFLAGS,LFAULT
ABORT    CLI   OPEN,0
         BE    DISCARD
         MVI   OPEN,0
         $CP   PURGE
         LR    R9,R7
         $SAY  '%: AN UNFINISHED DECK FOR ? IS DROPPED',MACHINE,TO=BOTH
         B     DISCARD
CLOSED   MVI   OPEN,0
         LR    R9,R7
         $SAY  '%: A DECK HAS GONE TO ?',MACHINE,TO=BOTH
         B     DISCARD
         $END
*
* PRT prints all of storage, for each element of its list.
* In:   R9 the printer
* Uses: R3 the address that is printed next
SAVEAREA DSECT
         ORG   WORK
TEXT     DS    CL80
PRTLEN   EQU   *-SAVEAREA
PRT      $CSECT
         $TASK PRTLEN
REQUEST  $GETLST PRTLIST
         $DISCARD R1
         SR    R3,R3
         LA    R2,TEXT
ROW      LA    R0,ROWWORDS
         LR    R1,R3
         $CALL DUMPLN
         LR    R0,R1
         LR    R1,R2
         $DEVROUT DRWRITE
         BM    FAILED
         LA    R3,4*ROWWORDS(,R3)
         C     R3,STORSIZE
         BL    ROW
         $DEVROUT DRCLOSE
         BNZ   FAILED
         $SAY  'THE DUMP HAS GONE TO OPERATOR'
         B     REQUEST
FAILED   $CP   PURGE
         $SAY  'THE DUMP COULD NOT BE PRINTED'
         B     REQUEST
         $END
         END
