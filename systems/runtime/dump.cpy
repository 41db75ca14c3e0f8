         TITLE 'XDUMP'
* The lines are those of ASSIST, column for column.
ROW      EQU   32                  bytes to a line
CHARS    EQU   LINE+88             where it has them as characters
*
* XDUMP with no operand.
XDUMPREG LA    5,=C'REGISTERS'
         BAL   10,HEADING
         LA    4,USERREGS
         BAL   13,REGLINE
         MVI   LINE,C'0'           carriage control: double space
         BAL   12,PRINT
         BAL   13,REGLINE
         BAL   12,PRINT
DUMPED   BAL   14,BLANK
         MVI   LINE,C'0'
         BAL   12,PRINT
         B     RESUME
*
* XDUMP of storage: whole lines, from R2 to R3. Lines that repeat the
* one before them, from R7 on, are summed up, but for the last.
XDUMP    CLI   0(2),0              fails if there is no such storage
         LA    5,=CL9'STORAGE'
         BAL   10,HEADING
         ALR   3,2
         BAL   14,BLANK
         MVI   LINE,C'0'
         MVC   LINE+30(25),=C'CORE ADDRESSES SPECIFIED-'
         LR    0,2
         BAL   14,HEX
         MVC   LINE+60(6),DIGITS+2
         MVC   LINE+67(2),=C'TO'
         LR    0,3
         BAL   14,HEX
         MVC   LINE+70(6),DIGITS+2
         BAL   12,PRINT
         BCTR  3,0
         N     3,=A(-ROW)
         N     2,=A(-ROW)
NEXTROW  ST    2,OPERAND
         BAL   10,DUMPROW
         LR    6,2                 the line that was printed
         LA    7,ROW(,2)
SAMEROW  LA    2,ROW(,2)
         CR    2,3
         BH    DUMPED
         BE    OTHERROW
         CLC   0(ROW,2),0(6)
         BE    SAMEROW
OTHERROW CR    2,7
         BE    NEXTROW
         BAL   14,BLANK
         MVC   LINE+3(39),=C'LINES          -          SAME AS ABOVE'
         LR    0,7
         BAL   14,HEX
         MVC   LINE+12(6),DIGITS+2
         LR    0,2
         SH    0,=Y(ROW)
         BAL   14,HEX
         MVC   LINE+19(6),DIGITS+2
         BAL   12,PRINT
         B     NEXTROW
*
* Prints the line of storage at R2. Uses R4 to R6; returns by R10.
DUMPROW  BAL   14,BLANK
         LR    0,2
         BAL   14,HEX
         MVC   LINE+1(6),DIGITS+2
         LR    4,2
         LA    5,LINE+10
         LA    1,9
         BAL   12,WORDS
         LA    5,3(,5)
         BAL   12,WORDS
         MVI   CHARS-1,C'*'
         MVC   CHARS(ROW),0(2)
         MVI   CHARS+ROW,C'*'
         TR    CHARS(ROW),SHOWN
         LR    12,10               PRINT returns for it
         B     PRINT
*
* Puts four words from R4 at R5, R1 columns apart, and moves both on.
* Uses R0 and R6; returns by R12.
WORDS    LA    6,4
WORD     L     0,0(,4)
         BAL   14,HEX
         MVC   0(8,5),DIGITS
         LA    4,4(,4)
         ALR   5,1
         BCT   6,WORD
         BR    12
*
* Fills LINE with the eight registers at R4, which moves on.
* Uses R0, R1, R5, R6 and R12; returns by R13.
REGLINE  BAL   14,BLANK
         MVC   LINE+2(9),=C'REGS 0-7 '
         C     4,=A(USERREGS)
         BE    REGWORDS
         MVC   LINE+7(4),=C'8-15'
REGWORDS LA    5,LINE+16
         LA    1,12
         BAL   12,WORDS
         LR    12,13
         B     WORDS
*
* Counts the dump, and prints its heading, which ends with the nine
* characters at R5. Returns by R10.
HEADING  BAL   14,BLANK
         MVC   LINE(19),=C'0BEGIN XSNAP - CALL'
         AP    DUMPS,=P'1'
         ZAP   WORK,DUMPS
         BAL   14,DECIMAL
         MVC   LINE+19(6),DIGITS+6
         MVC   LINE+26(2),=C'AT'
         L     0,USERPSW+4
         BAL   14,HEX
         MVC   LINE+29(8),DIGITS
         MVC   LINE+38(4),=C'USER'
         MVC   LINE+43(9),0(5)
         LR    12,10
         B     PRINT
*
DUMPS    DC    PL3'0'
* For TR: only capitals, digits and the blank are shown as themselves.
SHOWN    DC    64C'.',C' ',128C'.'
         DC    C'ABCDEFGHI',7C'.',C'JKLMNOPQR',8C'.',C'STUVWXYZ',6C'.'
         DC    C'0123456789',6C'.'
