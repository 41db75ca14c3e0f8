* Hands a text from unit to unit. A step is a unit, whether its end is
* awaited, and a channel program; or 0, 0 and a command for the spool.
UNITS    START X'1000'
         BALR  12,0
         USING *,12
         LA    9,STEPS
NEXT     LH    2,0(,9)
         L     4,4(,9)
         LTR   2,2
         BZ    SPOOL
         ST    4,72
         SIO   0(2)
         CLI   3(9),0
         BE    DONE
AWAIT    TIO   0(2)
         BC    2,AWAIT
         B     DONE
SPOOL    LA    5,9
         DC    X'83450008'         DIAGNOSE
DONE     LA    9,8(,9)
         CLI   0(9),X'FF'
         BNE   NEXT
         LPSW  FINISHED
FINISHED DC    0D'0',X'0002000000000000'
STEPS    DC    X'01800001',A(TOTAPE),X'01940001',A(TODISK)
         DC    X'000D0001',A(PUNCH),X'000E0001',A(PRINT)
         DC    X'00600001',A(PRINT),X'00500001',A(PUNCH)
         DC    X'00210000',A(RECEIVE),X'00200001',A(SEND)
         DC    X'01800001',A(FROMTAPE),X'01940001',A(FROMDISK)
         DC    X'000E0001',A(PRINTALL),X'00300001',A(TYPE)
         DC    A(0,CLOSE),X'FF'
TOTAPE   CCW   X'01',TEXT,0,5
FROMTAPE CCW   X'07',0,X'60',1
         CCW   X'02',TAPED,0,5
TODISK   CCW   X'07',TRACK,X'40',6
         CCW   X'31',TRACK+2,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'1D',RECORD,0,13
FROMDISK CCW   X'07',TRACK,X'40',6
         CCW   X'31',RECORD,X'40',5
         CCW   X'08',*-8,0,1
         CCW   X'06',STORED,0,5
PUNCH    CCW   X'01',TEXT,X'20',5
PRINT    CCW   X'09',TEXT,X'20',5
PRINTALL CCW   X'09',TAPED,X'20',16
RECEIVE  CCW   X'27',0,X'60',1
         CCW   X'02',FRAME,X'20',7
SEND     CCW   X'27',0,X'60',1
         CCW   X'01',STX,X'20',7
TYPE     CCW   X'27',0,X'60',1
         CCW   X'01',ASCII,X'20',4
TRACK    DC    X'00000000000100'
RECORD   DC    X'0000000101000005',C'DISK '
STX      DC    X'02'
TEXT     DC    C'ISERE',X'03'
TAPED    DC    CL5' '
STORED   DC    CL5' '
FRAME    DC    CL7' '
ASCII    DC    X'454E440A'
CLOSE    DC    C'CLOSE 060'
         END   UNITS
