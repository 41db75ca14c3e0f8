* Starts the channel program at 1000 on each unit in turn.
DRIVER   START X'400'
         BALR  12,0
         USING *,12
         LA    2,UNITS
NEXT     LH    1,0(,2)
         MVC   72(4),=A(X'1000')
         SIO   0(1)
         LA    2,2(,2)
         CLI   0(2),X'FF'
         BNE   NEXT
         MVC   120(8),WAIT
         LPSW  WAIT
         DS    0D
WAIT     DC    X'FE02000000000000'
UNITS    DC    XL2'009,00C,00D,00E,020,021,030,031,040,050,060'
         DC    XL2'180,294,FFFF'
         END   DRIVER
