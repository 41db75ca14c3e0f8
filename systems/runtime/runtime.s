RUN      TITLE 'THE RUN-TIME LIBRARY'
* A small supervisor for one program. It fills the first 4K of storage,
* and so needs no base register. The macros of macros.lib reach it by
* an interruption: OS/360's by SVC, and ASSIST's by operation codes
* that the machine lacks. It runs disabled, and polls its units.
*
* A service may use every register, and ends at RESUME. It changes the
* program's registers in USERREGS, and its condition code in USERPSW.
* Subroutines return by R14, or by R13 or R12 if they call others.
*
LOWEST   EQU   4096                of a program's addresses
ABENDED  EQU   X'EE0040'           the wait after an ABEND
SPARE    EQU   256                 bytes behind the save area
USERKEY  EQU   X'10'
PROBLEM  EQU   X'01'
CCBITS   EQU   X'30'               in byte 4 of a PSW
CC1      EQU   X'10'
*
RUNTIME  START 0
         USING RUNTIME,0
         DC    3D'0'               a branch to 0 must fail
EXTOLD   DS    D
SVCOLD   DS    D
PGMOLD   DS    D
         DS    D
IOOLD    DS    D
CSW      DS    D
CAW      DS    F
         DS    3F
         DC    A(0,EXTERNAL)       the new PSWs
         DC    A(0,SERVE)
         DC    A(0,CHECK)
         DC    X'00020000',A(0)
         DC    A(0,INOUT)
*
* The loader fills these in; loader/runtime.c knows where they are.
         ORG   RUNTIME+X'100'
ENTRY    DC    A(0)                of the program
END      DC    A(0)                the doubleword behind it
OPTIONS  DC    X'00'
ASSIST   EQU   X'80'               start it as ASSIST does
CONFINED EQU   X'40'               in the problem state, with a key
OWNDATA  EQU   X'20'               all its data is in the reader
QUIET    EQU   X'10'               the debugger will tell of an ABEND
*
* For the commands of abend.room. The disassembler too knows the
* library by its signature.
         ORG   RUNTIME+X'10C'
         DC    C'ISER'
AT       DC    A(0)                the instruction that is being served
MESSAGE  DC    CL80' '
*
USERPSW  DC    D'0'
USERREGS DC    16F'0'
USERR1   EQU   USERREGS+4
USERR13  EQU   USERREGS+4*13
USERR15  EQU   USERREGS+4*15
USERCAW  DS    F
OPERAND  DC    A(0)                the address that the service uses
WORK     DS    D
DIGITS   DS    CL12
LINE     DS    CL133               carriage control, and text
STATE    DC    X'00'
INSIDE   EQU   X'80'               a service is under way
PRINTED  EQU   X'40'               the paper stands at a printed line
KEYED    EQU   X'20'               the data comes from the keypunch
EXHAUST  EQU   X'10'               and XREAD has told of its end
*
* The IPL loader comes here, with the reader's address in R1.
BEGIN    STH   1,READER
         MVC   AT,ENTRY
         OI    STATE,INSIDE
         L     2,END               the save area
         XC    0(72,2),0(2)
         MVC   USERR1(4),=A(PARMLIST)
         TM    OPTIONS,ASSIST
         BNO   LINKAGE
         MVI   USERREGS,X'F4'      what is not set is easily seen
         MVC   USERREGS+1(63),USERREGS
         LD    0,USERREGS
         LDR   2,0
         LDR   4,0
         LDR   6,0
         MVI   0(2),X'F5'          and so is storage that is not set
         MVC   1(72,2),0(2)
         MVC   72(SPARE,2),71(2)
         XC    4(4,2),4(2)         it has no caller
LINKAGE  L     4,ENTRY
         LA    3,RETURNED
         TM    OPTIONS,CONFINED
         BNO   LAUNCH
         LA    0,USERKEY
         L     5,=A(LOWEST)
         LA    6,2048              the block that one key covers
         LA    7,72+SPARE-1(,2)
SETKEY   SSK   0,5
         BXLE  5,6,SETKEY
         MVI   USERPSW+1,USERKEY+PROBLEM
         LA    3,LEAVE
LAUNCH   STM   2,4,USERR13         R13, R14 and R15
         ST    4,USERPSW+4
         MVC   USERCAW,CAW
*
* Goes back to the program.
RESUME   NI    STATE,255-INSIDE
         MVC   CAW,USERCAW
         LM    0,15,USERREGS
         LPSW  USERPSW
*
* Where R14 leads. The wait is at the return code, if R15 looks like
* one, and else at 0.
LEAVE    SVC   3                   EXIT, from the problem state
RETURNED STM   0,15,USERREGS
         SSM   WAITPSW
EXIT     L     2,USERR15
         CL    2,=A(LOWEST)
         BL    STOP
         SR    2,2
*
* Waits at R2, with the program's registers.
STOP     ST    2,WAITPSW+4
         BAL   13,ENDLINE
         LM    0,15,USERREGS
         LPSW  WAITPSW
*
* A program that lets these in, with no handler, does not see them.
EXTERNAL LPSW  EXTOLD
INOUT    LPSW  IOOLD
*
* Notes the instruction that has stored USERPSW, and points R11 at it.
ENTER    OI    STATE,INSIDE
         MVC   USERCAW,CAW
         L     11,USERPSW+4
         LR    0,11
         SRL   0,30                its length in halfwords
         SLR   11,0
         SLR   11,0
         LA    11,0(,11)
         ST    11,AT
         BR    14
*
* Goes to the service of the table at R1 whose code is in WORK, or
* returns. A row is a code and an address, of two bytes each.
DISPATCH LH    15,2(,1)
         LTR   15,15
         BCR   8,14
         CLC   WORK(2),0(1)
         BCR   8,15
         LA    1,4(,1)
         B     DISPATCH
*
* A supervisor call. The service gets the program's R1 in R2.
SERVE    STM   0,15,USERREGS
         MVC   USERPSW,SVCOLD
         BAL   14,ENTER
         LA    2,0(,1)
         ST    2,OPERAND
         MVC   WORK(2),SVCOLD+2
         LA    1,SERVICES
         BAL   14,DISPATCH
         LH    2,SVCOLD+2
         LA    2,X'F00'(,2)        OS/360's code for an unknown SVC
         LA    3,NOSVC
         B     FAIL
*
* A program interruption. One within a service comes from the operand
* that the program has given it.
CHECK    TM    STATE,INSIDE
         BO    MISHAP
         STM   0,15,USERREGS
         MVC   USERPSW,PGMOLD
         BAL   14,ENTER
         CLI   PGMOLD+3,1          an operation exception
         BNE   CRASH
         BAL   13,DECODE           it may be one of ASSIST's
         B     CRASH
*
* Returns unless the service would store at R2 into the library.
MAYSTORE CL    2,=A(LOWEST)
         BCR   11,14
         ST    2,OPERAND
         MVI   PGMOLD+3,4          a protection exception
         B     MISHAP
*
* Puts R0 into the first eight DIGITS, in hexadecimal.
HEX      ST    0,WORK
         UNPK  DIGITS(9),WORK(5)
         TR    DIGITS(8),HEXCHARS-C'0'
         BR    14
*
* Clears LINE, which is then to be single spaced.
BLANK    MVI   LINE,C' '
         MVC   LINE+1(L'LINE-1),LINE
         BR    14
*
         DS    0D
WAITPSW  DC    X'00020000',A(0)
PARMLIST DC    X'80',AL3(NOPARM)   as OS/360 passes it in R1
NOPARM   DC    H'0'
HEXCHARS DC    C'0123456789ABCDEF'
*
         COPY  UNITS
         COPY  SERVICES
         COPY  ASSIST
         COPY  DUMP
         COPY  ENDING
         LTORG
         DS    (LOWEST-(*-RUNTIME))X  an error if it has outgrown 4K
         END   BEGIN
