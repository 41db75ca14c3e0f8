         TITLE 'THE CONSOLE, THE PRINTER AND THE READERS'
CONSOLE  EQU   X'009'
KEYPUNCH EQU   X'00A'              the simulator's standard input
PUNCH    EQU   X'00D'
PRINTER  EQU   X'00E'
*
WRITE    EQU   X'01'               commands
READ     EQU   X'02'
SPACE    EQU   X'03'               with 8 for each line
TYPELINE EQU   X'09'
INQUIRE  EQU   X'0A'
NEWPAGE  EQU   X'8B'
SLI      EQU   X'20'
*
BUSY     EQU   X'10'               unit status
DEVEND   EQU   X'04'
TROUBLE  EQU   X'03'               unit check and unit exception
*
DONE     EQU   8                   masks for the answer of EXCP
ABSENT   EQU   1
*
* Gives command R0 to unit R9, for the R8 bytes at R1, and awaits its
* end. The condition code is 0 if it is done, 3 if there is no such
* unit, and else 1.
EXCP     ST    1,CCW
         STC   0,CCW
         STH   8,CCW+6
         MVC   CAW,=A(CCW)
STARTIO  TIO   0(9)                the program may have left a status
         BC    2,STARTIO
         SIO   0(9)
         BC    8,POLL
         BC    2,STARTIO
         BCR   1,14
         TM    CSW+4,BUSY
         BO    STARTIO
         B     STATUS
POLL     TIO   0(9)
         BC    2,POLL
         BCR   9,14
STATUS   MVC   WORK(1),CSW+4
         NI    WORK,TROUBLE
         OC    WORK(1),CSW+5       the channel's status
         BCR   4,14
         TM    CSW+4,DEVEND
         BZ    POLL
         CR    0,0                 sets condition code 0
         BR    14
*
* The paper moves before a line is printed, so that the next may be
* printed over it. This moves it on when something else is to be seen.
* Uses R0, R1, R8 and R9; returns by R13.
ENDLINE  TM    STATE,PRINTED
         BCR   8,13
         NI    STATE,255-PRINTED
         LA    0,SPACE+8
*
* Gives the printer the control command R0, likewise. The carriage tape
* may make it tell of the page's end, which is no fault.
CARRIAGE LA    1,LINE
         LA    8,1
         LA    9,PRINTER
         BAL   14,EXCP
         BR    13
*
* Prints LINE, whose first byte is an ASA control character.
* Uses R0, R1, R8 and R9; returns by R12.
PRINT    LA    0,NEWPAGE
         CLI   LINE,C'1'
         BE    ADVANCE
         CLI   LINE,C'+'
         BE    STRIKE
         LA    0,3                 lines to space
         CLI   LINE,C'-'
         BE    SPACING
         LA    0,2
         CLI   LINE,C'0'
         BE    SPACING
         LA    0,1
SPACING  TM    STATE,PRINTED
         BO    SPACEALL
         BCT   0,SPACEALL          the first has been spaced
         B     STRIKE
SPACEALL SLL   0,3                 the lines, as bits of the command
         AH    0,=Y(SPACE)
ADVANCE  BAL   13,CARRIAGE
STRIKE   LA    0,WRITE
         LA    1,LINE+1
         LA    8,L'LINE-1
         LA    9,PRINTER
         BAL   14,EXCP
         BC    ABSENT,NOUNIT
         OI    STATE,PRINTED
         BR    12
*
* Types the R7 bytes at R6 as a line, without blanks at its end. With
* no console, it is printed. Uses R0, R1 and R7 to R9; returns by R12.
TYPE     BAL   13,ENDLINE
TRIM     LA    1,0(7,6)
         BCTR  1,0
         CLI   0(1),C' '
         BNE   TRIMMED
         BCT   7,TRIM
         LA    7,1
TRIMMED  LA    0,TYPELINE          which a printer takes too
         LR    1,6
         LR    8,7
         LA    9,CONSOLE
         BAL   14,EXCP
         BCR   15-ABSENT,12
         LA    9,PRINTER
         BAL   14,EXCP
         BR    12
*
* Reads a card of data into LINE, and sets the condition code to 0 if
* there was one. If none lies behind the deck, they come from the
* keypunch. Uses R0, R1, R8 and R9; returns by R12.
GETCARD  TM    STATE,KEYED
         BO    GETKEYS
         LH    9,READER
         BAL   13,READCARD
         BC    DONE,GOTCARD
         TM    OPTIONS,OWNDATA
         BCR   1,12
         OI    STATE,KEYED
GETKEYS  BAL   13,ENDLINE          it may be a question
         LA    9,KEYPUNCH
         BAL   13,READCARD
         BR    12
GOTCARD  OI    OPTIONS,OWNDATA
         CR    0,0
         BR    12
*
READCARD LA    0,READ
         LA    1,LINE
         LA    8,80
         LR    14,13
         B     EXCP
*
CCW      CCW   READ,0,SLI,1
READER   DC    H'0'                from which the deck came
