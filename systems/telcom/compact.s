* The compactor, which makes the readers' records into blocks.
         COPY  TELCOM
*
* COMPCT takes a record from each path in turn. It leaves a path alone
* until that has room for two blocks, and so never waits for one.
* Uses: R8 a path, R9 its line
         USING BLINE,R9
         USING PATH,R8
         USING ELEMENT,R7
SAVEAREA DSECT
         ORG   WORK
MADE     DS    XL160              the record, as it is to be sent
COMPLEN  EQU   *-SAVEAREA
COMPCT   $CSECT
         $TASK COMPLEN
REST     $WAIT COMPBELL
         L     R9,LINES
ALINE    LA    R8,LPRINT
APATH    BAL   R6,SERVE
         L     R8,PLINK
         LTR   R8,R8
         BNZ   APATH
         L     R9,LNEXT
         LTR   R9,R9
         BNZ   ALINE
         B     REST               taking a record has rung the bell
*
* SERVE takes one record of the path R8, if it can, and returns by R6.
* Uses: R3 the record's length, R7 its element
SERVE    CLI   PIN+LELCOUNT+1-LIST,0
         BER   R6
         CLI   POUT+LROOM+1-LIST,2
         BLR   R6
         $GETLST PIN
         LR    R7,R1
         LH    R3,ECOUNT
         SR    R4,R4              not 0 for a form feed
         CLI   EKIND,KDATA
         BNE   WHICH
         CH    R3,=H'1'
         BNE   WHICH
         CLI   ETEXT,FORMFEED
         BNE   WHICH
         TM    PRCB,PUNCHBIT
         BO    SERVED             a punch has no pages
         LA    R4,1
         SR    R3,R3
WHICH    TM    LFLAGS,LMULTI
         BZ    SINGLE
*
* Multileaving: as many records as a block will hold.
* A file starts with a request, and ends with a record that has no
* string. Each of those goes in a block of its own.
         LA    R2,MADE
         MVC   MADE(1),PRCB
         MVC   MADE+1(2),=AL1(SRCBNONE,SCBEOR)
         CLI   EKIND,KSTART
         BL    MDATA              KDATA
         BH    MCONTROL           KEND
         MVI   MADE,RCBASK
         MVC   MADE+1(1),PRCB     the SRCB names the stream
MCONTROL BAL   R5,FLUSH
         LA    R3,MADE+3
         B     BLOCK
MDATA    TM    PRCB,PUNCHBIT
         BO    MTEXT
         MVI   MADE+1,SRCBLINE
         LTR   R4,R4
         BZ    MTEXT
         MVI   MADE+1,SRCBPAGE
MTEXT    LA    R1,ETEXT
         LTR   R0,R3
         BP    MSQUEEZE
         LA    R1,=C' '           an empty record would end the file
         LA    R0,1
MSQUEEZE LA    R2,MADE+2          behind the RCB and the SRCB
         $CALL SQUEEZ
         LR    R3,R1
         LA    R2,MADE
         SR    R3,R2              now the compressed length
         L     R1,PFILLING
         LTR   R1,R1
         BZ    MFRESH
         LH    R4,ECOUNT-ELEMENT(,R1)
         AR    R4,R3
         CH    R4,=Y(RECORDS)
         BNH   MAPPEND
         BAL   R5,FLUSH
MFRESH   LA    R0,KDATA
         LA    R1,RECORDS
         $CALL MAKEL
         ST    R1,PFILLING
         LR    R4,R3              R4 is the block's length with it
MAPPEND  STH   R4,ECOUNT-ELEMENT(,R1)
         SR    R4,R3
         LA    R4,ETEXT-ELEMENT(R4,R1)
         BCTR  R3,0
         EX    R3,MOVEMADE
         B     SERVED
*
* Passes the block that is being filled to the line; returns by R5.
FLUSH    L     R1,PFILLING
         LTR   R1,R1
         BZR   R5
         XC    PFILLING,PFILLING
         $PUTLST POUT
         BR    R5
*
* The elementary procedure: a block for each record, with ESC and its
* selection; transparent if it holds a control character. A file opens
* by selecting the punch, if need be, and ends with an empty text.
* R5 runs along MADE.
SINGLE   MVC   MADE(3),=AL1(STX,ESC,SELPUNCH)
         LA    R5,MADE+3
         CLI   EKIND,KSTART
         BL    SDATA              KDATA
         BH    SEND               KEND
         TM    PRCB,PUNCHBIT
         BO    SCLOSE
         LA    R3,MADE            an empty block, which ELEMEN drops
         B     BLOCK
SEND     MVI   MADE+1,ETX
         LA    R3,MADE+2
         B     BLOCK
SDATA    TM    PRCB,PUNCHBIT
         BO    SCHECK
         IC    R0,=AL1(SELSPACE,SELPAGE)(R4)
         STC   R0,MADE+2
SCHECK   LTR   R1,R3
         BZ    SPLAIN
SBYTE    LA    R2,ETEXT-1(R1)
         CLI   0(R2),C' '         the control characters lie below it
         BL    STRANSP
         CLI   0(R2),PAD
         BE    STRANSP
         BCT   R1,SBYTE
         BAL   R2,SMOVE
SPLAIN   TM    PRCB,PUNCHBIT
         BZ    SCLOSE
         CH    R3,PWIDTH
         BE    SCLOSE
         MVI   0(R5),EM           ends a card that is not full
         LA    R5,1(,R5)
SCLOSE   MVI   0(R5),ETB
         LA    R3,1(,R5)
         B     BLOCK
STRANSP  MVC   MADE(4),=AL1(DLE,STX,ESC,SELSPACE)
         LA    R5,MADE+4
         TM    PRCB,PUNCHBIT
         BO    SCARD
         BAL   R2,SMOVE
         LR    R3,R5              DRLINE adds the DLE ETB
         B     BLOCK
SCARD    LA    R5,MADE+2          no ESC or EM: just all 80 columns
         MVI   0(R5),C' '
         MVC   1(CARDLEN-1,R5),0(R5)
         BAL   R2,SMOVE
         LA    R3,MADE+2+CARDLEN
*
* Puts MADE, up to R3, as a block of the record's kind.
BLOCK    LA    R2,MADE
         LR    R1,R3
         SR    R1,R2
         IC    R0,EKIND
         $CALL MAKEL
         $PUTLST POUT
         LR    R1,R9              the line may be resting in a prepare
         $CALL ROUSE
SERVED   $DISCARD R7
         BR    R6
*
* Appends the record's R3 bytes at R5, which moves on; returns by R2.
SMOVE    LR    R1,R3
         BCTR  R1,0
         EX    R1,MOVETEXT
         AR    R5,R3
         BR    R2
MOVETEXT MVC   0(0,R5),ETEXT
MOVEMADE MVC   0(0,R4),MADE
         $END
*
* SQUEEZ compresses a record into strings, each behind its SCB.
* In:   R0 the record's length, R1 its address, R2 where the strings go
* Out:  R1 the address after their SCBEOR
* Uses: R3 the length of the run at R1, R4 the record's end
SHORTEST EQU   3                  run that is worth an SCB
SQUEEZ   $CSECT
         $ENTER
         LR    R4,R0
         AR    R4,R1
         SR    R5,R5              the SCB of a plain string in hand
QNEXT    CR    R1,R4
         BNL   QEND
         LA    R3,1
QRUN     LA    R6,0(R3,R1)
         CR    R6,R4
         BNL   QMEASURE
         CLC   0(1,R6),0(R1)
         BNE   QMEASURE
         LA    R3,1(,R3)
         CH    R3,=Y(SCBRUNS)
         BL    QRUN
QMEASURE CH    R3,=Y(SHORTEST)
         BL    QPLAIN
         SR    R5,R5              a run ends the plain string
         STC   R3,0(,R2)
         OI    0(R2),SCBSTRNG
         CLI   0(R1),C' '
         BE    QPAST
         OI    0(R2),SCBCHAR
         MVC   1(1,R2),0(R1)
         LA    R2,1(,R2)
QPAST    LA    R2,1(,R2)
         AR    R1,R3
         B     QNEXT
QPLAIN   LTR   R5,R5
         BZ    QOPEN
         CLI   0(R5),SCBSTRNG+SCBPLAIN+SCBCOUNT is it full?
         BNE   QADD
QOPEN    LR    R5,R2
         MVI   0(R2),SCBSTRNG+SCBPLAIN
         LA    R2,1(,R2)
QADD     IC    R3,0(,R5)          one more in the SCB's count
         LA    R3,1(,R3)
         STC   R3,0(,R5)
         MVC   0(1,R2),0(R1)
         LA    R3,1
         B     QPAST
QEND     MVI   0(R2),SCBEOR
         LA    R1,1(,R2)
         $LEAVE R1
         $END
         END
