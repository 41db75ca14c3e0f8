* The device routines. Each opens with the same vector of entries.
         COPY  TELCOM
         USING UCT,R9
WRITE    EQU   X'01'
READ     EQU   X'02'
PREPARE  EQU   X'06'
PRINT    EQU   X'09'
ENABLE   EQU   X'27'
DISABLE  EQU   X'2F'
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
         B     $V&SYSNDX+12*(&I-1)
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
         LA    R2,READ
         $CALL DOIO
         CH    R1,=Y(IOGONE)
         BH    RDONE
         $WAIT UATTNECB
         B     RAGAIN
RDONE    $EXIT R1
         $END
*
* A virtual punch or printer. CLOSE gives 0 if CP has the whole file.
DRPCH    $CSECT
         VECTOR ,WRITE=PWRITE,CLOSE=PCLOSE
PWRITE   LA    R2,WRITE
         NC    UEXT,UEXT
         BNZ   PGO
         LA    R2,PRINT
PGO      $CALL DOIO
         B     PDONE2
PCLOSE   $CP   CLOSE
PDONE2   $EXIT R1
         $END
*
* A synchronous line. INIT waits for a call.
DRLINE   $CSECT
         VECTOR ,INIT=LINIT,READ=LREAD,WRITE=LWRITE,ATTN=LATTN,        X
               CLOSE=LCLOSE
LWRITE   LA    R2,WRITE
         CLC   0(2,R1),=AL1(DLE,STX)
         BNE   LGO
         LA    R2,WRITE+IOCLOSER
         B     LGO
LREAD    LA    R2,READ
         B     LGO
LINIT    LA    R2,ENABLE+IORESTS
         B     LCONTROL
LATTN    LA    R2,PREPARE+IORESTS
         B     LCONTROL
LCLOSE   LA    R2,DISABLE
LCONTROL LA    R0,1
         LR    R1,R11
LGO      $CALL DOIO
         $EXIT R1
         $END
*
* The teletype. Its records are lines of EBCDIC, of up to 256 bytes.
SAVEAREA DSECT
         ORG   WORK
YTEXT    DS    CL258
YLEN     EQU   *-SAVEAREA
DRTTY    $CSECT
         VECTOR YLEN,INIT=YINIT,READ=YREAD,WRITE=YWRITE,ATTN=YATTN,    X
               CLOSE=YCLOSE
YWRITE   LR    R3,R0
         BCTR  R3,0
         EX    R3,YCOPY
         EX    R3,YENCODE
         LA    R1,YTEXT+1(R3)
         MVC   0(2,R1),=X'0D0A'
         LA    R0,3(,R3)
         LA    R1,YTEXT
         LA    R2,WRITE
         B     YGO
YREAD    LR    R3,R1
         LA    R2,READ
         $CALL DOIO
         BNP   YDONE
         BCTR  R1,0               without its carriage return
         EX    R1,YDECODE
         B     YDONE
YINIT    LA    R2,X'7E'           the one table is made from the other
         SR    R1,R1
YINVERT  IC    R1,TOEBCDIC(R2)
         STC   R2,TOASCII(R1)
         BCTR  R2,0
         CH    R2,=H'32'
         BNL   YINVERT
         LA    R2,ENABLE+IORESTS
         B     YCONTROL
YATTN    LA    R2,PREPARE+IORESTS
         B     YCONTROL
YCLOSE   LA    R2,DISABLE
YCONTROL LA    R0,1
         LA    R1,YTEXT
YGO      $CALL DOIO
YDONE    $EXIT R1
YCOPY    MVC   YTEXT(0),0(R1)
YENCODE  TR    YTEXT(0),TOASCII
YDECODE  TR    0(0,R3),TOEBCDIC
TOASCII  DC    256X'2E'
TOEBCDIC DC    CL32' ',C' !"#$%&&''()*+,-./0123456789:;<=>?'
         DC    C'@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_'
         DC    C'`abcdefghijklmnopqrstuvwxyz{|}~ '
         $END
         END
