         TITLE 'THE INSTRUCTIONS OF ASSIST'
* They have ASSIST's own operation codes. The short ones are RX
* instructions. In the long ones, the R1 field tells them apart, and a
* third halfword has the length, as a base and a displacement.
LONGCODE EQU   X'E0'
OPCODES  DC    X'5200',S(XDECO)
         DC    X'5300',S(XDECI)
         DC    X'6100',S(XHEXI)
         DC    X'6200',S(XHEXO)
         DC    X'E000',S(XREAD)
         DC    X'E020',S(XPRNT)
         DC    X'E040',S(XPNCH)
         DC    X'E060',S(XDUMP)
         DC    X'E100',S(XDUMPREG)
         DC    2H'0'
*
* Carries out the instruction at R11, or returns by R13 if it is none
* of these. Each is entered with its address in R2, and with its length
* in R3 or the place of its register in R4.
DECODE   CLI   0(11),X'40'
         BCR   4,13                it has only two bytes
         IC    4,1(,11)
         LR    1,4
         BAL   14,REGISTER         the index
         LR    2,0
         SRL   4,2                 four times the R1 field
         N     4,=A(4*15)
         LA    4,USERREGS(4)
         LH    5,2(,11)
         BAL   12,BASED
         LA    2,0(5,2)
         ST    2,OPERAND
         MVC   WORK(1),0(11)
         MVI   WORK+1,0
         CLI   0(11),LONGCODE
         BNE   DECODED
         MVZ   WORK+1(1),1(11)     the R1 field is part of the code
         LH    5,4(,11)
         BAL   12,BASED
         LR    3,5
DECODED  LA    1,OPCODES
         LR    14,13
         B     DISPATCH
*
* Turns the base and displacement in R5 into an address. Uses R0 and
* R1; returns by R12.
BASED    LR    1,5
         SRL   1,12
         BAL   14,REGISTER
         N     5,=F'4095'
         ALR   5,0
         LA    5,0(,5)
         BR    12
*
* Loads R0 with the program's register that R1's last four bits name,
* or with zero for register 0.
REGISTER SR    0,0
         N     1,=F'15'
         BCR   8,14
         SLL   1,2
         L     0,USERREGS(1)
         BR    14
*
* XREAD. Condition code 0, or 1 at the end of the data.
XREAD    TM    STATE,EXHAUST
         BO    PASTEND
         BAL   14,MAYSTORE
         NI    USERPSW+4,255-CCBITS
         BAL   12,GETCARD
         BC    15-DONE,ENDFILE
         LA    0,80
         BAL   14,CLAMP
         BM    RESUME
         EX    3,FROMLINE
         B     RESUME
ENDFILE  OI    STATE,EXHAUST
         OI    USERPSW+4,CC1
         B     RESUME
PASTEND  LA    2,X'337'            the system's code for the ABEND
         LA    3,NODATA
         B     FAIL
FROMLINE MVC   0(0,2),LINE
*
* XPRNT. The first byte moves the paper.
XPRNT    LA    0,L'LINE
         BAL   13,TAKELINE
         BAL   12,PRINT
         B     RESUME
*
* XPNCH.
XPNCH    LA    0,80
         BAL   13,TAKELINE
         LA    0,WRITE
         LA    1,LINE
         LA    8,80
         LA    9,PUNCH
         BAL   14,EXCP
         BC    ABSENT,NOUNIT
         B     RESUME
*
* Fills LINE with the R3 bytes at R2, but at most R0, and blanks.
* Returns by R13.
TAKELINE BAL   14,BLANK
         BAL   14,CLAMP
         BCR   4,13
         EX    3,INTOLINE
         BR    13
INTOLINE MVC   LINE(0),0(2)
*
* Cuts the length R3 to R0, and takes one off for an EX. The condition
* code is 1 if it was zero.
CLAMP    CR    3,0
         BNH   CLAMPED
         LR    3,0
CLAMPED  SH    3,=H'1'
         BR    14
*
* XDECO. Twelve characters, with any minus sign next to the digits.
XDECO    BAL   14,MAYSTORE
         L     0,0(,4)
         CVD   0,WORK
         BAL   14,DECIMAL
         MVC   0(12,2),DIGITS
         B     RESUME
*
* Edits the packed number in WORK into DIGITS. Uses R1.
DECIMAL  MVC   DIGITS,=X'402020202020202020202120'
         LA    1,DIGITS+11         EDMK leaves it so for a lone digit
         EDMK  DIGITS,WORK+2
         BCR   11,14
         BCTR  1,0
         MVI   0(1),C'-'
         BR    14
*
* XHEXO. Eight characters.
XHEXO    BAL   14,MAYSTORE
         L     0,0(,4)
         BAL   14,HEX
         MVC   0(8,2),DIGITS
         B     RESUME
*
* XDECI. A sign, perhaps, and one to nine digits. The condition code
* is that of the number. R5 the number, R6 its digits, R7 the sign.
XDECI    BAL   14,SCAN
         LA    7,1
         CLI   0(2),C'+'
         BE    DECNEXT
         CLI   0(2),C'-'
         BNE   DECDIGIT
         LCR   7,7
DECNEXT  LA    2,1(,2)
DECDIGIT CLI   0(2),C'0'
         BL    DECEND
         CLI   0(2),C'9'
         BH    DECEND
         MH    5,=H'10'
         IC    0,0(,2)
         N     0,=F'15'
         ALR   5,0
         LA    6,1(,6)
         B     DECNEXT
DECEND   BCTR  6,0                 unsigned, so no digits is high too
         CL    6,=F'8'
         BH    NONUMBER
         MR    6,5                 R7, the sign, times the number
         ST    7,0(,4)
         LTR   7,7
         BALR  0,0                 which has the condition code
         ST    0,WORK
         NI    WORK,CCBITS
         NI    USERPSW+4,255-CCBITS
         OC    USERPSW+4(1),WORK
         B     SCANNED
*
* XHEXI. One to eight digits, which leave the condition code alone.
* R5 the number, R6 its digits.
XHEXI    BAL   14,SCAN
HEXNEXT  LA    7,16                one more than the digit's value
HEXFIND  LA    1,HEXCHARS-1(7)
         CLC   0(1,1),0(2)
         BE    HEXDIGIT
         BCT   7,HEXFIND
         LTR   6,6
         BZ    NONUMBER
         B     HEXEND
HEXDIGIT BCTR  7,0
         SLL   5,4
         OR    5,7
         LA    2,1(,2)
         LA    6,1(,6)
         CL    6,=F'8'
         BL    HEXNEXT
HEXEND   ST    5,0(,4)
         B     SCANNED
*
* Both end with R1 where they have stopped. With no number, the
* condition code is 3, and the register stays as it was.
NONUMBER OI    USERPSW+4,CCBITS
SCANNED  ST    2,USERR1
         B     RESUME
*
* Moves R2 past any blanks, and clears R5 and R6.
SCAN     SR    5,5
         SR    6,6
SCANNING CLI   0(2),C' '
         BCR   7,14
         LA    2,1(,2)
         B     SCANNING
