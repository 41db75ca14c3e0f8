* Words, names and numbers, and the messages that are made of them.
         COPY  TELCOM
*
* WORD takes the next word of a scan into SWORD, in capitals.
* In:   R1 the scan
* Out:  R1 the word's whole length, even if SWORD is shorter; 0 for
*       none
* Uses: R2 the scan; R3 runs along the text, up to R4
CAPITAL  EQU   X'40'              the bit that makes a letter one
         USING SCAN,R2
WORD     $CSECT
         $ENTER
         LR    R2,R1
         MVC   SWORD,=CL12' '
         LM    R3,R4,SCURSOR      and SLIMIT
         SR    R1,R1
WNEXT    CR    R3,R4
         BNL   WDONE
         CLI   0(R3),C' '
         BNE   WLETTER
         LTR   R1,R1
         BP    WDONE
         B     WPASS
WLETTER  CH    R1,=Y(L'SWORD)
         BNL   WCOUNT
         LA    R5,SWORD(R1)
         MVC   0(1,R5),0(R3)
         CLI   0(R5),C'a'
         BL    WCOUNT
         OI    0(R5),CAPITAL
WCOUNT   LA    R1,1(,R1)
WPASS    LA    R3,1(,R3)
         B     WNEXT
WDONE    ST    R3,SCURSOR
         $LEAVE R1
         $END
*
* FINDL finds the line that a scan's next word names, by any of its
* three names.
* In:   R1 the scan
* Out:  R1 the line, or 0
         USING BLINE,R9
FINDL    $CSECT
         $ENTER
         LR    R2,R1
         $CALL WORD
         SR    R9,R9
         CH    R1,=Y(L'LTERM)
         BH    LFOUND
         L     R9,LINES
LOTHER   LTR   R9,R9
         BZ    LFOUND
         CLC   LTERM,SWORD
         BE    LFOUND
         CLC   LSITE,SWORD
         BE    LFOUND
         CLC   LCHARS,SWORD
         BE    LFOUND
         L     R9,LNEXT
         B     LOTHER
LFOUND   LR    R1,R9
         $LEAVE R1
         $END
*
* FINDP finds the path that a scan's next two words name, as T1 PRINT2.
* In:   R1 the scan
* Out:  R1 the path, or 0
FINDP    $CSECT
         $ENTER
         LR    R2,R1
         $CALL FINDL
         BZ    PFOUND
         LR    R9,R1
         $WORD SCAN
         CLC   SWORD+5(2),=C'1 '  PRINT1 is PRINT, and PUNCH1 PUNCH
         BNE   PKIND
         MVI   SWORD+5,C' '
PKIND    CLI   SWORD+6,C' '
         BNE   PNONE
         LA    R1,LPRINT          all paths, not only those in use
         LH    R3,STREAMS
         AR    R3,R3
POTHER   CLC   SWORD(6),PNAME+3-PATH(R1) the name without its terminal
         BE    PFOUND
         LA    R1,PATHLEN(,R1)
         BCT   R3,POTHER
PNONE    SR    R1,R1
PFOUND   $LEAVE R1
         $END
*
* HEX writes R0 as eight digits at R1.
HEX      $CSECT
         $ENTER
         ST    R0,HWORD
         UNPK  HDIGITS(9),HWORD(5) a spare byte takes the swapped sign
         NC    HDIGITS,=8X'0F'
         TR    HDIGITS,=C'0123456789ABCDEF'
         MVC   0(8,R1),HDIGITS
         $LEAVE
HWORD    DS    F
HDIGITS  DS    CL8,C
         $END
*
* DUMPLN makes a line of a dump: an address, and the words from there.
* In:   R0 the number of words, R1 the address, R2 where the line goes
* Out:  R1 the line's length
DUMPLN   $CSECT
         $ENTER
         LR    R3,R1
         LR    R4,R0
         LR    R0,R1
         LR    R1,R2
         $CALL HEX
         MVC   0(6,R2),2(R2)      an address has only six digits
         MVI   6(R2),C' '
         LA    R1,7(,R2)
DWORD    MVI   0(R1),C' '
         LA    R1,1(,R1)
         L     R0,0(,R3)
         $CALL HEX
         LA    R1,8(,R1)
         LA    R3,4(,R3)
         BCT   R4,DWORD
         SR    R1,R2
         $LEAVE R1
         $END
*
* SAY serves the macro $SAY. No task waits for the operator: a message
* that finds his list full is dropped.
* In:   R0 the field for ?, R1 the macro's parameters, R9 the line for
*       %
* Uses: R3 the end of the message so far; R4 runs along the text, of
*       which R5 characters are left; R6 the parameters, R8 the field
SAYTO    EQU   0                  the parameters: TOOPERATOR or TOBOTH,
SAYWITH  EQU   1                  the field's length,
SAYCOUNT EQU   2                  the text's length,
SAYTEXT  EQU   3                  and the text
SAVEAREA DSECT
         ORG   WORK
STAMP    DS    CL9                the time, sent as part of the message
MESSAGE  DS    CL160
SAYLEN   EQU   *-SAVEAREA
SAY      $CSECT
         $SAVREG SAYLEN
         LA    R6,0(,R1)          without the bits that BAL has added
         LR    R8,R0
         $CALL TIME
         LA    R1,MESSAGE
         $CALL HEX                packed digits come out as decimal
         MVC   STAMP,=C'hh:mm:ss '
         MVC   STAMP(2),MESSAGE
         MVC   STAMP+3(2),MESSAGE+2
         MVC   STAMP+6(2),MESSAGE+4
         SR    R5,R5
         IC    R5,SAYCOUNT(,R6)
         LA    R4,SAYTEXT(,R6)
         LA    R3,MESSAGE
SNEXT    LR    R2,R4              R2 and R1: what is to be appended
         LA    R1,1
         CLI   0(R4),C'%'
         BNE   SFIELD
         LA    R2,LTERM
         LA    R1,2
SFIELD   CLI   0(R4),C'?'
         BNE   SAPPEND
         LR    R2,R8
         IC    R1,SAYWITH(,R6)
STRIM    LA    R7,0(R1,R2)        without its trailing blanks
         BCTR  R7,0
         CLI   0(R7),C' '
         BNE   SAPPEND
         BCT   R1,STRIM
         B     SPASS
SAPPEND  BCTR  R1,0
         EX    R1,SCOPY
         LA    R3,1(R1,R3)
SPASS    LA    R4,1(,R4)
         BCT   R5,SNEXT
         LA    R2,STAMP
         SR    R3,R2
         CLI   SAYTO(R6),TOBOTH
         BNE   SLOCAL
         LR    R0,R3
         LR    R1,R2
         $CALL TELL
SLOCAL   LA    R0,KDATA
         LR    R1,R3
         $CALL MAKEL
         $PUTLST TTYLIST,WAIT=NO
         BZ    SROUSE
         $DISCARD R1
SROUSE   L     R1,TTYUCT
         $CALL ROUSE
         $EXIT
SCOPY    MVC   0(0,R3),0(R2)
         $END
*
* TELL sends a message to a terminal's console. Only multileaving has
* one.
* In:   R0 the length, 1 to 240; R1 the text; R9 the line
* Out:  R1 0, unless there is no console or its list is full
SAVEAREA DSECT
         ORG   WORK
TRECORD  DS    XL256
TELLLEN  EQU   *-SAVEAREA
TELL     $CSECT
         $SAVREG TELLLEN
         TM    LFLAGS,LSIGNED+LMULTI
         BNO   TDONE
         MVC   TRECORD(2),=AL1(RCBMSG,SRCBNONE)
         LA    R2,TRECORD+2
         $CALL SQUEEZ
         LA    R2,TRECORD
         SR    R1,R2
         LA    R0,KDATA
         $CALL MAKEL
         $PUTLST LCONSOLE,WAIT=NO
         BZ    TDONE
         $DISCARD R1
TDONE    $EXIT R1
         $END
         END
