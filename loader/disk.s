DISK     TITLE 'DSKWTR AND DSKRDR: THE SYSTEM ON A DISK'
* Storage, from X'200' to the end of the last section, lies on the disk
* in blocks of 800 bytes, from cylinder 0, head 1. So the loader goes
* with the system, and enters it after either kind of IPL. Track 0
* keeps its label; its two IPL records read record 4, which is DSKRDR.
CSW      EQU   64
CAW      EQU   72
PGMNEW   EQU   104
UNIT     EQU   X'194'
FIRST    EQU   X'200'
BLOCK    EQU   800
HOME     EQU   128                 where DSKRDR runs
NOTREADY EQU   X'40'               in the sense byte
SEEK     EQU   X'07'
SEARCH   EQU   X'31'               for an equal identifier
TIC      EQU   X'08'               transfer in channel
READ     EQU   X'06'               a record's data
WRITE    EQU   X'05'               the same
FORMAT   EQU   X'1D'               write count, key and data
READIPL  EQU   X'02'
SENSE    EQU   X'04'
TYPE     EQU   X'09'               a line, on the console
CHAIN    EQU   X'40'
SLI      EQU   X'20'
SKIP     EQU   X'10'
*
* SALOADER's pointers for INIT.
POINTER  DSECT
         DS    2A
FREE     DS    A
         DS    A
IPLUNIT  DS    F
STORAGE  DS    F
*
* Has the head find the record whose identifier is at &ID. &MOVED is
* added to the address of a CCW that runs elsewhere.
         MACRO
&NAME    FIND  &ID,&MOVED
&NAME    CCW   SEARCH,&ID,CHAIN,5
         CCW   TIC,*-8&MOVED,0,1   skipped once it is found
         MEND
*
* Makes &CCW move the block at R5, or what is left of storage.
         MACRO
&NAME    AIM   &CCW
&NAME    L     1,LIMIT
         SR    1,5
         CH    1,DATALEN
         BL    *+8
         LH    1,DATALEN
         STH   1,&CCW+6
         IC    1,&CCW              keeps the command code
         ST    5,&CCW
         STC   1,&CCW
         MEND
*
* Goes on to the next block, on the next track or cylinder if need be,
* and branches to &MORE while storage is left.
         MACRO
         ADVANCE &MORE
         IC    1,RECORD
         LA    1,1(,1)
         STC   1,RECORD
         CLC   RECORD,PERTRACK
         BNH   A&SYSNDX
         MVI   RECORD,1
         LH    1,HEAD
         LA    1,1(,1)
         STH   1,HEAD
         CH    1,HEADS
         BL    A&SYSNDX
         MVI   HEAD+1,0
         LH    1,CYLINDER
         LA    1,1(,1)
         STH   1,CYLINDER
A&SYSNDX AH    5,DATALEN
         C     5,LIMIT
         BL    &MORE
         MEND
*
* With no disk at 194, it returns by R14. Else it writes the system,
* and loads it again as the load key would.
DSKWTR   CSECT
         EXTRN POINTERS,REFUSE,ENTER
         LR    10,14
         LR    12,15
         USING DSKWTR,12
         TIO   UNIT
         BCR   1,10                not operational
         LA    1,SENSING
         BAL   11,PERFORM
         TM    LABEL,NOTREADY
         BCR   1,10
         LA    1,CHECKING
         BAL   11,PERFORM
         BNZ   NOLABEL
         CLC   LABEL,=C'VOL1'
         BNE   NOLABEL
         LA    1,TRYING            only a 2314 has a head 19
         BAL   11,PERFORM
         BZ    *+12
         MVI   HEADS+1,10          so it is a 2311
         MVI   PERTRACK,4
         L     1,=A(POINTERS)
         MVC   LIMIT,FREE-POINTER(1)
*
         LA    1,PREPARE
         BAL   11,PERFORM
         BNZ   UNWRITEN
         LA    5,FIRST
PUT      AIM   PUTCCW
         MVC   BEFORE,CYLINDER     a new record follows the one before
         IC    1,RECORD
         BCTR  1,0
         STC   1,BEFORE+4
         LA    1,PUTTING
         BAL   11,PERFORM
         BNZ   UNWRITEN
         ADVANCE PUT
*
         LA    1,LOADING
         BAL   11,PERFORM
         BNZ   UNWRITEN
         MVC   2(2,0),=Y(UNIT)     where the load key leaves the unit
         LPSW  0
*
* Runs the channel program at R1. Returns by R11, with condition code 0
* if all is well.
PERFORM  LA    0,UNIT
         L     15,=V(EXCP)
         BALR  14,15
         LTR   15,15
         BR    11
*
NOLABEL  L     15,=A(REFUSE)       R1 will point at the code and text
         BALR  1,15
         DC    X'2C',CL27'DISK 194 HAS NO LABEL'
UNWRITEN L     15,=A(REFUSE)
         BALR  1,15
         DC    X'2D',CL27'DISK 194 CANNOT BE WRITTEN'
*
SENSING  CCW   SENSE,LABEL,SLI,1
CHECKING CCW   SEEK,ZEROS,CHAIN,6
         FIND  LABELID
         CCW   READ,LABEL,SLI,L'LABEL
TRYING   CCW   SEEK,HEAD19,0,6
* Writes the two IPL records, and DSKRDR as record 4, behind the label.
PREPARE  CCW   SEEK,ZEROS,CHAIN,6
         FIND  IPL1ID
         CCW   WRITE,IPL1,CHAIN,24
         FIND  IPL2ID
         CCW   WRITE,IPL2,CHAIN+SLI,8
         FIND  LABELID
         CCW   FORMAT,COUNT4,0,8+RDRSIZE
* A record is made with zeros and then filled, which needs no buffer.
PUTTING  CCW   SEEK,PLACE,CHAIN,6
         FIND  BEFORE
         CCW   FORMAT,CYLINDER,CHAIN+SLI,8
         FIND  CYLINDER
PUTCCW   CCW   WRITE,0,SLI,BLOCK
LOADING  CCW   READIPL,0,CHAIN+SLI,24
         CCW   TIC,8,0,1
*
* The load key reads IPL1 to address 0. Its CCWs bring IPL2 to 24,
* which is where the chain goes on, and skip the label.
IPL1     DC    A(0,HOME)
         CCW   READ,24,CHAIN+SLI,8
         CCW   READ,0,CHAIN+SLI+SKIP,80
IPL2     CCW   READ,HOME,0,RDRSIZE
ZEROS    DC    XL6'00'
HEAD19   DC    H'0,0,19'
IPL1ID   DC    FL5'1'
IPL2ID   DC    FL5'2'
LABELID  DC    FL5'3'
BEFORE   DS    XL5
LABEL    DS    CL4
         LTORG
         DROP  12
*
* DSKRDR runs at HOME. R2 is the disk.
         DS    0D
COUNT4   DC    FL5'4',X'00',Y(RDRSIZE)
DSKRDR   DS    0D
ORIGIN   EQU   DSKRDR-HOME
         SR    12,12
         USING ORIGIN,12
         LH    2,2
         LA    5,FIRST
GET      AIM   GETCCW
         LA    1,GETTING-ORIGIN
         BAL   11,RUN
         BNZ   UNREAD
         ADVANCE GET
*
* It finds the size of storage as the absolute loader does, by running
* into an addressing exception. R6 is POINTERS, and R7 ENTER.
         MVC   PGMNEW(8),SIZEDPSW
         LM    3,7,STEPS
PROBE    CLI   0(3),0
         BXLE  3,4,PROBE
SIZED    ST    2,IPLUNIT-POINTER(,6)
         ST    3,STORAGE-POINTER(,6)
         BR    7
*
UNREAD   LA    2,X'009'            the console, or else the one at 01F
         TIO   0(2)
         BC    14,*+8
         LA    2,X'01F'
         LA    1,TELLING-ORIGIN
         BAL   11,RUN
         LPSW  FAILPSW
*
* As PERFORM, for unit R2.
RUN      ST    1,CAW
         XC    CSW(8),CSW
         SIO   0(2)
         BCR   3,11                busy, or not operational
         BC    4,ENDED
POLL     TIO   0(2)
         BC    2,POLL
ENDED    CLC   CSW+4(2),ENDS
         BR    11
*
GETTING  CCW   SEEK,PLACE-ORIGIN,CHAIN,6
         FIND  CYLINDER-ORIGIN,-ORIGIN
GETCCW   CCW   READ,0,SLI,BLOCK
TELLING  CCW   TYPE,FAILURE-ORIGIN,SLI,L'FAILURE
FAILPSW  DC    X'00020000',A(X'EE002E')
SIZEDPSW DC    A(0,SIZED-ORIGIN)
STEPS    DC    A(0,2048,X'FFFFFF',POINTERS,ENTER)
LIMIT    DS    A                   the end of the last section
PLACE    DC    H'0'                a seek's address, and a count field
CYLINDER DC    H'0'
HEAD     DC    H'1'
RECORD   DC    X'01',X'00'         and a key length of 0
DATALEN  DC    Y(BLOCK)
HEADS    DC    H'20'               those of a 2314
PERTRACK DC    X'07'
ENDS     DC    X'0C00'             channel end and device end, alone
FAILURE  DC    C'DSKRDR: READ FAILED'
RDRSIZE  EQU   *-DSKRDR
         DS    (FIRST-HOME-RDRSIZE)X an error, if DSKRDR is too long
         END
