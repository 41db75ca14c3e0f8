* The decompactor, which makes the lines' blocks into cards. A block
* that makes no sense sets LFAULT, which ends the call.
         COPY  TELCOM
         USING BLINE,R9
*
* DCMPCT is one task for all lines. The text of each element of its
* list is the address of a line that has read a block.
* Uses: R9 that line
DCMPCT   $CSECT
         $TASK
BLOCK    $GETLST LIN
         L     R9,ETEXT-ELEMENT(,R1)
         $DISCARD R1
         TM    LFLAGS,LMULTI
         BZ    SINGLE
         $CALL UNPACK
         B     SYNC
SINGLE   $CALL DEBLOK
SYNC     $SIGNAL KSYNC,LCARDS     PCH then lets the line answer
         B     BLOCK
         $END
*
* UNPACK obeys the records of a multileaving block.
* In:   R9 the line, with the records from LFROM up to LTO
* Uses: R2 an SCB, R3 the end of the text in RECORD; R4 runs along the
*       block, up to R5
SAVEAREA DSECT
         ORG   WORK
RCB      DS    X
SRCB     DS    X
COMMAND  DS    0CL80
RECORD   DS    CL256,CL64         with room for one string too many
UNPACKLN EQU   *-SAVEAREA
UNPACK   $CSECT
         $SAVREG UNPACKLN
         LM    R4,R5,LFROM
UNEXT2   CR    R4,R5
         BNL   UDONE
         CLI   0(R4),RCBEOB
         BE    UDONE
         MVC   RCB(2),0(R4)       and the SRCB
         LA    R4,2(,R4)
         CR    R4,R5
         BH    UFAULT
         CLI   RCB,RCBSIGN
         BE    USIGN
         TM    LFLAGS,LSIGNED
         BZ    UFAULT
         MVI   RECORD,C' '        a short command is padded
         MVC   RECORD+1(L'COMMAND-1),RECORD
         LA    R3,RECORD
         LR    R6,R4
USTRING  CR    R4,R5
         BNL   UFAULT
         LA    R1,RECORD+L'RECORD
         CR    R3,R1
         BH    UFAULT
         LR    R2,R4
         LA    R4,1(,R4)
         TM    0(R2),SCBSTRNG
         BZ    UWHOLE
         IC    R1,0(,R2)
         TM    0(R2),SCBPLAIN
         BZ    URUN
         N     R1,=A(SCBCOUNT)
         EX    R1,UMOVE           moves one byte too many,
         AR    R4,R1
         AR    R3,R1
         MVI   0(R3),C' '         which is blanked here
         B     USTRING
URUN     N     R1,=A(SCBRUNS)
         MVI   0(R3),C' '
         TM    0(R2),SCBCHAR
         BZ    USPREAD
         MVC   0(1,R3),0(R4)
         LA    R4,1(,R4)
USPREAD  EX    R1,UREPEAT         makes two bytes too many
         AR    R3,R1
         MVC   0(2,R3),=C'  '
         B     USTRING
*
* R2 is the SCB that has ended the record, and R6 its first.
UWHOLE   TM    RCB,RCBTYPE
         BZ    UCONTROL
         IC    R1,RCB
         N     R1,=A(RCBTYPE)
         CH    R1,=Y(TYPECMD)
         BE    UCONSOLE
         CH    R1,=Y(TYPECARD)
         BNE   UFAULT
         CLI   LSTREAM,0
         BNE   UOPEN
         MVC   LSTREAM,RCB        a reader that has not asked first
UOPEN    CLC   LSTREAM,RCB
         BNE   UFAULT             two decks would be mixed
         CLI   0(R2),SCBEOR
         BNE   UABORT             later stations give a file up so
         CR    R2,R6
         BE    UEOF               it has no string
         LA    R1,RECORD
         LR    R0,R3
         SR    R0,R1
         $CALL CARD
         B     UNEXT2
UEOF     LA    R0,KEND
         B     UCLOSE
UABORT   LA    R0,KABORT
UCLOSE   SR    R1,R1
         ST    R1,LDECK
         STC   R1,LSTREAM         another reader may have its turn
         $CALL MAKEL
         $PUTLST LCARDS
         B     UNEXT2
*
UCONSOLE CLC   COMMAND(10),=C'/*SIGNOFF '
         BE    UBYE
         $SAY  '% SAYS: ?',COMMAND
         B     UNEXT2
UCONTROL CLI   RCB,RCBERROR
         BE    UMISSED
         CLI   RCB,RCBASK
         BE    UASKS
         CLI   RCB,RCBALLOW
         BNE   UNEXT2             other control records are ignored
         LA    R1,LPRINT
UPATH    CLC   SRCB,PRCB-PATH(R1)
         BE    UALLOWS
         L     R1,PLINK-PATH(,R1)
         LTR   R1,R1
         BNZ   UPATH
         B     UNEXT2
UALLOWS  OI    PFLAGS-PATH(R1),PALLOWED
         B     UNEXT2
UMISSED  MVC   LREWIND,SRCB
         OI    LREWIND,BCBNORM    so that a count of 0 is not 0
         B     UNEXT2
UASKS    IC    R1,SRCB            MULTI answers when the punch is free
         LR    R2,R1
         SRL   R2,4
         N     R2,=A(RCBSTRM/16)  the reader's number
         STC   R1,LASKING(R2)
         CLC   LSTREAM,SRCB       a reader that has started afresh
         BE    UABORT
         B     UNEXT2
*
* The sign-on card is not compacted, and is alone in its block.
USIGN    CLI   SRCB,SRCBOFF
         BE    UBYE
         TM    LFLAGS,LSIGNED
         BO    UDONE              a repeat
         LR    R1,R4
         LR    R0,R5
         SR    R0,R4
         $CALL SIGNON
         B     UDONE
UBYE     OI    LFLAGS,LBYE
         B     UDONE
UFAULT   OI    LFLAGS,LFAULT
         $SAY  '% HAS SENT A RECORD THAT MAKES NO SENSE'
UDONE    $EXIT
UMOVE    MVC   0(0,R3),0(R4)
UREPEAT  MVC   1(0,R3),0(R3)
         $END
*
* DEBLOK takes the cards of an elementary block. Transparent ones have
* 80 columns. The others may end sooner, with EM, ITB or a 3780's IRS.
* In:   R9 the line, with the text from LFROM up to LTO
* Uses: R4 runs along the text, up to R5
IGSCOUNT EQU   X'3F'              the byte after IGS is X'40' plus this
SAVEAREA DSECT
         ORG   WORK
COLUMNS  DS    CL80,CL64          with room for one run of blanks
DEBLOKLN EQU   *-SAVEAREA
DEBLOK   $CSECT
         $SAVREG DEBLOKLN
         LM    R4,R5,LFROM
         TM    LFLAGS,LTRANSP
         BZ    DFRESH
DWHOLE   LR    R0,R5
         SR    R0,R4
         BNP   DDONE
         CH    R0,=Y(CARDLEN)
         BNH   DCARD
         LA    R0,CARDLEN
DCARD    LR    R1,R4
         $CALL CARD
         AR    R4,R0
         CLC   0(3,R4),=AL1(ITB,DLE,STX) may stand between two cards
         BNE   DWHOLE
         LA    R4,3(,R4)
         B     DWHOLE
DFRESH   SR    R3,R3              columns so far
         SR    R6,R6              not 0 just after a card that EM ended
DNEXT    CR    R4,R5
         BNL   DLAST
         LR    R2,R4
         LA    R4,1(,R4)
         CLI   0(R2),STX
         BE    DNEXT              it may open each record
         CLI   0(R2),ITB
         BE    DBREAK
         CLI   0(R2),IRS
         BE    DBREAK
         CLI   0(R2),NL
         BE    DBREAK
         LA    R6,1
         CLI   0(R2),EM
         BE    DPUNCH
         SR    R6,R6
         CH    R3,=Y(CARDLEN)
         BL    DCOLUMN
         BAL   R7,DGIVE           a full card needs no ending
DCOLUMN  LA    R1,COLUMNS(R3)
         CLI   0(R2),IGS
         BE    DBLANKS
         MVC   0(1,R1),0(R2)
         LA    R3,1(,R3)
         B     DNEXT
DBLANKS  MVI   0(R1),C' '
         MVC   1(IGSCOUNT,R1),0(R1)
         IC    R1,0(,R4)
         N     R1,=A(IGSCOUNT)
         AR    R3,R1
         LA    R4,1(,R4)
         B     DNEXT
DBREAK   LTR   R6,R6              after EM it makes no second card
         LA    R6,0               leaves the condition code as it is
         BNZ   DNEXT
DPUNCH   BAL   R7,DGIVE
         B     DNEXT
DLAST    LTR   R3,R3
         BZ    DDONE
         BAL   R7,DGIVE
DDONE    $EXIT
* Passes on the R3 columns that have been gathered; returns by R7.
DGIVE    LR    R0,R3
         LA    R1,COLUMNS
         $CALL CARD
         SR    R3,R3
         BR    R7
         $END
*
* CARD passes a card to the line's punch, without its trailing blanks.
* What lies beyond column 80 makes another card. A call's first card
* goes to SIGNON instead.
* In:   R0 the length, R1 the text, R9 the line
* Uses: R2 and R3 the address and the length of what is left
CARD     $CSECT
         $SAVREG
         TM    LFLAGS,LFAULT
         BO    CDONE
         TM    LFLAGS,LSIGNED
         BO    CSIGNED
         $CALL SIGNON
         B     CDONE
CSIGNED  LR    R2,R1
         LTR   R3,R0
         BZ    CBLANK
CTRIM    LA    R4,0(R3,R2)
         BCTR  R4,0
         CLI   0(R4),C' '
         BNE   CFOLD
         BCT   R3,CTRIM
CBLANK   LA    R2,=C' '           a CCW's count cannot be 0
         LA    R3,1
CFOLD    LA    R4,CARDLEN
         CR    R4,R3
         BNH   CPIECE
         LR    R4,R3
CPIECE   LA    R0,KDATA
         LR    R1,R4
         $CALL MAKEL
         $PUTLST LCARDS
         L     R1,LDECK
         LA    R1,1(,R1)
         ST    R1,LDECK
         AR    R2,R4
         SR    R3,R4
         BP    CFOLD
CDONE    $EXIT
         $END
*
* SIGNON checks a terminal's first card. SIGNON or /*SIGNON must be
* among its first three words, and the next word is the name.
* In:   R0 the length, R1 the text, R9 the line
* Out:  LSIGNED or LFAULT is set in LFLAGS
SAVEAREA DSECT
         ORG   WORK
WORDS    DS    XL(SCANLEN)
         ORG   WORDS
REMOTE   DS    CL12               the scan's SWORD
         ORG   WORDS+SCANLEN
SIGNLEN  EQU   *-SAVEAREA
SIGNON   $CSECT
         $SAVREG SIGNLEN
         CH    R0,=Y(CARDLEN)
         BNH   SSCAN
         LA    R0,CARDLEN
SSCAN    $SCAN WORDS
         LA    R2,3
SWORDS   $WORD WORDS
         CLC   WORDS(9),=C'/*SIGNON '
         BE    SNAME
         CLC   WORDS(7),=C'SIGNON '
         BE    SNAME
         BCT   R2,SWORDS
         $SAY  '% HAS NOT BEGUN WITH A SIGNON CARD'
         B     SREFUSE
SNAME    $WORD WORDS
         CLI   LWANTED,C' '       blank unless START gave a name
         BE    SACCEPT
         CLC   LWANTED,REMOTE
         BE    SACCEPT
         $SAY  '% IS REFUSED AS ?',REMOTE
SREFUSE  OI    LFLAGS,LFAULT
         B     SDONE
SACCEPT  $SAY  '% HAS SIGNED ON AS ?',REMOTE
         OI    LFLAGS,LSIGNED
         LR    R1,R9              files may be waiting for it
         $CALL ALERT
SDONE    $EXIT
         $END
         END
