* INSPEC carries out the commands that look into the live system.
* In:   R1 a scan, with the verb in SWORD; R9 the teletype
* Out:  R1 0 if it has answered, 1 if the command is accepted, and -1
*       if it is invalid
* Uses: R2 the end of the line in TEXT, R8 the scan
         COPY  TELCOM
         USING SCAN,R8
HEADLEN  EQU   16                 SALOADER's header before a section:
HEADSIZE EQU   12                 a name, and here the section's length
TVTLEN   EQU   4*100
SAVEAREA DSECT
         ORG   WORK
TEXT     DS    CL48
MOSTFQES EQU   100                that SIZE shows
ZONES    DS    (MOSTFQES)D        the address and the length of each
INSPLEN  EQU   *-SAVEAREA
INSPEC   $CSECT
         $SAVREG INSPLEN
         LR    R8,R1
         CLC   SWORD(8),=CL8'DISPLAY'
         BE    DISPLAY
         CLC   SWORD(8),=CL8'STORE'
         BE    STORE
         CLC   SWORD(8),=CL8'MAP'
         BE    MAP
         CLC   SWORD(8),=CL8'SIZE'
         BE    SIZE
INVALID  LH    R1,=H'-1'
         B     LEAVE
DONE     SR    R1,R1
LEAVE    $EXIT R1
*
* Takes a hexadecimal word into R3, and returns to 4(R7); or, if there
* are no more, to R7.
NUMBER   $WORD SCAN
         BZR   R7
         CH    R1,=H'8'
         BH    INVALID
         SR    R3,R3
         LA    R2,SWORD
DIGIT    LA    R5,16
WHICH    LA    R6,DIGITS-1(R5)
         CLC   0(1,R6),0(R2)
         BE    FOUND
         BCT   R5,WHICH
         B     INVALID
FOUND    BCTR  R5,0
         SLL   R3,4
         OR    R3,R5
         LA    R2,1(,R2)
         BCT   R1,DIGIT
         B     4(,R7)
*
* DISPLAY FROM [TO], four words to a line. R4 is the address.
DISPLAY  BAL   R7,NUMBER
         B     INVALID
         LR    R4,R3
         BAL   R7,NUMBER
         NOP   0                  with no TO, R3 is still FROM
         CL    R3,STORSIZE
         BNL   INVALID
         N     R4,=F'-4'
         CLR   R4,R3
         BH    INVALID
         SR    R3,R4
         SRL   R3,2
         LA    R3,1(,R3)          words to show
         LA    R2,TEXT
ROW      LA    R0,4
         CR    R0,R3
         BNH   FULLROW
         LR    R0,R3
FULLROW  LR    R1,R4
         $CALL DUMPLN
         LR    R0,R1
         BAL   R7,TYPE
         LA    R4,16(,R4)
         SH    R3,=H'4'
         BP    ROW
         B     DONE
*
* STORE ADDRESS WORD, on a word boundary.
STORE    BAL   R7,NUMBER
         B     INVALID
         LR    R4,R3
         BAL   R7,NUMBER
         B     INVALID
         CL    R4,STORSIZE
         BNL   INVALID
         LA    R1,3
         NR    R1,R4
         BNZ   INVALID
         ST    R3,0(,R4)
         LA    R1,1
         B     LEAVE
*
* MAP [SECTION] types a section's name, address and length; with no
* name, those of all. R3 is the name's length, and R5 a header.
MAP      $WORD SCAN
         LR    R3,R1
         SR    R4,R4              the entry's offset
         SR    R6,R6              how many have been shown
ENTRY    L     R5,0(R4,R12)
         LTR   R5,R5
         BZ    NEXTONE
         SH    R5,=Y(HEADLEN)
         MVC   TEXT(12),=CL12' '
         MVC   TEXT(8),0(R5)
         LA    R2,TEXT+8
TRIM     BCTR  R2,0
         CLI   0(R2),C' '
         BE    TRIM
         LTR   R3,R3
         BZ    SHOW
         CLC   TEXT(12),SWORD
         BE    SHOW
         BCTR  R2,0
         MVC   0(2,R2),=C'  '     try it without its two digits
         LA    R2,1(,R2)
         CLC   TEXT(12),SWORD
         BNE   NEXTONE
         MVC   TEXT(8),0(R5)
SHOW     LA    R2,1(,R2)
         LA    R0,HEADLEN(,R5)
         BAL   R7,SIXDIGIT
         L     R0,HEADSIZE(,R5)
         BAL   R7,SIXDIGIT
         BAL   R7,TYPETO
         LA    R6,1(,R6)
NEXTONE  LA    R4,4(,R4)
         CH    R4,=Y(TVTLEN)
         BL    ENTRY
         LTR   R6,R6
         BZ    INVALID
         B     DONE
*
* SIZE types the free zones, and their sum, R3. The chain is copied
* first, since typing takes and frees storage, and so changes it.
         USING FQE,R4
SIZE     LA    R5,ZONES
         LA    R6,ZONES+8*MOSTFQES
         SR    R3,R3
         $MASK
         L     R4,FQEORG
AZONE    LTR   R4,R4
         BZ    COPIED
         A     R3,FQENBR
         CR    R5,R6
         BNL   UNCOPIED
         L     R1,FQENBR
         LA    R0,8(,R4)
         SR    R0,R1
         STM   R0,R1,0(R5)
         LA    R5,8(,R5)
UNCOPIED L     R4,FQEADD
         B     AZONE
COPIED   $UNMASK
         LA    R4,ZONES
LISTZONE CR    R4,R5
         BNL   TOTAL
         MVC   TEXT(4),=C'FREE'
         LA    R2,TEXT+4
         L     R0,0(,R4)
         BAL   R7,SIXDIGIT
         L     R0,4(,R4)
         BAL   R7,SIXDIGIT
         BAL   R7,TYPETO
         LA    R4,8(,R4)
         B     LISTZONE
TOTAL    MVC   TEXT(11),=C'FREE IN ALL'
         LA    R2,TEXT+11
         LR    R0,R3
         BAL   R7,SIXDIGIT
         BAL   R7,TYPETO
         B     DONE
*
* Appends at R2 a blank and six digits of R0; returns by R7.
SIXDIGIT LR    R1,R2
         $CALL HEX
         MVI   0(R2),C' '
         MVC   1(6,R2),2(R2)
         LA    R2,7(,R2)
         BR    R7
* TYPETO types TEXT up to R2, and TYPE R0 characters of it. They return
* by R7, unless the teletype fails.
TYPETO   LR    R0,R2
         LA    R1,TEXT
         SR    R0,R1
TYPE     LA    R1,TEXT
         $DEVROUT DRWRITE
         BM    DONE
         BR    R7
DIGITS   DC    C'0123456789ABCDEF'
         $END
         END
