* RDR, the task of a virtual reader. It sends a file along the path
* that its first record names, and keeps the file until the terminal
* has acknowledged its end. A file whose path is taken goes back to CP,
* so that no destination ever ties up more than one reader.
* In:   R9 the reader
* Uses: R8 the file's path, R7 its line
         COPY  TELCOM
         USING PATH,R8
         USING BLINE,R7
SAVEAREA DSECT
         ORG   WORK
HEADER   DS    XL(SCANLEN)
RECORD   DS    CL132
RDRLEN   EQU   *-SAVEAREA
RDR      $CSECT
         $TASK RDRLEN
NEXTFILE BAL   R6,READHEAD
         BM    ORPHAN
         LA    R1,HEADER
         $CALL FINDP
         BZ    ORPHAN
         LR    R8,R1
         L     R7,PLINE
* Masked, lest the path's owner look for held files, and leave, between
* the refusal and the HOLD.
         $MASK
         LNR   R1,R8              negative: do not wait for it
         $CALL ENQ
         BZ    OWNER
         $CP   HOLD,PCLASS
         $UNMASK
         B     NEXTFILE
OWNER    $UNMASK
         CLI   PINUSE,0
         BNE   AWAIT
         $CALL ENLIST
*
* Wait for the terminal to sign on. Masked, so that a call cannot end
* between the test of LSIGNED and the setting of PACTIVE.
AWAIT    $MASK
         TM    PFLAGS,PCANCEL
         BO    AWAITED
         MVI   PFLAGS,0
         TM    LSTATE,LSTARTED
         BZ    AWAITED
         TM    LFLAGS,LSIGNED
         BZ    AWAITED
         MVI   PFLAGS,PACTIVE
AWAITED  IC    R2,PFLAGS
         $UNMASK
         EX    R2,ISACTIVE
         BNZ   SEND
         TM    PFLAGS,PCANCEL
         BO    CANCEL
         $WAIT PECB
         B     AWAIT
*
SEND     $TRACE
         $SIGNAL KSTART,PIN
READ     TM    PFLAGS,PBROKEN+PCANCEL
         BNZ   SENT
         LA    R0,L'RECORD
         LA    R1,RECORD
         $DEVROUT DRREAD
         BM    SENT               the end of the file
         LA    R2,RECORD
         LR    R3,R1
FOLD     LH    R4,PWIDTH          a long record goes on in another
         CR    R4,R3
         BNH   PIECE
         LR    R4,R3
PIECE    LA    R0,KDATA
         LR    R1,R4
         $CALL MAKEL
         $PUTLST PIN
         AR    R2,R4
         SR    R3,R4
         BP    FOLD
         B     READ
SENT     $SIGNAL KEND,PIN         always: ABANDN and PEEK look for it
SETTLE   TM    PFLAGS,PACTIVE     until the line calls FINISH
         BZ    SETTLED
         $WAIT PECB
         B     SETTLE
SETTLED  TM    PFLAGS,PCANCEL
         BO    CANCEL
         TM    PFLAGS,PDONE
         BO    DONE
         $CP   REWIND             the call has broken
         $SAY  '? WILL START AGAIN',PNAME
         BAL   R6,READHEAD
         B     AWAIT
CANCEL   $CP   CLOSE,ASIDE
         $SAY  '? IS CANCELLED; THE FILE GOES TO OPERATOR',PNAME
         B     FOLLOWER
DONE     $CP   CLOSE              only now does CP delete the file
         $SAY  '? HAS RECEIVED A FILE',PNAME
*
* Keep the path if CP holds another file for it, so that they go in
* order. Masked, for the same reason as at the HOLD.
FOLLOWER $MASK
         MVI   PFLAGS,0
         $CP   READY,PCLASS
         BZ    ANOTHER
         LR    R1,R8
         $CALL DEQ
         $UNMASK
         B     NEXTFILE
ANOTHER  $UNMASK
         BAL   R6,READHEAD
         B     AWAIT
*
ORPHAN   $CP   CLOSE,ASIDE
         $SAY  'A FILE NAMES NO TERMINAL, AND GOES TO OPERATOR'
         B     NEXTFILE
*
* READHEAD readies a scan of the first record that has two characters
* or more, and so passes over blank lines and form feeds.
* In:   R6 the return
* Out:  the condition is minus if there is no such record
READHEAD LA    R0,L'RECORD
         LA    R1,RECORD
         $DEVROUT DRREAD
         BMR   R6
         CH    R1,=H'2'
         BL    READHEAD
         LR    R0,R1
         LA    R1,RECORD
         $SCAN HEADER
         BR    R6
ISACTIVE TM    =AL1(PACTIVE),0
ASIDE    DC    CL12'TO OPERATOR'
         $END
*
* ENLIST puts a further printer's or punch's path in use. It starts one
* more reader, so that one is still free for new files.
* In:   R7 the line, R8 the path, R9 the caller's reader
* Uses: R5 the new TCB, R6 the new UCT
         USING UCT,R6
SAVEAREA DSECT
         ORG   WORK
DIGITS   DS    CL8
ENLISTLN EQU   *-SAVEAREA
ENLIST   $CSECT
         $SAVREG ENLISTLN
         $GETMAIN UCTLEN
         LR    R6,R1
         MVC   UDEVRTAD,UDEVRTAD-UCT(R9)
         $GETMAIN TCBLEN
         LR    R5,R1
         STM   R0,R15,TREGS-TCB(R5) for R10 and R12
         ST    R6,TREGS+4*R9-TCB(,R5)
         ST    R5,TREGS+4*R13-TCB(,R5)
         $LOCATE R2,RDR
         ST    R2,TREGS+4*R15-TCB(,R5)
         ST    R2,TPSW+PSWADDR-TCB(,R5)
         MVI   TPSW-TCB(R5),ALLOPEN
         MVI   TSTATUS-TCB(R5),TREADY
* Other tasks and the handlers walk these three chains.
         $MASK
         LH    R2,SPARERDR
         STH   R2,UHEXADD
         LR    R0,R2
         LA    R1,DIGITS
         $CALL HEX
         MVC   UNAME,DIGITS+4
         LA    R2,1(,R2)
         STH   R2,SPARERDR
         MVC   UNEXT,UNEXT-UCT(R9)
         ST    R6,UNEXT-UCT(,R9)
         MVC   TNEXT-TCB(4,R5),TNEXT
         ST    R5,TNEXT
         MVC   PLINK,LPUNCH+PLINK-PATH
         ST    R8,LPUNCH+PLINK-PATH
         MVI   PINUSE,1
         $UNMASK
         $EXIT
         $END
         END
