TRAN     TITLE 'TRAN: READS OCTAL DECKS, AND SENDS THEM TO THE PDP-8'
* After chapter III and appendix A of Peter Jones's thesis (Grenoble,
* 1970), whose messages it keeps. It runs alone, from IPL, and reads
* the cards that follow it in the reader. If there are none, it asks
* for a file. The answer may be the password, RECEPTEUR: the deck that
* is then in the reader is a new receiver, for TRAN1 on the PDP-8.
*
* It ends in a wait at 0, or at one of these, with R4 a card's number:
NOEND    EQU   X'EE0011'           the cards end inside a deck
UNREAD   EQU   X'EE0012'           the reader failed
UNSENT   EQU   X'EE0013'           the transfer failed
FAULTY   EQU   X'EE0014'           all was sent, but this card was bad
CANCELED EQU   X'EE0015'           by the operator
*
UNITEXC  EQU   X'01'
FIELDLEN EQU   2*4096              a word to a halfword, on the left
MONITOR  EQU   X'F80'              07600, to the end of field 0
RECEIVER EQU   2*4096+X'E80'       27200, to the end of field 2
HLT      EQU   X'F02'              7402
*
* R4 the card's number, R8 the field as an address, R9 the image,
* R11 the return from a routine, R12 the base.
TRAN     CSECT
         BALR  12,0
         USING *,12
         ST    1,READER            where the loader found its cards
         LA    13,SAVE
         L     9,=A(PIMAGE)
         SR    4,4
*
NEXT     LA    1,READCCW
         L     0,READER
         L     15,=V(EXCP)
         BALR  14,15
         LTR   15,15
         BNZ   NOCARD
         LA    4,1(,4)
         CLC   CARD(72),BLANKS
         BE    NEXT
         MVC   TYPE,CARD
         OC    TYPE+1(3),BLANKS    to capitals
         CLI   INDECK,0
         BNE   LOOKUP
* The first card of a deck.
         MVI   INDECK,1
         SR    8,8
         MVC   HEADING,BLANKS
         CLC   TYPE,=C'.PRG'
         BE    LOOKUP
         LA    2,BADSTART
         BAL   11,COMMENT
LOOKUP   LA    5,TYPES             a row is a name and a branch
         LA    6,8
         LA    7,LASTTYPE
TRYTYPE  CLC   TYPE,0(5)
         BE    4(,5)
         BXLE  5,6,TRYTYPE
         LA    2,BADTYPE
*
* R2 the message for a card that is not taken, or not wholly.
REFUSE   BAL   11,COMMENT
         OC    FIRSTBAD,FIRSTBAD
         BNZ   NEXT
         ST    4,FIRSTBAD
         B     NEXT
*
TYPES    DC    C'.OCT'
         B     OCT
         DC    C'.FIE'
         B     FIE
         DC    C'.PRG'
         B     PRG
         DC    C'.CLR'
         B     CLR
         DC    C'.HLT'
         B     HALTS
LASTTYPE DC    C'.END'
         B     SEND
*
PRG      CLC   HEADING,BLANKS      a second one: .END is missing
         BNE   CUTSHORT
         MVC   HEADING,CARD
         SR    8,8
         B     NEXT
*
* .CLR and .HLT fill the image, up to the receiver.
CLR      SR    0,0
         B     FILL
HALTS    L     0,=A(HLT*16)        on the left of a halfword
FILL     LR    5,9
         LA    6,2
         L     7,=A(PIMAGE+2*RECEIVER-2)
FILLWORD STH   0,0(,5)
         BXLE  5,6,FILLWORD
         B     NEXT
*
* .FIE chooses the field of the cards that follow.
FIE      LA    2,BADFIELD
         CLI   CARD+5,C'0'
         BL    REFUSE
         CLI   CARD+5,C'2'
         BH    REFUSE
         IC    8,CARD+5
         N     8,=F'3'             the digit's value
         SLL   8,12
         B     NEXT
*
* R5 the next four columns, R6 the address in the field.
OCT      LA    2,BADADDR
         LA    5,CARD+4
         BAL   11,OCTAL
         LR    6,0
         LA    2,BADOCTAL
         MVI   RESERVED,0
OCTWORD  BAL   11,OCTAL
         C     6,=F'4095'          past the end of the field
         BH    REFUSE
         LA    7,0(6,8)            the address, with its field
         C     7,=A(RECEIVER)
         BNL   OCTKEPT
         C     7,=A(MONITOR)
         BL    OCTSTORE
         LTR   8,8
         BNZ   OCTSTORE
OCTKEPT  MVI   RESERVED,1          the monitor's or the receiver's
         C     7,=A(RECEIVER)
         BL    OCTSTORE
         C     7,=A(RECEIVER+256)
         BNL   OCTSTORE
         MVI   RENEWED,1
OCTSTORE SLL   0,4
         AR    7,7
         STH   0,0(7,9)
         LA    6,1(,6)
         CLI   0(5),C' '
         BE    OCTDONE
         C     5,=A(CARD+72)
         BL    OCTWORD
OCTDONE  CLC   RESERVED,UPDATING   no warning for a new receiver
         BNH   NEXT
         LA    2,NOTSENT
         BAL   11,COMMENT
         B     NEXT
*
* Reads the four digits at R5 into R0, and moves R5 past them. If they
* are not octal it refuses the card, with the message at R2.
OCTAL    SR    0,0
         LA    3,4
DIGIT    CLI   0(5),C'0'
         BL    REFUSE
         CLI   0(5),C'7'
         BH    REFUSE
         IC    1,0(,5)
         SLL   1,29                the digit's three bits go into R0
         SLDL  0,3
         LA    5,1(,5)
         BCT   3,DIGIT
         BR    11
*
* .END sends the image at R5, by the routine at R3.
SEND     LR    5,9
         L     3,=V(WPROG)
         CLI   UPDATING,0
         BE    TRANSFER
         A     5,=A(2*RECEIVER)
         L     3,=V(WTRAN)
         CLI   RENEWED,0
         BE    NOTRAN
TRANSFER LA    2,SENDING
         BAL   11,SAY
         LR    0,5
         LA    1,HEADING
         LR    15,3
         BALR  14,15
         L     2,=A(UNSENT)        in case it has failed
         LTR   15,15
         BNZ   STOP
         MVI   INDECK,0
         MVI   SENTONE,1
         CLI   UPDATING,0
         BE    NEXT
         B     FINISHED
NOTRAN   LA    2,NOWORDS
         BAL   11,SAY
         L     2,=A(UNSENT)
         B     STOP
*
* There is no deck. Any answer but CANCEL tries the reader again.
NOFILE   CLC   ANSWER,BLANKS
         BE    ASKFILE
         MVC   MISSING+11(8),ANSWER
         LA    2,MISSING
         BAL   11,SAY
ASKFILE  LA    2,PROMPT
         BAL   11,SAY
         LA    1,ANSWER
         LA    0,L'ANSWER
         L     15,=V(ASK)
         BALR  14,15
         L     2,=A(CANCELED)
         LTR   15,15
         BNZ   STOP
         CLC   ANSWER,=CL10'CANCEL'
         BE    STOP
         MVI   UPDATING,0
         CLC   ANSWER,=CL10'RECEPTEUR'
         BNE   NEXT
         MVI   UPDATING,1
         B     NEXT
*
* R15 the reader's status.
NOCARD   LTR   4,4                 has there been any card?
         BZ    NOFILE
         C     15,=A(UNITEXC)
         BNE   BADREAD
         CLC   INDECK(2),=X'0001'  and SENTONE
         BNE   CUTSHORT
FINISHED SR    2,2
         L     4,FIRSTBAD
         LTR   4,4
         BZ    STOP
         L     2,=A(FAULTY)
         B     STOP
CUTSHORT LA    2,BADEOF
         BAL   11,SAY
         L     2,=A(NOEND)
         B     STOP
BADREAD  LA    2,BADINPUT
         BAL   11,SAY
         L     2,=A(UNREAD)
STOP     ST    2,WAITPSW+4
         LPSW  WAITPSW
*
* COMMENT types the card and then the message at R2; SAY only that.
COMMENT  LA    1,CARD
         LA    0,72
         L     15,=V(TYPEOUT)
         BALR  14,15
SAY      LR    1,2
         LA    0,L'SENDING
         L     15,=V(TYPEOUT)
         BALR  14,15
         BR    11
*
SENDING  DC    CL44'SENDING TO PDP-8'
BADSTART DC    CL44'MAUVAIS DEBUT'
BADTYPE  DC    CL44'BAD CARD TYPE'
BADFIELD DC    CL44'ERREUR CHAMP'
BADADDR  DC    CL44'ADRESSE MANQUE OU INVALID'
BADOCTAL DC    CL44'BAD OCTAL'
BADINPUT DC    CL44'MAUVAIS LECTURE'
BADEOF   DC    CL44'ERR FIN DE FICHER'
NOTSENT  DC    CL44'07600-07777 AND 27200-27777 ARE NOT SENT'
NOWORDS  DC    CL44'THE DECK HAS NO WORDS FOR 27200-27577'
PROMPT   DC    CL44'TAPER LE NOM D''UN FICHER OCTAL OU "CANCEL"'
MISSING  DC    CL44'LE FICHER "xxxxxxxx" N''EXISTE PAS'
ANSWER   DC    CL10' '
BLANKS   DC    CL72' '
*
READCCW  CCW   X'02',CARD,0,80
WAITPSW  DC    X'00020000',A(0)
FIRSTBAD DC    F'0'                the first card that was refused
INDECK   DC    X'00'
SENTONE  DC    X'00'               a deck has been sent
UPDATING DC    X'00'               the password has been given
RENEWED  DC    X'00'               there are words for the receiver
         LTORG
RESERVED DS    X                   the card has words that are not sent
READER   DS    F
SAVE     DS    18F
TYPE     DS    CL4
HEADING  DS    CL58                the .PRG card, up to its date
CARD     DS    CL80
*
* Storage is zero after the load key only on a machine that has just
* been switched on, as in the room; .CLR and .HLT make sure.
PIMAGE   CSECT
         DS    (3*FIELDLEN)X
         END   TRAN
