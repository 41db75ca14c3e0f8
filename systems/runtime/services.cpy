         TITLE 'THE SUPERVISOR CALLS'
* Those below 254 take their operands as OS/360's do. Each is entered
* with the program's R1 in R2, and with R11 at the SVC.
SERVICES DC    H'1',S(WAIT)
         DC    H'3',S(EXIT)
         DC    H'13',S(ABEND)
         DC    H'35',S(WTO)
         DC    H'254',S(WTOTEXT)
         DC    H'255',S(WTOHERE)
         DC    2H'0'
*
POSTED   EQU   X'40'               in an event control block
LONGEST  EQU   119                 reply
*
* WAIT. Only WTOR posts an event, and it has done so when it returns.
WAIT     TM    0(2),POSTED
         BO    RESUME
         LA    2,X'522'
         LA    3,NOEVENT
         B     FAIL
*
* A WTO whose list lies four bytes on, behind a BR 1. R1 is set to lead
* past it, so that the macro needs no base register.
WTOHERE  LA    2,4(,11)
         ST    2,OPERAND
         LR    3,2
         CLI   0(2),0              a WTOR's list is two words longer
         BE    SKIPLIST
         LA    3,8(,2)
SKIPLIST AH    3,0(,3)
         LA    3,1(,3)
         ST    3,USERR1
         NI    USERR1+3,X'FE'      rounded up to a halfword
*
* WTO. The list has its own length and flags, of two bytes each, and
* the text. WTOR's has two words before that: the reply's length and
* address, and the address of the event control block.
WTO      CLI   0(2),0              a WTOR's starts with a length
         BNE   WTOR
         BAL   10,TYPELIST
         B     RESUME
*
WTOR     LR    4,2
         LA    2,8(,4)
         BAL   10,TYPELIST
         XC    LINE,LINE
         SR    8,8
         IC    8,0(,4)
         CH    8,=Y(LONGEST)
         BH    BADLIST
         LA    0,INQUIRE
         LA    1,LINE
         LA    9,CONSOLE
         BAL   14,EXCP
         BC    ABSENT,NOUNIT
         BAL   13,TAKEWORD
         LA    5,LINE
REPLY    CLI   0(5),0              the rest of the area stays as it is
         BE    POST
         MVC   0(1,2),0(5)
         CLI   0(2),C'a'
         BL    REPLIED
         CLI   0(2),C'z'
         BH    REPLIED
         MVC   WORK(1),0(5)
         OI    WORK,C'A'-C'a'
         TR    WORK(1),SHOWN
         CLI   WORK,C'.'           one of the signs among the letters
         BE    REPLIED
         MVC   0(1,2),WORK
REPLIED  LA    2,1(,2)
         LA    5,1(,5)
         B     REPLY
POST     LA    4,4(,4)
         BAL   13,TAKEWORD
         XC    0(4,2),0(2)
         MVI   0(2),POSTED
         B     RESUME
*
* Loads R2 with the address at R4, where the service is to store.
* Returns by R13.
TAKEWORD MVC   OPERAND+1(3),1(4)
         L     2,OPERAND
         BAL   14,MAYSTORE
         BR    13
*
* WTO TEXT=. The text follows its length, of two bytes.
WTOTEXT  MVC   WORK(2),0(2)
         LH    7,WORK
         LA    6,2(,2)
         LA    10,RESUME
         B     TYPETEXT
*
* Types the text of the list at R2. Returns by R10.
TYPELIST MVC   WORK(2),0(2)
         LH    7,WORK
         SH    7,=H'4'
         LA    6,4(,2)
TYPETEXT LTR   7,7
         BM    BADLIST
         BP    TYPESOME
         LA    6,=C' '
         LA    7,1
TYPESOME BAL   12,TYPE
         BR    10
*
BADLIST  LA    2,X'D23'
         LA    3,NOLIST
         B     FAIL
