* Builds a record of 2,000 bytes, and writes it on each track of a 2314
* in turn, ten times over.
CAW      EQU   72
IONEW    EQU   120
DISK     EQU   X'194'
*
TRACKS   START X'1000'
         USING TRACKS,15
         MVC   IONEW(8),IOPSW
         LA    2,10
PASS     SR    3,3                 THE CYLINDER
CYLINDER SR    4,4                 THE HEAD
HEAD     LA    5,2000
FILL     LA    6,7(6,5)
         STC   6,RECORD+7(5)
         BCT   5,FILL
         STH   3,PLACE+2
         STH   4,PLACE+4
         MVC   RECORD(4),PLACE+2
         LA    1,PROGRAM
         ST    1,CAW
         SIO   DISK
         LPSW  WAITPSW
WRITTEN  LA    4,1(,4)
         CH    4,=H'20'
         BL    HEAD
         LA    3,1(,3)
         CH    3,=H'200'
         BL    CYLINDER
         BCT   2,PASS
         BR    14
*
PROGRAM  CCW   X'07',PLACE,X'40',6
SEARCH   CCW   X'31',PLACE+2,X'40',5
         CCW   X'08',SEARCH,0,0
         CCW   X'1D',RECORD,0,2008
IOPSW    DC    A(0,WRITTEN)
WAITPSW  DC    X'40020000',A(0)
PLACE    DC    XL8'0'
         LTORG
RECORD   DC    X'00000000010007D0'
         DS    CL2000
         END   TRACKS
