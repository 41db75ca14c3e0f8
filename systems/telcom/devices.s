* The device routines. Each opens with the same vector of entries,
* DRINIT to DRCLOSE, and is called by $DEVROUT.
* In:   R0 a record's length, R1 its address, R9 the unit
* Out:  R1 the bytes that were moved, or one of IOENDED to IOABSENT
         COPY  TELCOM
         USING UCT,R9
CR       EQU   X'0D'              the teletype's code is ASCII
LF       EQU   X'0A'
ASCBLANK EQU   X'20'              its first printing character,
ASCTILDE EQU   X'7E'              its last,
ASCSTOP  EQU   X'2E'              and the full stop
         MACRO
         VECTOR &LENGTH,&INIT=,&READ=,&WRITE=,&ATTN=,&CLOSE=
.* Saves the registers, and goes to the entry's label with R3 lost.
         LCLA  &I
         LCLC  &ENTRY(5)
&ENTRY(1) SETC '&INIT'
&ENTRY(2) SETC '&READ'
&ENTRY(3) SETC '&WRITE'
&ENTRY(4) SETC '&ATTN'
&ENTRY(5) SETC '&CLOSE'
.VECTOR  ANOP
&I       SETA  &I+1
         B     $V&SYSNDX+12*(&I-1) each stub has 12 bytes
         AIF   (&I LT 5).VECTOR
$V&SYSNDX DS   0H
&I       SETA  0
.STUB    ANOP
&I       SETA  &I+1
         AIF   ('&ENTRY(&I)' EQ '').NONE
         STM   R0,R9,0(R11)
         LA    R3,&ENTRY(&I)
         B     $W&SYSNDX
         AGO   .NEXT
.NONE    SVC   XDEVICE
         DS    XL10
.NEXT    AIF   (&I LT 5).STUB
$W&SYSNDX $SAVREG &LENGTH,SAVED=YES
         BR    R3
         MEND
*
* A virtual reader. A read waits for a file, if it has none.
DRRDR    $CSECT
         VECTOR ,READ=RREAD
RREAD    LR    R3,R1
RAGAIN   LR    R1,R3
         LA    R2,CMDREAD
         $CALL DOIO
         CH    R1,=Y(IOGONE)
         BH    RDONE              it was ready
         $WAIT UATTNECB           device end comes with a file
         B     RAGAIN
RDONE    $EXIT R1
         $END
*
* A virtual punch or printer. CLOSE gives 0 if CP has the whole file.
DRPCH    $CSECT
         VECTOR ,WRITE=PWRITE,CLOSE=PCLOSE
PWRITE   LA    R2,CMDWRITE
         NC    UEXT,UEXT          only a punch belongs to a line
         BNZ   PGO
         LA    R2,CMDPRINT
PGO      $CALL DOIO
         B     PDONE2
PCLOSE   $CP   CLOSE
PDONE2   $EXIT R1
         $END
*
* A synchronous line. INIT waits for a call and ATTN for a frame, until
* ROUSE ends them. CLOSE hangs up.
DRLINE   $CSECT
         VECTOR ,INIT=LINIT,READ=LREAD,WRITE=LWRITE,ATTN=LATTN,        X
               CLOSE=LCLOSE
LWRITE   LA    R2,CMDWRITE
         CLC   0(2,R1),=AL1(DLE,STX) transparent text lacks its end
         BNE   LGO
         LA    R2,CMDWRITE+IOCLOSER
         B     LGO
LREAD    LA    R2,CMDREAD
         B     LGO
LINIT    LA    R2,CMDENABL+IORESTS
         B     LCONTROL
LATTN    LA    R2,CMDPREP+IORESTS
         B     LCONTROL
LCLOSE   LA    R2,CMDDISAB
LCONTROL LA    R0,1               no data move, but a CCW needs a count
         LR    R1,R11
LGO      $CALL DOIO
         $EXIT R1
         $END
*
* The teletype. Its records are lines of EBCDIC, of up to 256 bytes.
* INIT, ATTN and CLOSE are as for a synchronous line.
SAVEAREA DSECT
         ORG   WORK
YTEXT    DS    CL258              with room for CR and LF
YLEN     EQU   *-SAVEAREA
DRTTY    $CSECT
         VECTOR YLEN,INIT=YINIT,READ=YREAD,WRITE=YWRITE,ATTN=YATTN,    X
               CLOSE=YCLOSE
YWRITE   LR    R3,R0
         BCTR  R3,0
         EX    R3,YCOPY
         EX    R3,YENCODE
         LA    R1,YTEXT+1(R3)
         MVC   0(2,R1),=AL1(CR,LF)
         LA    R0,3(,R3)          R3 is the length less one
         LA    R1,YTEXT
         LA    R2,CMDWRITE
         B     YGO
YREAD    LR    R3,R1
         LA    R2,CMDREAD
         $CALL DOIO
         BNP   YDONE
         BCTR  R1,0               without its carriage return
         EX    R1,YDECODE
         B     YDONE
YINIT    LA    R2,ASCTILDE        TOASCII is made from TOEBCDIC
         SR    R1,R1
YINVERT  IC    R1,TOEBCDIC(R2)
         STC   R2,TOASCII(R1)
         BCTR  R2,0
         CH    R2,=Y(ASCBLANK)
         BNL   YINVERT
         LA    R2,CMDENABL+IORESTS
         B     YCONTROL
YATTN    LA    R2,CMDPREP+IORESTS
         B     YCONTROL
YCLOSE   LA    R2,CMDDISAB
YCONTROL LA    R0,1
         LA    R1,YTEXT
YGO      $CALL DOIO
YDONE    $EXIT R1
YCOPY    MVC   YTEXT(0),0(R1)
YENCODE  TR    YTEXT(0),TOASCII
YDECODE  TR    0(0,R3),TOEBCDIC
TOASCII  DC    256AL1(ASCSTOP)    for a character that ASCII lacks
TOEBCDIC DC    CL32' ',C' !"#$%&&''()*+,-./0123456789:;<=>?'
         DC    C'@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_'
         DC    C'`abcdefghijklmnopqrstuvwxyz{|}~ '
         $END
         END
