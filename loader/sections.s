SECT     TITLE 'SALOADER: THE SECTION LOADER'
* Loads the object decks that follow it, up to the end of the file. A
* section's name ends in two digits, its entry in the transfer vector.
* Before each section lies its map entry. See docs/saloader.md.
TVT      EQU   X'2000'             the loader must end below it
ENTRIES  EQU   100
ESDIDS   EQU   128                 in one module, at most
PGMNEW   EQU   104
UNITEXC  EQU   X'01'
READ     EQU   X'02'
SLI      EQU   X'20'
*
* An object card: its first column, and the offsets of its fields.
OBJMARK  EQU   X'02'
OBJADDR  EQU   4                   the last three bytes of this word
OBJCOUNT EQU   10                  of the bytes of data
OBJESDID EQU   14
OBJDATA  EQU   16
OBJMOST  EQU   56                  bytes of data
* An item of an ESD card has a name, a type, an address and a length.
ESDTYPE  EQU   8                   the address is the rest of this word
ESDSIZE  EQU   12                  the last three bytes of this word
ESDLEN   EQU   16
SD       EQU   X'00'               the types: a section,
LD       EQU   X'01'               an entry point,
PC       EQU   X'04'               private code, which has no name,
CM       EQU   X'05'               and common
* The flags of an item of an RLD card.
RLDOTHER EQU   X'E0'               neither an A nor a V constant
RLDSIZE  EQU   X'0C'               its length less one
RLDMINUS EQU   X'02'               the factor is to be subtracted
RLDSAME  EQU   X'01'               the next item has the same ESDIDs
*
MAPENTRY DSECT
NAME     DS    CL8
FACTOR   DS    F                   loaded less assembled address
LENGTH   DS    F
CONTENTS EQU   *
*
* A refusal: its wait, and the text that REFUSE types.
         MACRO
&NAME    REFUSAL &CODE,&TEXT
&NAME    BAL   1,REFUSE
         DC    X'&CODE',CL27&TEXT
         MEND
*
* A kind of card: what it is called, its routine, the highest rank that
* it may follow, and its own. Rank 0 is between two modules.
         MACRO
&LABEL   CARDKIND &NAME,&AFTER,&RANK
&LABEL   DC    CL3'&NAME',X'00',A(&NAME.CARD),H'&AFTER,&RANK'
         MEND
* The offsets in a row that CARDKIND makes.
KINDCODE EQU   4
KINDLAST EQU   8
KINDRANK EQU   10
KINDLEN  EQU   12
*
* R4 the card's number, R7 a map entry, R8 the rank, R9 free storage,
* R10 and R11 returns from routines, R12 the base, R13 a save area.
SALOADER CSECT
         ENTRY REFUSE,POINTERS,ENTER
         EXTRN CONSOLE
         BALR  12,0
         USING *,12
BASE     STM   1,3,READER          and so STORAGE
         MVC   PGMNEW(8),TRAPPSW
         LA    13,SAVE
         L     1,=A(CONSOLE)
         TIO   X'009'              with no console there,
         BC    14,*+8
         MVI   3(1),X'1F'          use the one at 01F
         SR    4,4
         SR    8,8
         L     9,VECTOR
         LA    2,4*ENTRIES
         BAL   10,ALLOCATE
*
NEXT     LA    4,1(,4)
         L     0,READER
         LA    1,READCCW
         L     15,=V(EXCP)
         BALR  14,15
         BCT   15,*+8              1 is unit exception: the file's end
         B     ENDFILE
         LA    15,1(,15)
         LTR   15,15
         BNZ   UNREAD
         CLC   CARD(72),BLANKS
         BE    NEXT
         CLI   CARD,OBJMARK
         BE    *+12
         CLI   CARD,C'.'           ALI and REP cards may be typed so
         BNE   STRANGE
         LM    1,3,=A(KINDS,KINDLEN,LASTKIND)
TRYKIND  CLC   CARD+1(3),0(1)
         BE    KNOWN
         BXLE  1,2,TRYKIND
         B     STRANGE
KNOWN    CH    8,KINDLAST(,1)
         BH    DISORDER
         LH    0,KINDRANK(,1)
         CH    0,=H'1'
         BNH   RANKED
         LTR   8,8                 these need an ESD card before them
         BZ    DISORDER
         CR    0,8                 a REP after an RLD keeps the rank
         BL    *+6
RANKED   LR    8,0
         L     1,KINDCODE(,1)
         BR    1
*
KINDS    CARDKIND ALI,0,0
         CARDKIND ESD,1,1
         CARDKIND TXT,2,2
         CARDKIND REP,4,3
         CARDKIND RLD,4,4
LASTKIND CARDKIND END,4,5
*
ALICARD  LA    9,4095(,9)          on to the next 4K boundary
         N     9,=F'-4096'
         B     NEXT
*
ENDCARD  SR    8,8                 the next module has its own ESDIDs
         XC    BYESDID(256),BYESDID
         XC    BYESDID+256(256),BYESDID+256
         XC    LAST,LAST
         B     NEXT
*
* R3 an item, R5 the bytes that are left, R6 its ESDID. Labels,
* external names and empty private code are passed over.
ESDCARD  LA    3,CARD+OBJDATA
         LH    5,CARD+OBJCOUNT
         LH    6,CARD+OBJESDID
         CL    5,=A(3*ESDLEN)
         BH    STRANGE
ITEM     CLI   ESDTYPE(3),LD
         BE    NEXTITEM            an entry point takes no ESDID
         CLI   ESDTYPE(3),PC
         BNE   *+14
         CLC   ESDSIZE+1(3,3),=F'0'
         BE    NEXTID
         CLI   ESDTYPE(3),SD
         BE    SECTION
         MVC   WHERE,0(3)
         CLI   ESDTYPE(3),PC
         BE    BADNAME
         CLI   ESDTYPE(3),CM
         BE    BADNAME
NEXTID   LA    6,1(,6)
NEXTITEM LA    3,ESDLEN(,3)
         SH    5,=Y(ESDLEN)
         BP    ITEM
         B     NEXT
*
* Gives the section of the item R3 its storage, and its entry in the
* TVT.
SECTION  MVC   WHERE,0(3)          for a refusal to name
         CL    6,=A(ESDIDS)
         BNL   BADNAME
         BAL   11,NUMBER
         A     1,VECTOR
         ST    1,SLOT
         OC    0(4,1),0(1)
         BNZ   TAKEN
         LR    7,9
         USING MAPENTRY,7
         L     2,ESDSIZE(,3)
         LA    2,0(,2)
         LR    11,2
         AH    2,=Y(CONTENTS-MAPENTRY)
         BAL   10,ALLOCATE
         MVC   NAME,0(3)
         ST    11,LENGTH
         LA    0,CONTENTS
         L     1,SLOT
         ST    0,0(,1)
         S     0,ESDTYPE(,3)       SD is 0, which leaves the address
         ST    0,FACTOR
         LR    1,6
         SLL   1,2
         ST    7,BYESDID(1)
         ST    7,LAST
         B     NEXTID
*
* Checks the name in WHERE, and returns by R11 with R1 four times its
* number. The first character that is no letter or digit must start the
* blanks at its end.
NUMBER   LA    1,WHERE+8           TRT leaves it so if all eight are
         TRT   WHERE,NOTALNUM
         LA    2,WHERE+7
         SR    2,1
         BM    *+12
         EX    2,ISBLANK
         BNE   BADNAME
         SH    1,=H'2'             back to the two digits
         C     1,=A(WHERE)
         BNH   BADNAME             nothing comes before them
         CLI   WHERE,C'0'
         BNL   BADNAME             it starts with a digit
         CLI   0(1),C'0'
         BL    BADNAME
         CLI   1(1),C'0'
         BL    BADNAME
         PACK  DOUBLE,0(2,1)
         CVB   1,DOUBLE
         SLL   1,2
         BR    11
ISBLANK  CLC   0(0,1),BLANKS
*
* Takes R2 bytes from R9 on, in doublewords, and clears them. Returns
* by R10.
ALLOCATE AR    2,9
         C     2,STORAGE
         BH    TOOLARGE
CLEAR    XC    0(8,9),0(9)
         AH    9,=H'8'
         CR    9,2
         BL    CLEAR
         BR    10
*
* Finds the map entry R7 of ESDID R1, and has its address R2 loaded.
* Then CONFINE checks that it and R3 bytes lie inside. Returns by R10.
LOCATE   CL    1,=A(ESDIDS)
         BNL   OUTSIDE
         SLL   1,2
         L     7,BYESDID(1)
         LTR   7,7
         BZ    OUTSIDE
         LA    2,0(,2)
         A     2,FACTOR
CONFINE  MVC   WHERE,NAME
         LA    0,CONTENTS
         CR    2,0
         BL    OUTSIDE
         A     0,LENGTH
         SR    0,3
         CR    2,0
         BH    OUTSIDE
         BR    10
*
TXTCARD  LH    1,CARD+OBJESDID
         L     2,CARD+OBJADDR
         LH    3,CARD+OBJCOUNT
         CL    3,=A(OBJMOST)
         BH    STRANGE
         BAL   10,LOCATE
         SH    3,=H'1'
         BM    NEXT
         EX    3,MOVETEXT
         B     NEXT
MOVETEXT MVC   0(0,2),CARD+OBJDATA
*
* R5 the place in the card, R6 that in the module's last section.
REPCARD  L     7,LAST
         LTR   7,7
         BZ    OUTSIDE
         LA    5,CARD+4
         BAL   11,HALFWORD
         TM    DOUBLE+1,1          an odd offset
         BO    BADREP
         LH    6,DOUBLE
         N     6,=A(X'FFFF')
         LA    6,CONTENTS(6)
         CLI   CARD+4,C' '
         BNE   BADREP
         CLI   0(5),C' '
         BNE   BADREP
REPLACE  BAL   11,HALFWORD
         LR    2,6
         LA    3,2
         BAL   10,CONFINE
         MVC   0(2,6),DOUBLE
         LA    6,2(,6)
         CLI   0(5),C' '
         BE    NEXT
         CLI   0(5),C','
         BNE   BADREP
         C     5,=A(CARD+67)       room for one more before column 73
         BNH   REPLACE
         B     BADREP
*
* Puts the four digits after R5 in DOUBLE, and moves R5 past them.
* Returns by R11.
HALFWORD TR    1(4,5),DIGITS       what is no digit becomes 0
         NC    1(4,5),1(5)
         MVC   DOUBLE+4(4),1(5)
         NC    DOUBLE+4(4),=4X'F0'
         CLC   DOUBLE+4(4),=4X'F0'
         BNE   BADREP
         PACK  DOUBLE(3),1(5,5)    a fifth byte takes the swapped sign
         LA    5,5(,5)
         BR    11
*
* R5 an item, R6 the end of them, R11 the ESDID. An item that follows
* one with its last bit on has no ESDIDs of its own.
RLDCARD  LA    5,CARD+OBJDATA
         LH    6,CARD+OBJCOUNT
         CL    6,=A(OBJMOST)
         BH    STRANGE
         AR    6,5
POINTED  CR    5,6
         BNL   NEXT
         CLC   0(2,5),2(5)         it must point into its own section
         BNE   FOREIGN
         LH    11,0(,5)
         LA    5,4(,5)
CONSTANT TM    0(5),RLDOTHER
         BNZ   FOREIGN
         TM    0(5),RLDSIZE        one byte is too short
         BZ    FOREIGN
         IC    3,0(,5)
         SRL   3,2
         N     3,=A(RLDSIZE/4)
         LA    3,1(,3)
         LR    1,11
         L     2,0(,5)
         BAL   10,LOCATE
         LA    1,DOUBLE+4          right-aligned in a word
         SR    1,3
         BCTR  3,0
         EX    3,FETCH
         L     0,FACTOR
         TM    0(5),RLDMINUS
         BZ    *+6
         LCR   0,0
         AL    0,DOUBLE
         ST    0,DOUBLE
         EX    3,STORE
         TM    0(5),RLDSAME
         LA    5,4(,5)
         BZ    POINTED
         CR    5,6
         BL    CONSTANT
         B     NEXT
FETCH    MVC   0(0,1),0(2)
STORE    MVC   0(0,2),0(1)
*
* INIT is the first in the TVT whose name starts so.
ENDFILE  LTR   8,8
         BNZ   CUTSHORT
         MVC   WHERE,BLANKS
         SR    4,4                 a refusal now names no card
         ST    9,FREE
         L     1,VECTOR
         LA    2,4
         LA    3,4*ENTRIES-4(,1)
TRYINIT  L     7,0(,1)
         SH    7,=Y(CONTENTS-MAPENTRY)
         BM    *+14                the entry is free
         CLC   NAME(4),=C'INIT'
         BE    FOUND
         BXLE  1,2,TRYINIT
         B     NOINIT
FOUND    MVC   INIT,0(1)
         L     15,=V(DSKWTR)
         BALR  14,15               returns only if there is no disk
         DROP  7,12
*
* Enters INIT, from here or from DSKRDR.
ENTER    BALR  12,0
         USING *,12
         L     12,=A(BASE)
         USING BASE,12
         MVC   PGMNEW(8),=XL8'00'
         LA    1,POINTERS
         LA    13,SAVE
         L     15,INIT
         L     12,VECTOR
         BALR  14,15
         DROP  12
         BALR  14,0                INIT has returned, and R12 is lost
         USING *,14
         LPSW  DONEPSW
         DROP  14
         USING BASE,12
*
BADNAME  REFUSAL 21,'BAD SECTION NAME'
TAKEN    REFUSAL 22,'TVT ENTRY IS TAKEN'
TOOLARGE REFUSAL 23,'SECTION DOES NOT FIT'
STRANGE  REFUSAL 24,'UNKNOWN CARD'
DISORDER REFUSAL 25,'CARD OUT OF ORDER'
OUTSIDE  REFUSAL 26,'ADDRESS OUTSIDE SECTION'
FOREIGN  REFUSAL 27,'CONSTANT NOT RELOCATABLE'
BADREP   REFUSAL 28,'BAD REP CARD'
CUTSHORT REFUSAL 29,'END OF FILE BEFORE END'
UNREAD   REFUSAL 2A,'READER FAILED'
NOINIT   REFUSAL 2B,'NO INIT SECTION'
*
* Types the refusal at R1, with the card R4 and the last section unless
* R4 is 0, and waits.
REFUSE   BALR  12,0
         USING *,12
         L     12,=A(BASE)
         USING BASE,12
         LA    13,SAVE
         MVC   WAITPSW+7(1),0(1)
         MVC   REASON,1(1)
         CVD   4,DOUBLE
         ED    COUNT,DOUBLE+5      its condition code tells if R4 is 0
         LA    0,LINEEND-LINE
         BNZ   *+8
         LA    0,REASON+L'REASON-LINE
         LA    1,LINE
         L     15,=V(TYPEOUT)
         BALR  14,15
         LPSW  WAITPSW
*
READCCW  CCW   READ,CARD,SLI,80
WAITPSW  DC    X'00020000',A(X'EE0000')
DONEPSW  DC    X'00020000',A(0)
TRAPPSW  DC    A(0,TOOLARGE)       for an addressing exception
DOUBLE   DS    D
*
* What INIT finds at R1. DSKRDR sets the unit and the size anew.
POINTERS DC    A(X'200')           the loader's storage, up to the TVT
VECTOR   DC    A(TVT)
FREE     DS    A
INIT     DS    A
READER   DS    F
         DS    F
STORAGE  DS    F
*
SLOT     DS    A                   the section's entry in the TVT
LAST     DC    A(0)                the module's last map entry,
BYESDID  DC    (ESDIDS)A(0)        and all of them
SAVE     DS    18F
CARD     DS    CL80
LINE     DC    C'SALOADER: '
REASON   DS    CL27
         DC    C'CARD'
COUNT    DC    X'402020202020',C' '
WHERE    DC    CL8' '
LINEEND  EQU   *
BLANKS   DC    CL72' '
* For TRT: 0 for the characters that a name may have.
NOTALNUM DC    256X'FF'
         ORG   NOTALNUM+C'$'
         DC    X'00'
         ORG   NOTALNUM+C'#'
         DC    2X'00'              and @
         ORG   NOTALNUM+C'A'
         DC    9X'00',7X'FF',9X'00',8X'FF',8X'00',6X'FF',10X'00'
         ORG
* For TR: each hexadecimal digit's value, under a zone of F.
DIGITS   DC    256X'00'
         ORG   DIGITS+C'a'
         DC    X'FAFBFCFDFEFF'
         ORG   DIGITS+C'A'
         DC    X'FAFBFCFDFEFF'
         ORG   DIGITS+C'0'
         DC    C'0123456789'
         ORG
         LTORG
         END   SALOADER
