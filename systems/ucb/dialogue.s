DIAL     TITLE 'THE CONVERSATIONAL TEST PROGRAM OF CHAPTER V'
* At its prompt, a full stop, it takes tio, read, write, sense,
* control, z (to clear the zones) and end. It asks for what else it
* needs, in hexadecimal; an empty answer keeps the last. It types the
* condition code, each interruption with its CSW, and then the first
* four bytes of the zones that it reads into, senses into and writes
* from. The first and the last share the free storage, up to 64K each.
PROGNEW  EQU   104
LONGEST  EQU   65536
EVENTLEN EQU   12                  of an entry in EVENTS
PROMPTS  EQU   X'01'               write, with no carriage return
INQUIRE  EQU   X'0A'               read from the keyboard
CHAIN    EQU   X'40'
SLI      EQU   X'20'
*
* R9, R10 and R11 are returns from routines, R12 the base.
DIALOGUE CSECT
         EXTRN EVENTS,KEYED,CONSOLE
         BALR  12,0
         USING *,12
         LA    13,SAVE
         L     1,=A(CONSOLE)
         MVC   0(4,1),TERMINAL
* Storage ends where it gives an addressing exception.
         MVC   SAVE(8),PROGNEW
         MVC   PROGNEW(8),ENDPSW
         L     4,=A(READZONE)
         LR    1,4
         LA    2,8
         L     3,=A(READZONE+2*LONGEST-8)
PROBE    CLI   7(1),0
         BXLE  1,2,PROBE
PROBED   MVC   PROGNEW(8),SAVE
         LR    3,1
         BCTR  3,0
         SR    1,4
         SRL   1,1                 half for each zone
         ST    1,ZONELEN
         AR    1,4
         ST    1,WRITZONE
         L     0,=C'12AB'          what a write sends, over and over
         LA    2,4
PATTERN  ST    0,0(,1)
         BXLE  1,2,PATTERN
CLEAR    BAL   10,BLANK
         XC    SENSZONE,SENSZONE
*
PROMPT   LA    1,=C'.'
         LA    0,1
         BAL   11,ASK
         CLI   ANSWER,C' '
         BE    PROMPT
         LA    5,ORDERS
         LA    6,12                a row is a name and a branch
         LA    7,LASTORD
TRYORDER CLC   ANSWER(8),0(5)
         BE    8(,5)
         BXLE  5,6,TRYORDER
         MVC   LINE(L'HELP),HELP
         LA    0,L'HELP
         BAL   11,SAY
         B     PROMPT
*
ORDERS   DC    CL8'TIO'
         B     DOTIO
         DC    CL8'READ'
         B     DOREAD
         DC    CL8'WRITE'
         B     DOWRITE
         DC    CL8'SENSE'
         B     DOSENSE
         DC    CL8'CONTROL'
         B     DOCNTROL
         DC    CL8'Z'
         B     CLEAR
LASTORD  DC    CL8'END'
         LPSW  DONEPSW
*
* Each leaves R7 at a primitive's address and its parameters.
DOTIO    LA    7,TIOCALL
         B     ASKUNIT
DOSENSE  LA    7,SENSCALL
         B     ASKUNIT
DOCNTROL LA    7,CTLCALL
         LA    8,CODOP
         LA    4,=CL8'CODE='
         BAL   9,NUMBER
         B     ASKUNIT
DOREAD   BAL   10,BLANK
         LA    7,READCALL
         B     ASKCOUNT
DOWRITE  LA    7,WRITCALL
ASKCOUNT LA    8,COMPTE
         LA    4,=CL8'COUNT='
         BAL   9,NUMBER
         CLC   COMPTE,ZONELEN
         BNH   ASKUNIT
         LA    1,ZONELEN
         LA    2,LINE+L'TOOLONG-4
         BAL   10,HEXWORD
         MVC   LINE(L'TOOLONG),TOOLONG over the first four digits
         LA    0,L'TOOLONG+4
         BAL   11,SAY
         B     ASKCOUNT
ASKUNIT  LA    8,ADUNIT
         LA    4,=CL8'UNIT='
         BAL   9,NUMBER
         L     15,0(,7)
         LA    1,4(,7)
         BALR  14,15
*
         L     5,CC                the condition code, in words
         MH    5,=H'16'
         LA    5,OUTCOMES(5)
         MVC   LINE(16),0(5)
         C     7,=A(TIOCALL)
         BNE   TELL
         CLI   CC+3,0
         BNE   TELL
         MVC   LINE(16),=CL16'AVAILABLE'
TELL     LA    0,16
         BAL   11,SAY
         CLI   CC+3,1              a status was stored: show it
         BNE   LISTEN
         XC    WORD,WORD
         MVC   WORD(1),STUNIT+3
         MVC   WORD+1(1),STCHAN+3
         LA    1,WORD
         LA    2,LINE
         BAL   10,HEXWORD
         LA    0,8
         BAL   11,SAY
*
* Types the interruptions, until none has come for a while, or the key.
* R8 runs through the primitives' EVENTS, and R7 counts them.
LISTEN   L     8,=A(EVENTS)
         L     7,0(,8)
         LTR   7,7
         BZ    WAIT
EVENT    LA    1,4(,8)
         LA    2,LINE
         BAL   10,HEXWORD
         MVC   LINE(3),=C'IT '
         MVC   LINE+3(5),LINE+4    the code's last four digits
         BCTR  2,0
         BAL   10,HEXWORD          the CSW's two words
         BAL   10,HEXWORD
         LA    0,25
         BAL   11,SAY
         LA    8,EVENTLEN(,8)
         BCT   7,EVENT
WAIT     L     1,=A(KEYED)
         CLI   3(1),0
         BNE   BROKEN
         L     15,WAITCALL
         LA    1,WAITCALL+4
         BALR  14,15
         L     1,=A(EVENTS)
         L     2,=A(KEYED)
         CLC   0(4,1),0(2)         both 0 if nothing has come
         BNE   LISTEN
         B     ZONES
BROKEN   MVC   LINE(11),=C'INTERRUPTED'
         LA    0,11
         BAL   11,SAY
*
ZONES    LA    2,LINE
         L     1,=A(READZONE)
         BAL   10,HEXWORD
         LA    1,SENSZONE
         BAL   10,HEXWORD
         L     1,WRITZONE
         BAL   10,HEXWORD
         LA    0,26
         BAL   11,SAY
         B     PROMPT
*
* Blanks what is shown of the zone for reading, and returns by R10.
BLANK    L     1,=A(READZONE)
         MVC   0(4,1),=CL8' '
         BR    10
*
* Puts the word at R1 and a blank at R2, moves both on, returns by R10.
HEXWORD  UNPK  0(9,2),0(5,1)
         TR    0(8,2),DIGITS-C'0'
         MVI   8(2),C' '
         LA    1,4(,1)
         LA    2,9(,2)
         BR    10
*
* Asks the question at R4 for the fullword at R8, and returns by R9.
NUMBER   LR    1,4
         LA    0,6
         CLI   5(4),C' '           a question has 5 or 6 characters
         BNE   *+6
         BCTR  0,0
         BAL   11,ASK
         CLI   ANSWER,C' '
         BCR   8,9                 an empty answer keeps the last
         SR    6,6
         LA    5,ANSWER
DIGIT    LA    3,16
TRYDIGIT LA    1,DIGITS-1(3)
         CLC   0(1,5),0(1)
         BE    ISDIGIT
         BCT   3,TRYDIGIT
         B     NUMBER              no digit: ask again
ISDIGIT  SLL   6,4
         AR    6,3
         BCTR  6,0
         C     6,=A(LONGEST)
         BNL   NUMBER
         LA    5,1(,5)
         CLI   0(5),C' '
         BNE   DIGIT
         ST    6,0(,8)
         BR    9
*
* Types the R0 characters at R1, and reads ANSWER, in capitals and from
* its first that is not a blank. Returns by R11.
ASK      ST    1,ASKCCW
         MVI   ASKCCW,PROMPTS
         STH   0,ASKCCW+6
         MVI   ANSWER,C' '
         MVC   ANSWER+1(L'ANSWER),ANSWER
         L     0,TERMINAL
         LA    1,ASKCCW
         L     15,=V(EXCP)
         BALR  14,15
         LA    0,L'ANSWER
FOLD     CLI   ANSWER,C' '
         BNE   FOLDED
         MVC   ANSWER,ANSWER+1
         BCT   0,FOLD
FOLDED   OC    ANSWER(8),=CL8' '   to capitals
         BR    11
*
* Types R0 characters of LINE, and returns by R11.
SAY      LA    1,LINE
         L     15,=V(TYPEOUT)
         BALR  14,15
         BR    11
*
ASKCCW   CCW   PROMPTS,0,CHAIN+SLI,0
         CCW   INQUIRE,ANSWER,SLI,L'ANSWER
DONEPSW  DC    X'00020000',A(0)
ENDPSW   DC    A(0,PROBED)
* Each primitive, and its parameters; primitives.s explains them.
TIOCALL  DC    V(TIO),A(ADUNIT,CC,STUNIT,STCHAN)
SENSCALL DC    V(SENSE),A(ADUNIT,SENSZONE,CC,STUNIT,STCHAN)
CTLCALL  DC    V(CNTROL),A(ADUNIT,CODOP,CC,STUNIT,STCHAN)
READCALL DC    V(READ),A(ADUNIT,COMPTE,READZONE,CC,RESTE,STUNIT,STCHAN)
WRITCALL DC    V(WRITE)
         DC    A(ADUNIT,COMPTE)
WRITZONE DC    A(0)
         DC    A(CC,RESTE,STUNIT,STCHAN)
WAITCALL DC    V(ATTENT),A(ADUNIT,CODIT,STUNIT,STCHAN)
TERMINAL DC    A(X'01F')
ADUNIT   DC    A(X'012')
COMPTE   DC    F'4'
CODOP    DC    F'3'
OUTCOMES DC    CL16'STARTED',CL16'CSWSTRD',CL16'BUSY'
         DC    CL16'NOT OPERATIONAL'
DIGITS   DC    C'0123456789ABCDEF'
HELP     DC    C'TIO, READ, WRITE, SENSE, CONTROL, Z OR END'
TOOLONG  DC    C'THE STORAGE ALLOWS AT MOST '
         LTORG
ZONELEN  DS    F
CC       DS    F
RESTE    DS    F
STUNIT   DS    F
STCHAN   DS    F
CODIT    DS    F
WORD     DS    F
SENSZONE DS    F
SAVE     DS    18F
ANSWER   DS    CL40,C
LINE     DS    CL48
READZONE DS    0D
         END   DIALOGUE
