DIAL     TITLE 'DIAL: THE DIALOGUE WITH THE OPERATOR'
* It reads the orders, and types what the other tasks have to say.
         COPY  COMMON
WIDTH    EQU   120                 of the console's line
LASTUNIT EQU   X'6FF'
WRITE    EQU   X'01'               with no return of the carriage
INQUIRE  EQU   X'0A'               read from the keyboard
CHAIN    EQU   X'40'
SLI      EQU   X'20'
*
ROW      DSECT
WORD     DS    CL8
ORDER    DS    A                   or HERE, for one of DIAL's own
OPERAND  DS    A                   the routine that takes it
QUESTION DS    A                   asked if that is missing; or 0
HELP     DS    A
ROWSIZE  EQU   *-ROW
HERE     EQU   X'FF'
*
* Gives the next order in R15, with its operand in COMMON. R2 is the
* order's row, R4 the next character of the line, and R5 its end.
DIAL     CSECT
         ENTER
         USING ROW,2
PROMPT   LA    1,ASKORDER
         BAL   10,READLINE
         MVC   GIVEN,=CL9' '
         LA    3,GIVEN
LETTER   MVC   0(1,3),0(4)
         OI    0(3),C' '           to capitals
         LA    4,1(,4)
         CLI   0(4),C' '
         BE    SEARCH
         LA    3,1(,3)
         C     3,=A(GIVEN+L'GIVEN)
         BL    LETTER
SEARCH   LA    2,ROWS
         LA    6,ROWSIZE
         LA    7,LASTROW
TRYROW   CLC   WORD,GIVEN
         BNE   NEXTROW
         CLI   GIVEN+L'WORD,C' '   EXCHANGES is not EXCHANGE
         BE    KNOWN
NEXTROW  BXLE  2,6,TRYROW
         TELL  'THAT IS NO ORDER. HELP LISTS THEM.'
         B     PROMPT
KNOWN    BAL   9,SKIP
         L     1,QUESTION
         LTR   1,1
         BNZ   NEEDED
         CR    4,5                 does anything follow?
         BNL   TAKE
         TELL  'NOTHING MAY FOLLOW THAT ORDER.'
         B     PROMPT
NEEDED   CR    4,5
         BL    TAKE
         BAL   10,READLINE         ask for the operand
TAKE     L     1,OPERAND
         BR    1
TAKEN    L     15,ORDER
         CLI   ORDER+3,HERE
         BE    PROMPT
DONE     LEAVE
*
* The operands.
LIST     LA    2,ROWS
LISTROW  L     1,HELP
         CALL  PUTTEXT
         CALL  PUTLINE
         BXLE  2,6,LISTROW         R6 and R7 are still SEARCH's
         B     PROMPT
UNIT     LA    8,16                the base
         BAL   10,NUMBER
         C     6,=A(LASTUNIT)
         BH    BADUNIT
         ST    6,ADUNIT
         B     TAKEN
BADUNIT  TELL  'A UNIT IS FROM 0 TO 6FF, IN HEXADECIMAL.'
         B     PROMPT
CODE     LA    8,16
         BAL   10,NUMBER
         C     6,=A(X'FF')
         BH    BADCODE
         ST    6,CODOP
         B     TAKEN
BADCODE  TELL  'A CODE IS FROM 0 TO FF, IN HEXADECIMAL.'
         B     PROMPT
COUNT    LA    8,10
         BAL   10,NUMBER
         LTR   6,6
         BZ    BADCOUNT
         C     6,=A(ZONELEN)
         BH    BADCOUNT
         ST    6,COMPTE
         B     TAKEN
BADCOUNT TELL  'A COUNT IS FROM 1 TO 4096, IN DECIMAL.'
         B     PROMPT
* The rest of the line as it is, or its bytes if it is X'...'.
DATA     SR    3,3
         CLI   1(4),C''''
         BNE   PLAIN
         CLI   0(4),C'X'
         BE    HEXDATA
         CLI   0(4),C'X'-C' '      a small x
         BE    HEXDATA
PLAIN    IC    6,0(3,4)
         STC   6,MESSAGE(3)
         LA    3,1(,3)
         LA    1,0(3,4)
         CR    1,5
         BL    PLAIN
         B     COUNTED
HEXDATA  LA    4,2(,4)
HEXBYTE  BAL   9,DIGIT
         LR    6,7
         BAL   9,DIGIT
         SLL   6,4
         OR    6,7
         C     6,=A(X'FF')
         BH    BADDATA             one of them was no digit
         STC   6,MESSAGE(3)
         LA    3,1(,3)
         CLI   0(4),C''''
         BNE   HEXBYTE
         LA    4,1(,4)
         CR    4,5
         BL    BADDATA             something follows the quote
COUNTED  ST    3,LENGTH
         B     TAKEN
BADDATA  TELL  'BYTES ARE PAIRS OF HEXADECIMAL DIGITS, IN QUOTES.'
         B     PROMPT
*
* R6 becomes the rest of the line as a number in base R8, or one that
* is too large for any use. Returns by R10.
NUMBER   STH   8,BASE
         SR    6,6
ADDDIGIT BAL   9,DIGIT
         CR    7,8
         BNL   NONUMBER
         MH    6,BASE
         AR    6,7
         C     6,TOOLARGE
         BCR   11,10               not low
         CR    4,5
         BL    ADDDIGIT
         BR    10
NONUMBER L     6,TOOLARGE
         BR    10
*
* R7 becomes the next character's value, or a huge one. Returns by R9.
DIGIT    LA    7,L'DIGITS
TRYDIGIT LA    1,DIGITS-1(7)
         CLC   0(1,4),0(1)
         BE    ISDIGIT
         CLC   0(1,4),SMALL-DIGITS(1)
         BE    ISDIGIT
         BCT   7,TRYDIGIT
         L     7,TOOLARGE
ISDIGIT  BCTR  7,0
         LA    4,1(,4)
         BR    9
*
* Asks the TEXT at R1, and returns by R10 with R4 and R5 around the
* answer. An empty one leads back to the prompt.
READLINE MVC   ASKCCW+7(1),0(1)
         LA    1,1(,1)
         ST    1,ASKCCW
         MVI   ASKCCW,WRITE
         LA    4,TYPED
         LA    5,LINELEN+2
BLANK    LA    1,TYPED-1(5)
         MVI   0(1),C' '
         BCT   5,BLANK
         L     1,=V(CONSOLE)
         L     0,0(,1)
         LA    1,ASKCCW
         CALL  EXCP
         LA    5,TYPED+LINELEN
         CLI   0(5),C' '           the read allows one byte too many
         BE    TRIM
         TELL  'A LINE HAS AT MOST 1000 CHARACTERS.'
         B     PROMPT
TRIM     CR    5,4
         BE    PROMPT
         BCTR  5,0
         CLI   0(5),C' '
         BE    TRIM
         LA    5,1(,5)
         LR    9,10                SKIP returns for it
* Passes over blanks, and returns by R9.
SKIP     CR    4,5
         BCR   11,9
         CLI   0(4),C' '
         BCR   7,9
         LA    4,1(,4)
         B     SKIP
         DROP  2
*
* The next four add to the line that is to be typed, which goes on in
* another when it is full. PUT takes R0 characters at R1.
PUTTEXT  ENTER
         SR    0,0
         IC    0,0(,1)
         LA    1,1(,1)
         B     APPEND
PUT      ENTER
APPEND   CLC   COLUMN,=A(WIDTH)
         BL    ROOM
         CALL  PUTLINE
ROOM     L     2,COLUMN
         IC    3,0(,1)
         STC   3,LINE(2)
         LA    2,1(,2)
         ST    2,COLUMN
         LA    1,1(,1)
         BCT   0,APPEND
         B     DONE
* The last R1 digits of R0.
PUTHEX   ENTER
         ST    0,PACKED
         UNPK  FIGURES(9),PACKED(5)
         TR    FIGURES(8),DIGITS-C'0'
         LR    0,1
         LA    1,FIGURES+8
         SR    1,0
         B     APPEND
* R0 in decimal, without leading zeros.
PUTDEC   ENTER
         CVD   0,PACKED
         UNPK  FIGURES(8),PACKED
         OI    FIGURES+7,C'0'
         LA    1,FIGURES
         LA    0,8
ZERO     CLI   0(1),C'0'
         BNE   APPEND
         LA    1,1(,1)
         BCT   0,ZERO
         BCTR  1,0                 all were zeros: keep the last
         LA    0,1
         B     APPEND
*
* Types the line, and starts another.
PUTLINE  ENTER
         LA    1,LINE
         L     0,COLUMN
         CALL  TYPEOUT
         XC    COLUMN,COLUMN
         B     DONE
*
         LTORG
ASKCCW   CCW   WRITE,0,CHAIN+SLI,0
         CCW   INQUIRE,TYPED,SLI,LINELEN+1
PACKED   DS    D
COLUMN   DC    F'0'
TOOLARGE DC    A(X'8000')          above every limit
ROWS     DC    CL8'UNIT',A(HERE,UNIT,ASKUNIT,HUNIT)
         DC    CL8'TEST',A(OTEST,TAKEN,0,HTEST)
         DC    CL8'SENSE',A(OSENSE,TAKEN,0,HSENSE)
         DC    CL8'READ',A(OREAD,COUNT,ASKCOUNT,HREAD)
         DC    CL8'WRITE',A(OWRITE,DATA,ASKDATA,HWRITE)
         DC    CL8'CONTROL',A(OCONTROL,CODE,ASKCODE,HCONTROL)
         DC    CL8'WAIT',A(OWAIT,TAKEN,0,HWAIT)
         DC    CL8'SEND',A(OSEND,DATA,ASKDATA,HSEND)
         DC    CL8'RECEIVE',A(ORECEIVE,TAKEN,0,HRECEIVE)
         DC    CL8'EXCHANGE',A(OEXCHANG,DATA,ASKDATA,HEXCHANG)
         DC    CL8'HELP',A(HERE,LIST,0,HHELP)
LASTROW  DC    CL8'END',A(OEND,TAKEN,0,HEND)
BASE     DS    H
ASKORDER TEXT  'ORDER? '
ASKUNIT  TEXT  'WHICH UNIT? '
ASKCOUNT TEXT  'HOW MANY BYTES? '
ASKCODE  TEXT  'WHICH CODE? '
ASKDATA  TEXT  'WHAT DATA? '
HUNIT    TEXT  'UNIT ADDRESS   CHOOSE THE UNIT'
HTEST    TEXT  'TEST           TEST I/O'
HSENSE   TEXT  'SENSE          ONE SENSE COMMAND'
HREAD    TEXT  'READ COUNT     ONE READ COMMAND'
HWRITE   TEXT  'WRITE DATA     ONE WRITE COMMAND'
HCONTROL TEXT  'CONTROL CODE   ANY OTHER COMMAND'
HWAIT    TEXT  'WAIT           WAIT FOR AN INTERRUPTION'
HSEND    TEXT  'SEND DATA      WRITE, AND RECOVER FROM ERRORS'
HRECEIVE TEXT  'RECEIVE        WAIT FOR A MESSAGE, AND READ IT'
HEXCHANG TEXT  'EXCHANGE DATA  SEND, RECEIVE AND COMPARE'
HHELP    TEXT  'HELP           THIS LIST'
HEND     TEXT  'END            STOP'
DIGITS   DC    C'0123456789ABCDEF'
SMALL    DC    C'0123456789abcdef'
GIVEN    DS    CL9
FIGURES  DS    CL9
LINE     DS    CL(WIDTH)
TYPED    DS    (LINELEN+2)C
         END
