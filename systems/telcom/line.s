* The task of a line, and what its two procedures share. R9 is the line
* throughout, and R8 a path.
         COPY  TELCOM
         USING BLINE,R9
         USING PATH,R8
*
* LINE answers one call after another. The first frame tells which
* procedure the terminal follows.
* In:   R9 the line
LINE     $CSECT
         $TASK
         L     R2,=A(FRAMELEN+64) a string may overrun the text
         $GETMAIN (R2)
         ST    R1,LFRAME
         $DEVROUT DRCLOSE         only to learn if the unit is there
         CH    R1,=Y(IOABSENT)
         BNE   IDLE
ABSENT   NI    LSTATE,255-LSTARTED
IDLE     TM    LSTATE,LSTARTED
         BO    ANSWER
         $WAIT LECBSTRT
         B     IDLE
ANSWER   $DEVROUT DRINIT
         BNM   CALLED
         CH    R1,=Y(IOENDED)
         BE    IDLE               roused, perhaps by STOP
         $SAY  'THE LINE OF % IS NOT ATTACHED'
         B     ABSENT
CALLED   $TRACE
         XC    LCALL(LCALLLEN),LCALL
         BAL   R7,DRAIN           what was meant for the last caller
GREET    $CALL OVER
         BNZ   HANGUP
         SR    R0,R0              only listen
         LA    R2,TANSWER
         $CALL TALK
         BZ    HANGUP             HGONE is 0
         CH    R1,=Y(HENQ)
         BE    SINGLE
         CH    R1,=Y(HHELLO)
         BNE   GREET
         OI    LFLAGS,LMULTI
         $CALL MULTI
         B     HANGUP
SINGLE   $CALL ELEMEN
* The call is over. Drop the deck that was coming in, and give the
* files that were going out back to their readers.
HANGUP   IC    R3,LFLAGS          kept for WASON
         NI    LFLAGS,255-LSIGNED first, so that no new file starts
         $DEVROUT DRCLOSE
         LA    R0,KABORT
         $CALL HANDIN
         LA    R8,LPRINT
EACHPATH $CALL ABANDN
         L     R8,PLINK
         LTR   R8,R8
         BNZ   EACHPATH
         BAL   R7,DRAIN
         EX    R3,WASON
         BZ    IDLE
         $SAY  '% HAS SIGNED OFF'
         B     IDLE
* Drops the messages for the terminal's console, and returns by R7.
DRAIN    $GETLST LCONSOLE,WAIT=NO
         BZR   R7
         $DISCARD R1
         B     DRAIN
WASON    TM    =AL1(LSIGNED),0
         $END
*
* OVER tells if the call should end: the terminal has signed off, or
* the operator has stopped the line and no file is on its way.
* In:   R9 the line
* Out:  R1 1 if it should, or else 0
OVER     $CSECT
         LA    R1,1
         TM    LFLAGS,LBYE
         BO    VDONE
         TM    LSTATE,LSTARTED
         BO    VGOON
         LA    R1,LPRINT
VPATH    TM    PFLAGS-PATH(R1),PACTIVE
         BO    VGOON
         L     R1,PLINK-PATH(,R1)
         LTR   R1,R1
         BNZ   VPATH
         LA    R1,1
         NC    LDECK,LDECK        is a deck coming in?
         BZ    VDONE
VGOON    SR    R1,R1
VDONE    LTR   R1,R1
         BR    R14
         $END
*
* TALK writes a frame, and reads the answer. After more than PATIENCE
* mishaps in a row, the terminal counts as gone.
* In:   R0 the frame's length, or 0 to only read; R1 its address;
*       R2 TANSWER, TONLY or TBID; R9 the line
* Out:  R1 what was heard, HGONE to HRVI; after HTEXT, the text lies
*       from LFROM up to LTO
* Uses: R3 and R4 the frame's address and length
PATIENCE EQU   40
TALK     $CSECT
         $SAVREG
         LR    R3,R1
         LTR   R4,R0
         BZ    TLISTEN
         LA    R5,PATIENCE
TWRITE   LR    R0,R4
         LR    R1,R3
         $DEVROUT DRWRITE
         BNM   TWRITTEN
         CH    R1,=Y(IOENDED)     a write is refused while input waits
         BNE   TGONE
         BAL   R7,TREAD           what has come out of turn
         LTR   R1,R1
         BZ    TDONE
         CH    R1,=Y(HENQ)
         BNE   TSTALE
         CH    R2,=Y(TBID)
         BE    TDONE              both have bid at once
TSTALE   BCT   R5,TWRITE
TGONE    LA    R1,HGONE
         B     TDONE
TWRITTEN CH    R2,=Y(TONLY)
         BE    TDONE
TLISTEN  BAL   R7,TREAD
         LH    R5,LERRORS
         XC    LERRORS,LERRORS    unless this is another mishap
         CH    R1,=Y(HNAK)
         BE    TMISHAP
         CH    R1,=Y(HNOISE)
         BH    TDONE              not gone, silence or noise
TMISHAP  LA    R5,1(,R5)
         STH   R5,LERRORS
         CH    R5,=Y(PATIENCE)
         BH    TGONE
TDONE    $EXIT R1
*
* TREAD reads a frame, and tells what it is.
* In:   R7 the return
* Out:  R1 HGONE to HRVI
* Uses: R6 the frame's first character, R8 its last
TREAD    L     R6,LFRAME
         L     R0,=A(FRAMELEN)
         LR    R1,R6
         $DEVROUT DRREAD
         BP    TFRAME
         LCR   R1,R1              0 to 5, an index to TFAILED
         IC    R1,TFAILED(R1)
         CH    R1,=Y(HEOT)
         BNER  R7
         CLI   0(R6),DLE          DLE EOT ends the call
         BNER  R7
         LA    R1,HGONE
         BR    R7
TFRAME   LA    R8,0(R1,R6)
         BCTR  R8,0
         CH    R1,=H'2'
         BH    TTEXT
         LA    R1,TSHORT
TSEARCH  CLC   0(1,R1),0(R6)
         BNE   TOTHER
         CLC   1(1,R1),0(R8)
         BE    TKNOWN
TOTHER   LA    R1,TROWLEN(,R1)
         CLI   0(R1),0
         BNE   TSEARCH
TTEXT    LA    R1,HNOISE
         CLI   0(R8),ENQ          the block was given up
         BER   R7
         ST    R8,LTO
         NI    LFLAGS,255-LTRANSP
         CLI   0(R6),DLE
         BNE   TOPENER
         OI    LFLAGS,LTRANSP
* The text starts after STX, DLE STX, or SOH STX. Any other first
* character is passed over.
TOPENER  CLI   0(R6),STX
         LA    R6,1(,R6)          leaves the condition code as it is
         BE    TOPENED
         CLI   0(R6),STX
         BNE   TOPENED
         LA    R6,1(,R6)
TOPENED  ST    R6,LFROM
         LA    R1,HTEXT
         BR    R7
TKNOWN   IC    R1,2(,R1)
         N     R1,=F'255'
         BR    R7
* What a read of no bytes means, and then IOENDED to IOABSENT.
TFAILED  DC    AL1(HNOISE,HEOT,HSILENCE,HNOISE,HGONE,HGONE)
* The short frames: first character, last character, and meaning.
TROWLEN  EQU   3
TSHORT   DC    AL1(DLE,ACK0,HACK0,DLE,ACK1,HACK1,NAK,NAK,HNAK)
         DC    AL1(ENQ,ENQ,HENQ,SOH,ENQ,HHELLO,DLE,RVI,HRVI)
         DC    AL1(DLE,WACK,HWAIT,DLE,WABT,HWAIT,0)
         $END
*
* HANDIN has the text decompacted, if R0 is KDATA; or else the deck
* ended or aborted. It returns when the punch has done its part, so
* that an acknowledgement means that CP has the cards.
* In:   R0 KDATA, KEND or KABORT; R9 the line
SAVEAREA DSECT
         ORG   WORK
ITSELF   DS    A
HANDLEN  EQU   *-SAVEAREA
HANDIN   $CSECT
         $SAVREG HANDLEN
         SR    R1,R1
         CR    R0,R1              KDATA is 0
         BE    HBLOCK
         ST    R1,LDECK
         $CALL MAKEL
         $PUTLST LCARDS
         $SIGNAL KSYNC,LCARDS
         B     HSYNC
HBLOCK   ST    R9,ITSELF          DCMPCT finds the text by the line
         LA    R1,L'ITSELF
         LA    R2,ITSELF
         $CALL MAKEL
         $PUTLST LIN
HSYNC    $WAIT LECBSYNC
         $EXIT
         $END
*
* PEEK gives a path's next block, which stays in PNEXT until the caller
* clears that. Of a cancelled file only the end is left, and that only
* if some of it has been sent.
* In:   R8 the path
* Out:  R1 the block, or 0
         USING ELEMENT,R2
PEEK     $CSECT
         $SAVREG
KAGAIN   L     R2,PNEXT
         LTR   R2,R2
         BNZ   KHAVE
         CLI   POUT+LELCOUNT+1-LIST,0
         BE    KDONE
         $GETLST POUT             cannot wait: the list is not empty
         LR    R2,R1
         ST    R2,PNEXT
KHAVE    TM    PFLAGS,PCANCEL
         BZ    KDONE
         CLI   EKIND,KEND
         BNE   KDROP
         TM    PFLAGS,POPEN
         BO    KDONE
         $CALL FINISH             the terminal never knew of the file
KDROP    XC    PNEXT,PNEXT
         $DISCARD R2
         B     KAGAIN
KDONE    LR    R1,R2
         $EXIT R1
         $END
*
* FINISH tells the path's reader that the line is through with it.
* In:   R8 the path
FINISH   $CSECT
         $ENTER
         NI    PFLAGS,255-PACTIVE
         $POST PECB
         $LEAVE
         $END
*
* ALERT has the readers of a line look at its state again.
* In:   R1 the line
ALERT    $CSECT
         $ENTER
         LA    R8,LPRINT-BLINE(,R1)
RNEXT    $POST PECB
         L     R8,PLINK
         LTR   R8,R8
         BNZ   RNEXT
         $LEAVE
         $END
*
* ABANDN empties a path of the file that was on its way. PBROKEN makes
* the reader send the file's end at once, and all up to that is
* dropped.
* In:   R8 the path
ABANDN   $CSECT
         $SAVREG
         TM    PFLAGS,PACTIVE
         BZ    ADONE
         OI    PFLAGS,PBROKEN
         L     R2,PNEXT
         XC    PNEXT,PNEXT
         LTR   R2,R2
         BNZ   ADROP
ANEXT    TM    PFLAGS,PENDED
         BO    AEMPTY
         $GETLST POUT
         LR    R2,R1
ADROP    CLI   EKIND,KEND
         BNE   AFREE
         OI    PFLAGS,PENDED
AFREE    $DISCARD R2
         B     ANEXT
AEMPTY   $CALL FINISH
ADONE    $EXIT
         $END
         END
