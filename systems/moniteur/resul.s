RESU     TITLE 'RESUL: WHAT HAS COME OF A PRIMITIVE'
* It judges the results in COMMON, and has DIAL type them in words.
         COPY  COMMON
* An entry of the primitives' EVENTS, from 4 bytes before it, since a
* count comes before the first.
EVUNIT   EQU   4
EVSTATUS EQU   12                  the unit's, and then the channel's
EVCOUNT  EQU   14                  the residual count
EVENTLEN EQU   12
*
* Tells all about the last primitive.
RESUL    CSECT
         ENTER
         L     2,LAST
         C     2,=A(OWAIT)
         BE    OTHERS
         L     1,NAMES(2)
         CALL  PUTTEXT
         SAY   ' ON '
         L     0,ADUNIT
         BAL   10,UNIT
         L     3,CC
         SLL   3,2
         L     1,OUTCOMES(3)
         OR    3,2                 a test with condition code 0
         BNZ   *+8
         LA    1,FREE
         CALL  PUTTEXT
         CALL  PUTLINE
         LM    4,5,STUNIT          and STCHAN
         BAL   9,STATUSES
         CLI   CC+3,0
         BNE   OTHERS
         LTR   2,2                 a test starts nothing
         BZ    OTHERS
         OR    5,4                 no status yet
         BNZ   ENDED
         TELL  '  IT IS STILL UNDER WAY'
         B     OTHERS
ENDED    C     2,=A(OREAD)
         BL    SENSED
         BE    ISREAD
         C     2,=A(OWRITE)
         BNE   OTHERS
         SAY   '  '
         CALL  SENT
         B     OTHERS
ISREAD   SAY   '  '
         CALL  RECEIVED
         B     OTHERS
SENSED   TM    STUNIT+3,CHANEND
         BZ    OTHERS
         CALL  TELSENSE
OTHERS   CALL  TELEVENT
         L     1,=V(KEYED)
         CLI   3(1),0
         BE    DONE
         TELL  'THE INTERRUPT KEY HAS ENDED THE WAIT'
DONE     LEAVE
*
* Gives in R15 the verdict on the last primitive that starts a command.
JUDGE    ENTER
         LA    15,HOPELESS
         L     1,=V(KEYED)
         CLI   3(1),0
         BNE   DONE
         CLI   CC+3,1
         BH    DONE                the channel is busy, or no such unit
         LA    15,REFUSED
         TM    STUNIT+3,BUSY
         BO    DONE
         LA    15,ERROR
         TM    STUNIT+3,CHECK
         BO    DONE
         TM    STCHAN+3,CHECKS
         BNZ   DONE
         LA    15,CALLED
         CLI   STUNIT+3,0          it has come back with no status
         BE    DONE
         LA    15,GOOD
         B     DONE
*
* Tells of the last call's interruptions, but for its operation's own.
* R8 runs through EVENTS, and R7 counts them.
TELEVENT ENTER
         L     8,=V(EVENTS)
         L     7,0(,8)
         LTR   7,7
         BZ    DONE
EVENT    CLC   LAST,=A(OWAIT)
         BE    NEWS
         CLC   ADUNIT,EVUNIT(8)
         BE    TOLD
NEWS     SAY   'INTERRUPTION FROM '
         L     0,EVUNIT(,8)
         LA    1,3
         CALL  PUTHEX
         CALL  PUTLINE
         SR    4,4
         SR    5,5
         IC    4,EVSTATUS(,8)
         IC    5,EVSTATUS+1(,8)
         BAL   9,STATUSES
         CLC   READER,EVUNIT(8)    the end of an earlier read?
         BNE   TOLD
         TM    EVSTATUS(8),CHANEND
         BZ    TOLD
         MVI   READER,NOBODY
         SAY   '  '
         L     6,READSIZE
         SH    6,EVCOUNT(,8)
         BAL   9,DATA
TOLD     LA    8,EVENTLEN(,8)
         BCT   7,EVENT
         B     DONE
*
* Tells of the sense byte.
TELSENSE ENTER
         SAY   '  SENSE '
         SR    3,3
         IC    3,OCTSEN
         LA    6,SENSBITS
         BAL   10,BITS
         B     DONE
*
* How much the last write has sent, and what the last read has brought.
SENT     ENTER
         SAY   'SENT '
         L     6,LENGTH
         S     6,RESTE
         BAL   10,BYTES
         C     6,LENGTH
         BE    ENDLINE
         SAY   ' OF '
         L     0,LENGTH
         CALL  PUTDEC
ENDLINE  CALL  PUTLINE
         B     DONE
RECEIVED ENTER
         L     6,COMPTE
         S     6,RESTE
         BAL   9,DATA
         B     DONE
*
* Tells whether the last read has brought what the last write sent.
COMPARE  ENTER
         L     6,COMPTE
         S     6,RESTE
         C     6,LENGTH
         BNE   DIFFERS
MATCH    LA    1,MESSAGE-1(6)
         LA    2,ANSWER-1(6)
         CLC   0(1,1),0(2)
         BNE   DIFFERS
         BCT   6,MATCH
         TELL  'THE ANSWER IS THE SAME AS THE MESSAGE'
         B     DONE
DIFFERS  TELL  'THE ANSWER DIFFERS FROM THE MESSAGE'
         B     DONE
*
* The R6 bytes of ANSWER: as text if all can be typed. Returns by R9.
DATA     SAY   'RECEIVED '
         BAL   10,BYTES
         LTR   3,6
         BZ    SHOWN
         SAY   ': '
TYPABLE  LA    1,ANSWER-1(3)
         CLI   0(1),C' '
         BL    INHEX
         CLI   0(1),X'FF'
         BE    INHEX
         BCT   3,TYPABLE
         LA    1,ANSWER
         LR    0,6
         CALL  PUT
         B     SHOWN
INHEX    LA    1,=C'X'''
         LA    0,2
         CALL  PUT
         LA    3,ANSWER
HEXBYTE  IC    0,0(,3)
         LA    1,2
         CALL  PUTHEX
         LA    3,1(,3)
         BCT   6,HEXBYTE
         LA    1,=C''''
         LA    0,1
         CALL  PUT
SHOWN    CALL  PUTLINE
         BR    9
*
* The count R6, and the unit R0 with a colon. Each returns by R10.
BYTES    LR    0,6
         CALL  PUTDEC
         SAY   ' BYTE'
         C     6,=F'1'
         BCR   8,10
         SAY   'S'
         BR    10
UNIT     LA    1,3
         CALL  PUTHEX
         SAY   ': '
         BR    10
*
* The unit's status R4 and the channel's R5, unless 0. Returns by R9.
STATUSES LTR   3,4
         BZ    CHANNEL
         SAY   '  UNIT STATUS '
         LA    6,UNITBITS
         BAL   10,BITS
CHANNEL  LTR   3,5
         BCR   8,9
         SAY   '  CHANNEL STATUS '
         LA    6,CHANBITS
         BAL   10,BITS
         BR    9
*
* Ends a line with the byte R3 and its bits' names, of which R6 points
* to eight. Returns by R10.
BITS     LR    0,3
         LA    1,2
         CALL  PUTHEX
         MVI   COMMA+1,C':'        before the first name
         SLL   3,24                each bit in turn becomes the sign
BIT      LTR   3,3
         BZ    NAMED
         BP    CLEAR
         LA    1,COMMA
         CALL  PUTTEXT
         MVI   COMMA+1,C','
         LR    1,6
         CALL  PUTTEXT
CLEAR    SR    1,1                 on to the next name
         IC    1,0(,6)
         LA    6,1(1,6)
         SLL   3,1
         B     BIT
NAMED    CALL  PUTLINE
         BR    10
*
         LTORG
NAMES    DC    A(TEST,SENSE,READ,WRITE,CONTROL)
OUTCOMES DC    A(STARTED,STORED,WORKING,ABSENT)
COMMA    TEXT  ', '
TEST     TEXT  'TEST'
SENSE    TEXT  'SENSE'
READ     TEXT  'READ'
WRITE    TEXT  'WRITE'
CONTROL  TEXT  'CONTROL'
FREE     TEXT  'THE UNIT IS AVAILABLE'
STARTED  TEXT  'STARTED'
STORED   TEXT  'A STATUS AT ONCE'
WORKING  TEXT  'THE CHANNEL IS BUSY WITH AN EARLIER OPERATION'
ABSENT   TEXT  'NO SUCH UNIT IS OPERATIONAL'
UNITBITS TEXT  'ATTENTION'
         TEXT  'STATUS MODIFIER'
         TEXT  'CONTROL UNIT END'
         TEXT  'BUSY'
         TEXT  'CHANNEL END'
         TEXT  'DEVICE END'
         TEXT  'UNIT CHECK'
         TEXT  'UNIT EXCEPTION'
CHANBITS TEXT  'PROGRAM-CONTROLLED INTERRUPTION'
         TEXT  'INCORRECT LENGTH'
         TEXT  'PROGRAM CHECK'
         TEXT  'PROTECTION CHECK'
         TEXT  'CHANNEL DATA CHECK'
         TEXT  'CHANNEL CONTROL CHECK'
         TEXT  'INTERFACE CONTROL CHECK'
         TEXT  'CHAINING CHECK'
SENSBITS TEXT  'COMMAND REJECT'
         TEXT  'INTERVENTION REQUIRED'
         TEXT  'BUS-OUT CHECK'
         TEXT  'EQUIPMENT CHECK'
         TEXT  'DATA CHECK'
         TEXT  'OVERRUN'
         TEXT  'WRITE ENABLED'
         TEXT  'READ ENABLED'
         END
