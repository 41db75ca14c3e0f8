IPL      TITLE 'THE IPL LOADER'
* Loads the TXT cards that follow it in the reader, and enters the
* program at the END card. isere-load links it to storage that the
* program leaves free, and punches its image 80 bytes to a card.
*
* The program starts with interruptions disabled, in the supervisor
* state and with key 0. R15 is its entry point, R14 leads to a wait at
* address 0, R13 points to a save area, and R1 is the reader's address.
* An END card with no entry point loads the PSW at address 0 instead.
*
* A failure ends in a wait at one of these addresses, with the number
* of the card in R4:
NOEND    EQU   X'EE0001'           the deck ends before its END card
UNREAD   EQU   X'EE0002'           the reader failed
STRANGE  EQU   X'EE0003'           not an object card
TOOHIGH  EQU   X'EE0004'           text beyond the end of storage
*
CSW      EQU   64
CAW      EQU   72
PGMNEW   EQU   104
BORROWED EQU   PGMNEW+8-CSW        low storage that the loader uses
READ     EQU   X'02'
CHAIN    EQU   X'40'
SLI      EQU   X'20'
BUSY     EQU   X'10'
DEVEND   EQU   X'04'
UNITCHK  EQU   X'02'
UNITEXC  EQU   X'01'
*
IPLLOAD  START 0
* Card 1. The load key reads it to address 0. Nothing is ever read to
* its place here, which the program gets as its save area.
SAVEAREA DC    A(0,BEGIN)
         CCW   READ,CARD2,CHAIN,80
         CCW   X'08',CARD2,0,1     transfer in channel
         DC    CL56'ISERE IPL'
* Card 2 goes on with the channel program, and reads the rest.
CARD2    CCW   READ,CARD2+80,CHAIN,80
         CCW   READ,CARD2+160,CHAIN,80
         CCW   READ,CARD2+240,CHAIN,80
         CCW   READ,CARD2+320,0,80
CARDS    EQU   6                   in the loader
READCCW  CCW   READ,CARD,SLI,80
WAITPSW  DC    X'00020000',A(NOEND)
TRAPPSW  DC    A(0,TRAPPED)
READCAW  DC    A(READCCW)
*
* R1 the reader, R4 the card's number, R12 the base.
BEGIN    BALR  12,0
         LA    13,*-SAVEAREA
         SR    12,13
         USING SAVEAREA,12
         LH    1,2                 where the load key left it
         LA    4,CARDS
*
* The program's text may cover the CSW, the CAW and the new PSWs, so
* those are put back before anything is stored.
NEXT     LA    4,1(,4)
         MVC   LOWCOPY,CSW
         MVC   CAW(4),READCAW
         MVC   PGMNEW(8),TRAPPSW
START    SIO   0(1)
         BC    8,POLL
         BC    2,START
         BC    1,FAILED
         TM    CSW+4,BUSY          perhaps with the last card's end
         BO    START
         B     ENDED
POLL     TIO   0(1)
         BC    2,POLL
         BC    9,FAILED
ENDED    TM    CSW+4,UNITEXC
         BO    CUTSHORT
         TM    CSW+4,UNITCHK
         BO    FAILED
         CLI   CSW+5,0             the channel's status
         BNE   FAILED
         TM    CSW+4,DEVEND
         BZ    POLL
         CLC   CARD(4),TXT
         BE    TEXT
         MVC   CSW(BORROWED),LOWCOPY
         CLC   CARD(4),END
         BE    ENTER
         CLI   CARD,X'02'          other object cards are passed over
         BE    NEXT
         LA    2,STRANGE-NOEND
         B     FAIL
*
* R2 the text's address, R3 its length less one.
TEXT     L     2,CARD+4
         LH    3,CARD+10
         BCTR  3,0
         IC    0,0(2,3)            traps if storage ends before this
         MVC   CSW(BORROWED),LOWCOPY
         EX    3,MOVE
         B     NEXT
MOVE     MVC   0(0,2),CARD+16
*
ENTER    CLI   CARD+79,C' '        its number is punched last
         BE    CUTSHORT
         CLC   CARD+14(2),BLANKS
         BE    OWNPSW
         L     15,CARD+4
         LA    15,0(,15)           without the blank of column 5
         LR    13,12
         SR    0,0                 and so condition code 0
         BALR  14,15
         DROP  12                  the program may have changed both
         BALR  14,0
         USING *,14
         LPSW  DONEPSW
         DROP  14
         USING SAVEAREA,12
OWNPSW   STH   1,2                 as the load key would
         LPSW  0
*
* R2 the failure, counted from the first.
TRAPPED  LA    2,TOOHIGH-NOEND
         B     FAIL
FAILED   LA    2,UNREAD-NOEND
         B     FAIL
CUTSHORT SR    2,2
FAIL     A     2,WAITPSW+4
         ST    2,WAITPSW+4
         LPSW  WAITPSW
*
         DS    0D
DONEPSW  DC    X'00020000',A(0)
TXT      DC    X'02',C'TXT'
END      DC    X'02',C'END'
BLANKS   DC    CL2' '
         ORG   SAVEAREA+CARDS*80-1
         DC    X'00'               the last card is punched whole
CARD     DS    CL80
LOWCOPY  DS    CL(BORROWED)
         END
