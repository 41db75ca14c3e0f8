* ELEMEN carries on a call by the elementary procedure, that of the
* 2780, from the terminal's first ENQ until the call is over.
*
* The line is either side's. One bids with ENQ, and the other grants it
* with ACK0. The blocks are then answered by ACK1 and ACK0 in turn, or
* by NAK; an ENQ asks for the last answer again. EOT frees the line.
* In:   R9 the line
* Uses: R4 the block that is being sent, R8 its path
         COPY  TELCOM
         USING BLINE,R9
         USING PATH,R8
         USING ELEMENT,R4
SILENCES EQU   6                  after which an EOT counts as lost
SAVEAREA DSECT
         ORG   WORK
LAST     DS    2F                 length and address of the last answer
ACK      DS    XL2                the one that was given, or is awaited
BYCARD   DS    X                  not 0 if ETX does not end this deck
ELEMLEN  EQU   *-SAVEAREA
ELEMEN   $CSECT
         $SAVREG ELEMLEN
*
* Receiving. R5 counts the silences down.
RECEIVE  MVC   ACK,=AL1(DLE,ACK0)
         MVI   BYCARD,0
AFFIRM   LA    R0,2
         LA    R1,ACK
ANSWER   STM   R0,R1,LAST
REPEAT   LA    R5,SILENCES
         LM    R0,R1,LAST
HEAR     LA    R2,TANSWER
         $CALL TALK
         B     *+4(R1)
         B     DONE               gone
         B     SILENCE
         B     NOISE
         B     TEXT
         B     LISTEN             ACK0
         B     LISTEN             ACK1
         B     LISTEN             NAK
         B     REPEAT             ENQ: it has missed the answer
         B     ENDED              EOT
         B     LISTEN             WABT
         B     LISTEN             SOH ENQ
LISTEN   SR    R0,R0              nothing to write
         B     HEAR
SILENCE  NC    LDECK,LDECK        within a deck, TALK sets the limit
         BNZ   LISTEN
         BCT   R5,LISTEN
         B     CONTROL
NOISE    LA    R0,1
         LA    R1,=AL1(NAK)
         B     ANSWER
TEXT     LA    R0,KDATA
         $CALL HANDIN
         L     R1,LTO
         CLI   0(R1),ETX
         BNE   TAKEN
         CLC   LDECK,=F'1'        some terminals end every card so
         BNE   LASTONE
         MVI   BYCARD,1
LASTONE  CLI   BYCARD,0
         BNE   TAKEN
         LA    R0,KEND
         $CALL HANDIN
TAKEN    TM    LFLAGS,LFAULT
         BO    DONE               unacknowledged, so the terminal knows
         XI    ACK+1,ACKFLIP      ACK0 and ACK1 take turns
         B     AFFIRM
ENDED    LA    R0,KEND            ends a deck that no ETX has ended
         $CALL HANDIN
*
* Between transmissions. After each, the terminal may bid first.
YIELD    $PAUSE 1
CONTROL  TM    LFLAGS,LFAULT
         BO    DONE
         TM    LFLAGS,LSIGNED
         BZ    DONE               its first card was no sign-on
         $CALL OVER
         BNZ   DONE
         LA    R8,LPRINT
APATH    $CALL PEEK
         BNZ   BID
         L     R8,PLINK
         LTR   R8,R8
         BNZ   APATH
         $DEVROUT DRATTN          rest until either side has something
         BNM   SPOKEN
         CH    R1,=Y(IOENDED)
         BE    CONTROL            roused by COMPCT or the operator
DONE     $EXIT
SPOKEN   SR    R0,R0
         LA    R2,TANSWER
         $CALL TALK
         BZ    DONE
         CH    R1,=Y(HENQ)
         BE    RECEIVE
         B     CONTROL
*
* Bidding for the line, to send the file of the path R8.
BID      LA    R0,1
         LA    R1,=AL1(ENQ)
         LA    R2,TBID
         $CALL TALK
         B     *+4(R1)
         B     DONE               gone
         B     CONTROL            silence
         B     CONTROL            noise
         B     CONTROL            text
         B     SEND               ACK0
         B     CLOSE              ACK1: it has missed the last EOT
         B     LATER              NAK
         B     RECEIVE            ENQ: the terminal comes first
         B     YIELD              EOT
         B     LATER              WABT
         B     CONTROL            SOH ENQ
LATER    XC    LERRORS,LERRORS    not being ready is no mishap
         $PAUSE 5
         B     CONTROL
*
* Sending one file. Only the end of the call breaks one off, as the
* terminal could not else be sure to tell it from the next.
SEND     MVC   ACK,=AL1(DLE,ACK1)
NEXT     $CALL PEEK
         BNZ   BLOCK
         TM    PFLAGS,PACTIVE
         BZ    CLOSE
         $WAIT POUT+LEMPTECB-LIST the compactor is behind
         B     NEXT
BLOCK    LR    R4,R1
         NC    ECOUNT,ECOUNT      a listing's start has no text
         BZ    DROP
         OI    PFLAGS,POPEN
AGAIN    SR    R5,R5              not 0 once an ENQ has followed it
         LH    R0,ECOUNT
         LA    R1,ETEXT
REPLY    LA    R2,TANSWER
         $CALL TALK
         B     *+4(R1)
         B     DONE               gone
         B     ENQUIRE            silence
         B     ENQUIRE            noise
         B     ENQUIRE            text
         B     ANACK              ACK0
         B     ANACK              ACK1
         B     AGAIN              NAK
         B     ENQUIRE            ENQ
         B     DONE               EOT: the terminal gives up
         B     STALLED            WABT
         B     ENQUIRE            SOH ENQ
         B     ACCEPTED           RVI
* The wrong ACK, in answer to an ENQ, is that of the block before: this
* one never arrived. In answer to the block itself it may be a late
* one, so ask.
ANACK    L     R1,LFRAME
         CLC   ACK,0(R1)
         BE    ACCEPTED
         LTR   R5,R5
         BNZ   AGAIN
         B     ENQUIRE
STALLED  TM    PFLAGS,PCANCEL     or CANCEL could never end the wait
         BO    DONE
         $PAUSE 2
ENQUIRE  LA    R5,1
         LA    R0,1
         LA    R1,=AL1(ENQ)
         B     REPLY
ACCEPTED XI    ACK+1,ACKFLIP
DROP     XC    PNEXT,PNEXT
         IC    R3,EKIND           kept, as the element is freed
         $DISCARD R4
         EX    R3,ISEND
         BNE   NEXT
         OI    PFLAGS,PDONE
         $CALL FINISH
CLOSE    LA    R0,1
         LA    R1,=AL1(EOT)
         LA    R2,TONLY
         $CALL TALK
         B     YIELD
ISEND    CLI   =AL1(KEND),0
         $END
         END
