* Starts a list of channel programs, one after another and often before
* the last has ended. All that it is told goes into a sum in R10.
* The test adds ORDERS, and the programs. An order is a CAW; its unit;
* a delay in turns of a loop; then one in ticks of the timer, or -1 to
* poll; a unit to halt; and the address of a command for the spool.
INIT01   CSECT
         BALR  12,0
         USING *,12
         MVC   88(8),ONTIMER
         MVC   104(8),ONCHECK
         MVC   120(8),ONUNIT
         LM    8,10,FIRST
NEXT     SSM   ENABLED
         ST    10,BUFFER+4         so that no two records are alike
         L     1,GUARDED
         SSK   10,1
         SPM   10
         MVC   72(4),0(9)
         LH    2,4(,9)
         SIO   0(2)
         BAL   14,NOTE
         LH    3,6(,9)
DELAY    AD    0,STEP
         BCT   3,DELAY
         LH    3,8(,9)
         LTR   3,3
         BZ    TEST
         BP    SLEEP
POLL     TIO   0(2)
         BC    2,POLL
         B     TESTED
SLEEP    SLL   3,8
         SSM   DISABLED
         ST    3,80
         LPSW  ASLEEP
TEST     TIO   0(2)
TESTED   BAL   14,NOTE
         LH    2,10(,9)
         HIO   0(2)
         BAL   14,NOTE
         L     4,12(,9)
         LTR   4,4
         BZ    OWNKEY
         LA    5,16
         DC    X'83450008'         DIAGNOSE
         ALR   10,5
OWNKEY   L     1,GUARDED           under another key, which may fail
         LPSW  STRANGER
PRY      AL    10,0(,1)
         ST    10,0(,1)
         AR    10,10
         ISK   10,1
         LPSW  MASTER
ONWARD   LA    9,16(,9)
         BCT   8,NEXT
         LPSW  FINISHED
*
* Adds in the condition code, the CSW and what has been read.
NOTE     ALR   10,14
         AL    10,64
         AL    10,68
         AL    10,BUFFER
         AL    10,BUFFER+76
         LR    11,10
         SRL   11,7
         XR    10,11
         BR    14
*
TIMER    NI    25,X'FD'            ends the wait
         LPSW  24
CHECK    AL    10,40
         AL    10,44
         LPSW  40
UNIT     LR    13,14
         AL    10,56
         BAL   14,NOTE
         LR    14,13
         LPSW  56
         DS    0D
ONTIMER  DC    A(0,TIMER)
ONCHECK  DC    A(0,CHECK)
ONUNIT   DC    A(0,UNIT)
ASLEEP   DC    X'FF020000',A(TEST)
STRANGER DC    X'FF300000',X'0F',AL3(PRY)
MASTER   DC    X'FF000000',A(ONWARD)
FINISHED DC    X'0002000000000000'
STEP     DC    D'0.1'
FIRST    DC    A(COUNT,ORDERS,1)
GUARDED  DC    A(X'F000')
ENABLED  DC    X'FF'
DISABLED DC    X'00'
         DC    20F'0'              for reading backward
BUFFER   DC    20C'DATA'
