WPRG     TITLE 'WPROG: MAKES THE RECORDS OF ONE TRANSFER'
* WPROG sends the .PRG card as text, the three fields, and the end.
* R0 the image, R1 the card's first 58 columns. Each entry returns R15
* zero, or else has typed why not.
TEXT     EQU   2                   the types of record
PROGRAM  EQU   3
FINISH   EQU   4
RECORDS  EQU   5                   in a transfer
COLUMNS  EQU   58
WRITE    EQU   X'11'               with time-out
CD       EQU   X'80'               chain data
CC       EQU   X'40'               chain commands
* A word of the PDP-8 is the left 12 bits of a halfword. These are the
* offsets of those of a control record.
CTYPE    EQU   0
CADDRESS EQU   2                   or, at the end, RECORDS
CFIELD   EQU   4
CLENGTH  EQU   6                   minus the number of words,
CZEROS   EQU   8                   of those that are zero,
CSUM     EQU   10                  and their sum
CCHECK   EQU   14                  minus the sum of the seven before it
* The teletype's code is ASCII with the top bit set.
CR       EQU   X'8D'
LF       EQU   X'8A'
*
WPROG    CSECT
         ENTRY WTRAN
         STM   14,12,12(13)
         LR    12,15
         USING WPROG,12
         ST    13,SAVE+4
         LA    13,SAVE
         LR    9,0
         MVC   LINE(COLUMNS),0(1)
         L     15,=V(PDASET)
         BALR  14,15
*
* The text loses its trailing blanks, and gains a new line. R3 counts.
         LA    3,COLUMNS
TRIM     LA    1,LINE-1(3)
         CLI   0(1),C' '
         BNE   TRIMMED
         BCT   3,TRIM
TRIMMED  LA    1,LINE(3)
         OC    LINE(COLUMNS),=CL(COLUMNS)' '   to capitals
         TR    LINE(COLUMNS),ASCII
         MVC   0(2,1),=AL1(CR,LF)
         LA    3,2(,3)
         LR    5,3
SPREAD   SR    0,0                 a character to a word; R5 ends as 0
         IC    0,LINE-1(5)
         SLL   0,4
         LA    1,0(5,5)
         STH   0,WORDS-2(1)
         BCT   5,SPREAD
         LA    2,WORDS
         LA    4,TEXT
         SR    6,6
         BAL   11,WPDP
*
* R10 runs through LENGTHS.
         LA    4,PROGRAM
         LA    10,LENGTHS
FIELD    LR    2,9
         LH    3,0(,10)
         BAL   11,WPDP
         A     9,=A(2*4096)
         LA    6,8(,6)             the next field
         LA    10,2(,10)
         C     10,=A(LENGTHS+6)
         BL    FIELD
*
         LA    4,FINISH
         LA    5,RECORDS
         SR    3,3
         SR    6,6
         BAL   11,WPDP
SENT     L     15,=V(PDACLR)
         BALR  14,15
         SR    15,15
RETURN   L     13,SAVE+4
         L     14,12(,13)
         LM    0,12,20(13)
         BR    14
*
* WTRAN sends the receiver's 256 words at R0 to TRAN1, as one record
* with no control record. Minus their sum and a fence follow them.
         DROP  12
         USING *,15
WTRAN    STM   14,12,12(13)
         L     12,=A(WPROG)
         DROP  15
         USING WPROG,12
         ST    13,SAVE+4
         LA    13,SAVE
         LR    2,0
         ST    2,TRANCCW
         MVI   TRANCCW,WRITE
         LA    3,256
         BAL   14,TALLY
         STH   8,CONTROL+CCHECK
         L     15,=V(PDASET)
         BALR  14,15
         LA    2,TRANCCW
         BAL   11,TRANSMIT
         B     SENT
*
* Sends one record. R2 its data, R3 their number (0 for none), R4 its
* type, R5 the PDP-8's address, R6 its field in bits 6-8.
WPDP     LR    0,4
         SLL   0,4
         STH   0,CONTROL+CTYPE
         LR    0,5
         SLL   0,4
         STH   0,CONTROL+CADDRESS
         LR    0,6
         SLL   0,4
         STH   0,CONTROL+CFIELD
         LCR   0,3
         SLL   0,4
         STH   0,CONTROL+CLENGTH
         ST    2,DATACCW
         MVI   DATACCW,WRITE
         LA    0,0(3,3)
         STH   0,DATACCW+6
         MVI   FENCECCW+4,0        with no data, the chain ends here
         LTR   3,3
         BZ    SUMS
         MVI   FENCECCW+4,CC
SUMS     BAL   14,TALLY
         STH   7,CONTROL+CZEROS
         STH   8,CONTROL+CSUM
         LA    2,CONTROL
         LA    3,7
         BAL   14,TALLY
         STH   8,CONTROL+CCHECK
         LA    2,CTLCCW
*
* Runs the channel program at R2 when the PDP-8 is ready for it.
TRANSMIT L     15,=V(INTWAIT)
         BALR  14,15
         LA    1,=CL16'ERR INT CTL'
         LTR   15,15
         BNZ   FAILED
         LR    1,2
         L     15,=V(IOPDA)
         BALR  14,15
         LTR   15,15
         BCR   8,11
         LA    1,=CL16'ERR CTL OR DATA'
FAILED   LA    0,16
         L     15,=V(TYPEOUT)
         BALR  14,15
         LA    15,8
         B     RETURN
*
* Of the R3 words at R2: R7 minus the count of zeros, and R8 minus the
* sum, both on the left of a halfword.
TALLY    SR    7,7
         SR    8,8
         LTR   3,3
         BCR   8,14
TALLYONE LH    0,0(,2)
         SR    8,0
         LTR   0,0
         BNZ   TALLIED
         S     7,=F'16'            1, on the left of a halfword
TALLIED  LA    2,2(,2)
         BCT   3,TALLYONE
         BR    14
*
* The last page of field 0 is the monitor's, and field 2 from 7200 the
* receiver's.
LENGTHS  DC    Y(4096-128,4096,4096-3*128)
*
* A record and its fence are one write, by data chaining. The data are
* a second write, chained to that of the control record.
CTLCCW   CCW   WRITE,CONTROL,CD,16
FENCECCW CCW   WRITE,FENCE,CC,2
DATACCW  CCW   WRITE,0,CD,0
         CCW   WRITE,FENCE,0,2
TRANCCW  CCW   WRITE,0,CD,2*256
         CCW   WRITE,CONTROL+CCHECK,CD,2
         CCW   WRITE,FENCE,0,2
CONTROL  DC    6H'0',X'AAA0',H'0'  the seventh word is always 5252
FENCE    DC    X'FFF0'             7777
*
* From EBCDIC to the teletype's code; what it lacks is a question mark.
ASCII    DC    256X'BF'
         ORG   ASCII+C' '
         DC    X'A0'
         ORG   ASCII+C'.'
         DC    X'AEBCA8ABBFA6'     . < ( + bar &
         ORG   ASCII+C'!'
         DC    X'A1A4AAA9BBBFADAF' ! $ * ) ; not - /
         ORG   ASCII+C','
         DC    X'ACA5DFBEBF'       , % _ > ?
         ORG   ASCII+C':'
         DC    X'BAA3C0A7BDA2'     : # @ ' = "
         ORG   ASCII+C'A'
         DC    9AL1(X'C1'+*-ASCII-C'A')
         ORG   ASCII+C'J'
         DC    9AL1(X'CA'+*-ASCII-C'J')
         ORG   ASCII+C'S'
         DC    8AL1(X'D3'+*-ASCII-C'S')
         ORG   ASCII+C'0'
         DC    10AL1(X'B0'+*-ASCII-C'0')
         ORG
         LTORG
SAVE     DS    18F
WORDS    DS    (COLUMNS+2)H
LINE     DS    CL(COLUMNS+2)
         END
