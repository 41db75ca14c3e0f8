SEND     TITLE 'THE LEAST MULTILEAVING STATION'
* Signs on, sends the cards that are behind it in the reader as one
* deck, and signs off. It takes nothing that the host offers.
* systems/telcom/blocks.lib describes the blocks and their records.
READER   EQU   X'00C'
LINE     EQU   X'020'
SOH      EQU   X'01'
STX      EQU   X'02'
DLE      EQU   X'10'
ETB      EQU   X'26'
ENQ      EQU   X'2D'
ACK0     EQU   X'70'
RCBASK   EQU   X'90'               request to start a stream
RCBREAD  EQU   X'93'               the first reader's stream
RCBALLOW EQU   X'A0'               permission to start it
RCBSIGN  EQU   X'F0'               general control
RCBEOB   EQU   X'00'               end of block
SRCBON   EQU   C'A'                after RCBSIGN: a sign-on,
SRCBOFF  EQU   C'B'                or a sign-off
PLAIN    EQU   X'80'               the SRCB of a card
STRING   EQU   X'C0'               an SCB, to which a length is added
SCBEOR   EQU   X'00'               end of record
BCBNORM  EQU   X'80'               a normal block,
BCBCOUNT EQU   X'0F'               and its number
CMDWRITE EQU   X'01'
CMDREAD  EQU   X'02'
CMDENABL EQU   X'27'
CHAIN    EQU   X'40'
SLI      EQU   X'20'
SENDER   CSECT
         BALR  12,0
         USING *,12
         LA    1,ENABLE
         BAL   9,ONLINE
CALL     LA    1,HELLO             until the host is there
         BAL   9,ONLINE
         BAL   10,LISTEN
         BNZ   CALL
         CLC   ANSWER(2),IDLE
         BNE   CALL
         MVC   RECORD(L'SIGNON),SIGNON
         LA    2,L'SIGNON
         BAL   11,BLOCK
         MVC   RECORD(3),=AL1(RCBASK,RCBREAD,SCBEOR)
         LA    2,3
         BAL   11,BLOCK
AWAIT    CLC   ANSWER+RECORD-FRAME(2),=AL1(RCBALLOW,RCBREAD)
         BE    CARDS
         LA    3,NOTHING
         BAL   11,EXCHANGE
         B     AWAIT
CARDS    LA    0,READER
         LA    1,READCARD
         L     15,=V(EXCP)
         BALR  14,15
         LTR   15,15
         BNZ   ENDDECK
         MVC   RECORD(3),=AL1(RCBREAD,PLAIN,STRING+40)
         MVC   RECORD+3(40),CARD   a string has at most 63 bytes
         MVI   RECORD+43,STRING+40
         MVC   RECORD+44(40),CARD+40
         MVI   RECORD+84,SCBEOR
         LA    2,85
         BAL   11,BLOCK
         B     CARDS
ENDDECK  MVC   RECORD(3),=AL1(RCBREAD,PLAIN,SCBEOR)
         LA    2,3
         BAL   11,BLOCK
         MVC   RECORD(3),=AL1(RCBSIGN,SRCBOFF,SCBEOR)
         LA    2,3
         BAL   11,BLOCK
         LPSW  DONE
*
* Sends the R2 bytes of RECORD in the next block. Returns to R11.
BLOCK    IC    1,BCB
         LA    1,1(,1)
         STC   1,BCB
         NI    BCB,BCBCOUNT
         OI    BCB,BCBNORM
         LA    1,RECORD(2)
         MVI   0(1),RCBEOB
         LA    2,RECORD+1-FRAME(,2)
         STH   2,TEXT+6
         LA    3,TEXT
* Writes with the CCWs at R3 until the host has taken it. After a
* silence or a bad frame it is for the host to send NAK; the block then
* goes again, and its BCB shows if it is a repeat.
EXCHANGE LR    1,3
         BAL   9,ONLINE
HEAR     BAL   10,LISTEN
         BNZ   HEAR
         CLI   ANSWER,DLE          of ACK0, or of a block
         BNE   EXCHANGE
         BR    11
*
* Reads into ANSWER. Returns to R10, with the condition 0 if it could.
LISTEN   XC    ANSWER(8),ANSWER
         LA    1,READLINE
         LR    9,10
* Likewise runs the CCWs at R1 on the line, and returns to R9.
ONLINE   LA    0,LINE
         L     15,=V(EXCP)
         BALR  14,15
         LTR   15,15
         BR    9
*
ENABLE   CCW   CMDENABL,0,SLI,1
HELLO    CCW   CMDWRITE,GREETING,SLI,2
NOTHING  CCW   CMDWRITE,IDLE,SLI,2
TEXT     CCW   CMDWRITE,FRAME,CHAIN+SLI,0
         CCW   CMDWRITE,CLOSER,SLI,2 apart, or its DLE would be doubled
READLINE CCW   CMDREAD,ANSWER,SLI,L'ANSWER
READCARD CCW   CMDREAD,CARD,SLI,L'CARD
DONE     DC    X'00020000',A(0)
GREETING DC    AL1(SOH,ENQ)
IDLE     DC    AL1(DLE,ACK0)
CLOSER   DC    AL1(DLE,ETB)
SIGNON   DC    0CL82' ',AL1(RCBSIGN,SRCBON),CL80'/*SIGNON       SENDER'
FRAME    DC    AL1(DLE,STX)
BCB      DC    AL1(BCBNORM+15)     the count before the first
         DC    X'80C0'             an FCS that suspends every unit
RECORD   DS    XL86
CARD     DS    CL80
ANSWER   DS    XL400
         END   SENDER
