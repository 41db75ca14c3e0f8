MONI     TITLE 'MONITEUR: THE MONITOR PROGRAM OF SECTION V-3-4'
* It runs the other three tasks: DIAL gets an order, APPEL calls its
* primitive, and RESUL tells what came of it. An order of the higher
* level is a whole exchange: a chain of primitives, with a sense after
* an error, of which only the outcome is told.
         COPY  COMMON
TRIES    EQU   3
PASSING  EQU   X'2C'               bus-out check, data check, overrun
MOMENT   EQU   256                 of the timer: a 300th of a second
SECOND   EQU   300*256
EVENTLEN EQU   12                  of an entry in EVENTS
*
* R2 a primitive, R3 tries that are left, R9 and R10 returns.
MONITEUR CSECT
         BALR  12,0
         USING *,12
         L     11,=A(COMMON)
         LA    13,STACK
         L     1,=V(CONSOLE)
         MVC   0(4,1),=A(X'01F')   the console's address
         MVC   ADUNIT,=A(X'012')
         MVI   READER,NOBODY
         TELL  'THE UNIT IS 012. HELP LISTS THE ORDERS.'
NEXT     CALL  DIAL
         LR    2,15
         B     *+4(2)
         B     SIMPLE              test
         B     CATCHUP             sense
         B     CATCHUP             read
         B     CATCHUP             write
         B     CATCHUP             control
         B     WAIT
         B     SEND
         B     RECEIVE
         B     EXCHANGE
         LPSW  DONEPSW             end
*
* An order that is one primitive.
CATCHUP  BAL   10,DRAIN
SIMPLE   LR    0,2
         CALL  APPEL
TELLALL  CALL  RESUL
         B     NEXT
WAIT     SR    1,1                 with no limit
         BAL   9,LISTEN
         B     TELLALL             another unit has called
*
SEND     BAL   10,DRAIN
         LA    2,OWRITE
         BAL   10,INSIST
         B     TELLALL
         CALL  SENT
         B     NEXT
*
RECEIVE  BAL   10,DRAIN
         MVC   COMPTE,=A(ZONELEN)
         LA    2,OREAD
         BAL   10,INSIST
         B     TELLALL
         CALL  RECEIVED
         B     NEXT
*
* Sends, and receives the answer. A looped adapter gives that on its
* other address, while the write is still under way.
EXCHANGE BAL   10,DRAIN
         L     5,ADUNIT
         LA    2,OWRITE
         BAL   10,INSIST
         B     LOOPED              another unit has called
         CALL  SENT
FETCH    MVC   COMPTE,=A(ZONELEN)
         LA    2,OREAD
         BAL   10,PERSIST
         ST    5,ADUNIT
         LTR   4,4
         BNZ   GIVEUP
         CALL  RECEIVED
         CALL  COMPARE
         B     NEXT
LOOPED   L     1,=V(EVENTS)
         L     6,0(,1)
         BCTR  6,0
         MH    6,=Y(EVENTLEN)
         L     6,4(6,1)            the last event's unit
         LR    0,6
         XR    0,5
         C     0,=F'1'             is it the other one of a pair?
         BNE   TELLALL
         ST    6,ADUNIT
         B     FETCH
*
* Carries out primitive R2 of a whole exchange. Returns to 4(,10) when
* that is done, and to 0(,10) if another unit's attention came first.
INSIST   LR    8,10
         BAL   10,PERSIST
         LTR   4,4
         BZ    4(,8)
         C     4,=A(CALLED)
         BCR   8,8
GIVEUP   TELL  'THE EXCHANGE IS GIVEN UP'
         B     NEXT
*
* Tries primitive R2 until it succeeds or that seems useless. Returns
* by R10 with R4 the last verdict, having told of any failure.
PERSIST  LA    3,TRIES
TRY      LR    0,2
         CALL  APPEL
         CALL  JUDGE
         LR    4,15
         B     *+4(4)
         B     0(,10)              good
         B     LATER               refused
         B     ANALYSE             error
         B     0(,10)              called
FAILURE  CALL  RESUL               hopeless
         BR    10
* A read waits for the attention that announces a message. Anything
* else that is refused gets a second, unless a status was in its way.
LATER    CLI   STUNIT+3,BUSY
         BNE   COUNTED
         C     2,=A(OREAD)
         BE    NOTHING
         C     3,=F'1'
         BE    FAILURE
         BCTR  3,0
         L     1,=A(SECOND)
         B     PAUSE
NOTHING  SR    1,1
PAUSE    BAL   9,LISTEN
         L     1,=V(KEYED)
         CLI   3(1),0
         BE    TRY
         B     FAILURE
COUNTED  BCT   3,TRY
         B     FAILURE
* The automatic sense. Only an error that may pass is tried again.
ANALYSE  CALL  RESUL
         LA    6,TRIES
RESENSE  LA    0,OSENSE
         CALL  APPEL
         CALL  JUDGE
         LR    7,15
         C     7,=A(REFUSED)
         BNE   SENSED
         BCT   6,RESENSE
SENSED   LTR   7,7
         BNZ   FAILURE
         CALL  TELSENSE
         TM    OCTSEN,PASSING
         BCR   8,10
         BCT   3,*+6               are any tries left?
         BR    10
         TELL  'TRYING AGAIN'
         B     TRY
*
* Tells of the interruptions that are pending, and would be in the way
* of the next command. Returns by R10.
DRAIN    LA    1,MOMENT
         BAL   9,LISTEN
         CALL  TELEVENT
         L     1,=V(EVENTS)
         CLI   3(1),0
         BNE   DRAIN
         BR    10
*
* Calls ATTENT, with R1 for its patience. Returns by R9.
LISTEN   L     15,=V(PATIENCE)
         ST    1,0(,15)
         LA    0,OWAIT
         CALL  APPEL
         BR    9
*
         DS    0D
DONEPSW  DC    X'00020000',A(0)
         LTORG
         END   MONITEUR
