         TITLE 'ABNORMAL ENDS'
* Each types a line such as "ABEND S0C7 at 001004: data exception", and
* the program's registers. Then the machine waits at ABENDED.
*
* A program interruption, of the program or within a service.
CRASH    BAL   13,NAMECODE
         B     TELL
MISHAP   BAL   13,NAMECODE
         LA    3,BADPLACE
         BAL   14,APPEND
         L     0,OPERAND
         BAL   14,HEX
         MVC   0(6,5),DIGITS+2
         B     TELL
*
* Unit R9 is not there.
NOUNIT   LA    2,X'001'
         LA    3,NODEVICE
         BAL   12,DESCRIBE
         LR    0,9
         BAL   14,HEX
         MVC   0(3,5),DIGITS+5
         B     TELL
*
* The system's code is R2, for the reason at R3.
FAIL     BAL   12,DESCRIBE
         B     TELL
*
* SVC 13. R2 has a system's code of twelve bits, and then a user's.
ABEND    LR    4,2
         SRA   2,12
         LA    3,ASKED
         BAL   12,DESCRIBE
         LTR   2,2                 with no system's code, write Unnnn
         BNZ   TELL
         CVD   4,WORK
         UNPK  MESSAGE+7(4),WORK
         OI    MESSAGE+10,C'0'
         MVI   MESSAGE+6,C'U'
         LA    5,MESSAGE+11
         BAL   12,REASON
*
TELL     TM    OPTIONS,QUIET
         BO    TOLD
         LA    6,MESSAGE
         LA    7,L'MESSAGE
         BAL   12,TYPE
         LA    4,USERREGS
         LA    3,2
TELLREGS BAL   13,REGLINE
         LA    6,LINE+2
         LA    7,L'LINE-2
         BAL   12,TYPE
         BCT   3,TELLREGS
TOLD     L     2,=A(ABENDED)
         B     STOP
*
* Describes the program interruption in MESSAGE, up to R5.
* Returns by R13.
NAMECODE LH    2,PGMOLD+2
         N     2,=F'15'            a 370 has further codes
         LA    3,CAUSES
         LA    4,1(,2)
         SR    1,1
         B     COUNTOFF
PASSOVER IC    1,0(,3)             each phrase starts with its length
         LA    3,1(1,3)
COUNTOFF BCT   4,PASSOVER
         LA    2,X'0C0'(,2)        S0C1 to S0CF
         BAL   12,DESCRIBE
         LA    3,EXCEPT
         LR    14,13
         B     APPEND
*
* Starts MESSAGE with the system's code R2, the address, and the reason
* at R3. Leaves R5 behind them; returns by R12.
DESCRIBE MVC   MESSAGE(7),=C'ABEND S'
         LR    0,2
         BAL   14,HEX
         MVC   MESSAGE+7(3),DIGITS+5
         LA    5,MESSAGE+10
REASON   MVC   0(12,5),=C' at 000000: '
         L     0,AT
         BAL   14,HEX
         MVC   4(6,5),DIGITS+2
         LA    5,12(,5)
         LR    14,12               APPEND returns for it
*
* Puts the phrase at R3 at R5, and moves that on. Uses R1.
APPEND   SR    1,1
         IC    1,0(,3)
         BCTR  1,0
         EX    1,COPYTEXT
         LA    5,1(1,5)
         BR    14
COPYTEXT MVC   0(0,5),1(3)
*
         MACRO
&NAME    PHRASE &TEXT
&NAME    DC    AL1(L'TEXT&SYSNDX)
TEXT&SYSNDX DC C&TEXT
         MEND
*
CAUSES   PHRASE 'unknown'
         PHRASE 'operation'
         PHRASE 'privileged-operation'
         PHRASE 'execute'
         PHRASE 'protection'
         PHRASE 'addressing'
         PHRASE 'specification'
         PHRASE 'data'
         PHRASE 'fixed-point-overflow'
         PHRASE 'fixed-point-divide'
         PHRASE 'decimal-overflow'
         PHRASE 'decimal-divide'
         PHRASE 'exponent-overflow'
         PHRASE 'exponent-underflow'
         PHRASE 'significance'
         PHRASE 'floating-point-divide'
EXCEPT   PHRASE ' exception'
BADPLACE PHRASE ', for the operand at '
ASKED    PHRASE 'the program has asked for it'
NOSVC    PHRASE 'the run-time library has no such SVC'
NODEVICE PHRASE 'there is no unit '
NOEVENT  PHRASE 'nothing will post the event of this WAIT'
NOLIST   PHRASE 'a length in the message''s list is wrong'
NODATA   PHRASE 'XREAD has already met the end of the data'
