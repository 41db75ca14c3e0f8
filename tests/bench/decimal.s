* An invoice line a round: decimal arithmetic, editing, and work on
* characters. The results are in TOTAL, TALLY and LINE.
DECIMAL  START X'1000'
         USING *,15
         L     5,=F'1500000'
         SR    6,6
ROUND    CVD   5,DOUBLE
         UNPK  ZONED,DOUBLE+5(3)
         OI    ZONED+4,X'F0'
         PACK  COUNT,ZONED
         ZAP   AMOUNT,PRICE
         MP    AMOUNT,COUNT
         AP    TOTAL,AMOUNT
         ZAP   TAX,AMOUNT
         DP    TAX,=P'17'
         SP    TOTAL,TAX(6)
         CP    AMOUNT,LIMIT
         BNH   SMALL
         AP    TALLY,=P'1'
SMALL    MVI   LINE,C' '
         MVC   LINE+1(79),LINE
         MVC   LINE(24),NAME
         MVC   LINE+30(17),PATTERN
         ED    LINE+30(17),AMOUNT+1
         TR    LINE(24),TABLE
         TRT   LINE+30(17),STOPS
         XC    CHECK,LINE+30
         CLC   LINE(24),NAME
         ZAP   DOUBLE,COUNT
         CVB   4,DOUBLE
         AR    6,4
         BCT   5,ROUND
         ST    6,WORD
         BR    14
DOUBLE   DC    D'0'
WORD     DC    F'0'
ZONED    DC    ZL5'0'
COUNT    DC    PL3'0'
PRICE    DC    PL4'129.95'
AMOUNT   DC    PL8'0'
TAX      DC    PL8'0'
TOTAL    DC    PL12'0'
TALLY    DC    PL5'0'
LIMIT    DC    PL6'5000000.00'
NAME     DC    CL24'NOIX DE GRENOBLE, LE SAC'
PATTERN  DC    X'402020206B2020206B2020206B21204B20'
CHECK    DC    XL17'0'
LINE     DC    CL80' '
TABLE    DC    256AL1(255-(*-TABLE))
STOPS    DC    107X'00',X'01',148X'00'
         END   DECIMAL
