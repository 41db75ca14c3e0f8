* RDR, the task of a virtual reader. It sends a file along the path
* that its first record names, and keeps the file until the terminal
* has acknowledged its end. A file whose path is taken goes back to CP,
* so that no destination ever ties up more than one reader.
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
         $MASK
         LNR   R1,R8
         $CALL ENQ
         BZ    OWNER
         $CP   HOLD,PCLASS
         $UNMASK
         B     NEXTFILE
OWNER    $UNMASK
*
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
         BM    SENT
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
SENT     $SIGNAL KEND,PIN
SETTLE   TM    PFLAGS,PACTIVE
         BZ    SETTLED
         $WAIT PECB
         B     SETTLE
SETTLED  TM    PFLAGS,PCANCEL
         BO    CANCEL
         TM    PFLAGS,PDONE
         BO    DONE
         $CP   REWIND
         $SAY  '? WILL START AGAIN',PNAME
         BAL   R6,READHEAD
         B     AWAIT
CANCEL   $CP   CLOSE,ASIDE
         $SAY  '? IS CANCELLED; THE FILE GOES TO OPERATOR',PNAME
         B     FOLLOWER
DONE     $CP   CLOSE
         $SAY  '? HAS RECEIVED A FILE',PNAME
*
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
* Readies a scan of the first record that has two characters or more.
* The condition is minus if there is none.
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
         END
