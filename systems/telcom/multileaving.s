* MULTI carries on a call by multileaving, from the terminal's SOH ENQ
* until it is over. The two sides take strict turns. Each answers with
* a block of its own, or with ACK0 if it has nothing to say; either
* acknowledges the other's block. blocks.lib has the form of a block.
* In:   R9 the line
* Uses: R4 the BCB that has come, or the element that is to go; R6 a
*       slot, R8 a path
*
* When a NAK is lost, the answer that follows may be an old one, and a
* block would be taken for received that was not. So after any mishap
* TELCOM sends its block again, whose BCB tells if it is a repeat. And
* it meets a NAK to its own NAK with another, not with an old answer.
         COPY  TELCOM
         USING BLINE,R9
         USING PATH,R8
MOSTNAKS EQU   3                  NAKs that are met with a NAK
MOSTBAD  EQU   5                  BCBs out of sequence, in a row
BRISK    EQU   30                 short pauses, before the long ones
HEADLEN  EQU   3                  the BCB and the FCS
SLOT     DSECT ,                  a block that may be wanted again
SFILE    DS    A                  the path whose file it ends, or 0
SCOUNT   DS    H                  of the frame, which starts here:
SOPENER  DS    XL2                DLE STX
SBCB     DS    X
SFCS     DS    XL2
SRECORDS DS    XL(RECORDS+1)      with RCBEOB; DRLINE adds DLE ETB
         DS    0F
SLOTLEN  EQU   *-SLOT
NSLOTS   EQU   4                  a power of 2
         USING SLOT,R6
SAVEAREA DSECT
         ORG   WORK
LAST     DS    2F                 length and address of the last answer
TURN     DS    A                  the path that was last looked at
FCS      DS    H                  the terminal's
IDLES    DS    H                  answers in a row with nothing to say
NAKS     DS    H                  NAKs in a row
BADBCBS  DS    H                  in a row
BCBIN    DS    X                  counts: of the block that is awaited,
BCBOUT   DS    X                  of the next that is to be made,
BCBDUE   DS    X                  and of the first not acknowledged
STATE    DS    X
SENT     EQU   X'80'              that one is the last answer
DOUBT    EQU   X'40'              a mishap has come since
QUIET    EQU   X'10'              a pause should come before an ACK0
REPORT   DS    XL9                the block that tells of a bad BCB
         DS    0F
SLOTS    DS    (NSLOTS)XL(SLOTLEN)
MULTILEN EQU   *-SAVEAREA
MULTI    $CSECT
         $SAVREG MULTILEN
         MVC   FCS,=AL1(FCSALL1,FCSALL2) until the terminal sends one
         LA    R8,LPRINT
         ST    R8,TURN
NOTHING  LA    R0,2
         LA    R1,=AL1(DLE,ACK0)
ANSWER   STM   R0,R1,LAST
REPEAT   XC    NAKS,NAKS
         LM    R0,R1,LAST
EXCHANGE LA    R2,TANSWER
         $CALL TALK
         B     *+4(R1)
         B     DONE               gone
         B     MISHAP             silence
         B     MISHAP             noise
         B     TEXT
         B     IDLE               ACK0
         B     MISHAP             ACK1
         B     REFUSED            NAK
         B     MISHAP             ENQ
         B     MISHAP             EOT
         B     MISHAP             WABT
         B     HELLO              SOH ENQ
MISHAP   OI    STATE,DOUBT
         MVC   NAKS,=H'1'
SENDNAK  LA    R0,1
         LA    R1,=AL1(NAK)
         B     EXCHANGE
* Some terminals repeat their own NAK, so this cannot go on for ever.
REFUSED  LH    R1,NAKS
         LTR   R1,R1
         BZ    REPEAT             it refuses a block or an ACK0
         CH    R1,=Y(MOSTNAKS)
         BH    REPEAT
         LA    R1,1(,R1)
         STH   R1,NAKS
         B     SENDNAK
HELLO    TM    LFLAGS,LSIGNED     once signed on, it has started anew
         BZ    NOTHING
DONE     $EXIT
*
IDLE     NI    FCS,255-WAITABIT   an ACK0 ends a wait-a-bit
         OI    STATE,QUIET
         BAL   R7,ACKED
         B     CHOOSE
*
* A block has come. Its count is the expected one, or one less if it is
* a repeat. Before the sign-on any count is taken.
TEXT     LM    R4,R5,LFROM        and LTO
         LA    R1,HEADLEN(,R4)
         CR    R1,R5
         BH    MISHAP
         ST    R1,LFROM
         MVC   FCS,1(R4)
         OI    STATE,QUIET
         TM    0(R4),BCBBYPAS
         BO    OBEY
         TM    0(R4),BCBRESET
         BZ    COUNTED
         MVN   BCBIN,0(R4)        the count is the low four bits
         B     OBEY
COUNTED  IC    R2,0(,R4)
         TM    LFLAGS,LSIGNED
         BZ    EXPECTED
         IC    R1,BCBIN
         SR    R1,R2
         N     R1,=A(BCBCOUNT)
         BZ    EXPECTED
         BCT   R1,BADBCB
         BAL   R7,ACKED           a repeat, whose records are dropped
         B     CHOOSE
EXPECTED LA    R2,1(,R2)
         N     R2,=A(BCBCOUNT)
         STC   R2,BCBIN
         XC    BADBCBS,BADBCBS
OBEY     L     R1,LFROM
         CLI   0(R1),RCBEOB       a dummy block has only its FCS
         BE    OBEYED
         NI    STATE,255-QUIET
         XC    IDLES,IDLES
         LA    R0,KDATA
         $CALL HANDIN
         TM    LFLAGS,LFAULT
         BO    DONE
         CLI   LREWIND,0          UNPACK sets it, at an RCBERROR
         BNE   REWIND
OBEYED   BAL   R7,ACKED
         B     CHOOSE
*
* The terminal has missed a block. If that is no longer at hand, ending
* the call has the file sent again from its start.
REWIND   IC    R2,LREWIND
         MVI   LREWIND,0
         N     R2,=A(BCBCOUNT)
         EX    R2,ISOUT
         BE    OBEYED             it expects the next: none is missing
         STC   R2,BCBDUE
         NI    STATE,255-SENT
         BAL   R5,FINDSLOT
         LA    R2,BCBNORM(,R2)
         EX    R2,ISSLOT
         BNE   DONE               the slot has been used again since
         B     CHOOSE
*
* A block is out of sequence. Tell the terminal the count that is due.
BADBCB   BAL   R7,ACKED
         LH    R1,BADBCBS
         LA    R1,1(,R1)
         STH   R1,BADBCBS
         CH    R1,=Y(MOSTBAD)
         BH    DONE
         MVC   REPORT,=AL1(DLE,STX,BCBNORM+BCBBYPAS,FCSALL1,FCSALL2,RCBX
               ERROR,BCBNORM,SCBEOR,RCBEOB)
         MVN   REPORT+2(1),0(R4)  the count that came,
         MVN   REPORT+6(1),BCBIN  and the one that was expected
         LA    R0,L'REPORT
         LA    R1,REPORT
         B     ANSWER
*
* A good answer acknowledges the last block, unless there is doubt.
* In:   R7 the return
ACKED    TM    STATE,SENT
         BZR   R7
         NI    STATE,255-SENT
         TM    STATE,DOUBT
         BOR   R7                 BCBDUE stays, so it is sent again
         IC    R2,BCBDUE
         BAL   R5,FINDSLOT
         LA    R2,1(,R2)
         STC   R2,BCBDUE
         NI    BCBDUE,BCBCOUNT
         L     R8,SFILE
         LTR   R8,R8
         BZR   R7
         XC    SFILE,SFILE
         OI    PFLAGS,PDONE
         $CALL FINISH
         BR    R7
*
* Gives in R6 the slot for the count R2, and returns by R5.
FINDSLOT LA    R6,NSLOTS-1
         NR    R6,R2
         MH    R6,=Y(SLOTLEN)
         LA    R6,SLOTS(R6)
         BR    R5
*
* Chooses the answer. In order of urgency: a block that has not been
* acknowledged, permission for a reader, a message, a block of a file.
CHOOSE   CLC   BCBDUE,BCBOUT
         BNE   UNSENT             the call may not end on a doubt
         $CALL OVER
         BNZ   FAREWELL
UNSENT   TM    FCS,WAITABIT
         BO    NOWORK
         IC    R2,BCBDUE
         BAL   R5,FINDSLOT
         CLC   BCBDUE,BCBOUT
         BNE   TRANSMIT
         CLI   LSTREAM,0          one punch serves one reader at a time
         BNE   MESSAGE
         LA    R1,LASKING
         LA    R2,L'LASKING
ASKER    CLI   0(R1),0
         BNE   ALLOW
         LA    R1,1(,R1)
         BCT   R2,ASKER
MESSAGE  TM    FCS+1,FCSCONS
         BZ    FILES
         CLI   LCONSOLE+LELCOUNT+1-LIST,0
         BE    FILES
         $GETLST LCONSOLE
         LR    R4,R1
         XC    SFILE,SFILE
         B     FILL
FILES    L     R3,TURN            the paths take turns, up to R3
         LR    R8,R3
NEXTPATH L     R8,PLINK
         LTR   R8,R8
         BNZ   APATH
         LA    R8,LPRINT
APATH    ST    R8,TURN
         $CALL PEEK
         BZ    PASS
         LR    R4,R1
         USING ELEMENT,R4
         CLI   EKIND,KSTART
         BE    STARTS             a request needs no permission
         TM    PFLAGS,PCANCEL+POPEN
         BO    TAKE               nor does a cancelled file's end
         TM    PFLAGS,PALLOWED
         BZ    PASS
         LH    R1,FCS
         LH    R0,PFCS
         NR    R1,R0
         BZ    PASS               this stream is suspended
         OI    PFLAGS,POPEN
         B     TAKE
PASS     CR    R8,R3
         BNE   NEXTPATH
*
* With nothing to say on either side, the pause grows to a second.
NOWORK   TM    STATE,QUIET
         BZ    NOTHING
         NI    STATE,255-QUIET
         LH    R1,IDLES
         CH    R1,=Y(BRISK)
         BNL   DOZE
         LA    R1,1(,R1)
         STH   R1,IDLES
         $PAUSE 1
         B     CHOOSE
DOZE     $PAUSE 10
         B     CHOOSE
FAREWELL LA    R0,2               acknowledge its last block
         LA    R1,=AL1(DLE,ACK0)
         LA    R2,TONLY
         $CALL TALK
         B     DONE
*
* Makes a block in the slot R6: ALLOW from the RCB at R1, the others
* from the element R4. R3 is the length of its records.
ALLOW    MVC   LSTREAM,0(R1)
         MVI   0(R1),0
         XC    SFILE,SFILE
         MVC   SRECORDS(3),=AL1(RCBALLOW,0,SCBEOR)
         MVC   SRECORDS+1(1),LSTREAM the SRCB names the reader
         LA    R3,3
         B     STAMP
STARTS   NI    PFLAGS,255-PALLOWED each file needs its own permission
TAKE     XC    PNEXT,PNEXT
         XC    SFILE,SFILE
         CLI   EKIND,KEND
         BNE   FILL
         OI    PFLAGS,PENDED
         ST    R8,SFILE           for ACKED, which tells the reader
FILL     LH    R3,ECOUNT
         SR    R1,R1
COPY     IC    R0,ETEXT(R1)       it may be too long for one MVC
         STC   R0,SRECORDS(R1)
         LA    R1,1(,R1)
         CR    R1,R3
         BL    COPY
         $DISCARD R4
STAMP    LA    R1,SRECORDS(R3)
         MVI   0(R1),RCBEOB
         LA    R3,SRECORDS+1-SOPENER(,R3)
         STH   R3,SCOUNT
         MVC   SOPENER(5),=AL1(DLE,STX,BCBNORM,FCSALL1,FCSALL2)
         MVN   SBCB,BCBOUT
         IC    R1,BCBOUT
         LA    R1,1(,R1)
         STC   R1,BCBOUT
         NI    BCBOUT,BCBCOUNT
TRANSMIT NI    STATE,255-DOUBT
         OI    STATE,SENT
         XC    IDLES,IDLES
         LH    R0,SCOUNT
         LA    R1,SOPENER
         B     ANSWER
ISOUT    CLI   BCBOUT,0
ISSLOT   CLI   SBCB,0
         $END
         END
