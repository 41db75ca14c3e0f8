* INTMIN: the device's side of the UCB's firmware, for the general interface to a minicomputer. Its
* coupler has four registers in page 0, a page for the host's record and one for the minicomputer's.
* Setting INFULL and clearing OUTFULL are the two interruptions.
*
* The ports invert, so the address counts up as the program's view of it counts down.
*
* R4  the bytes that have been written, inverted      R5  those that are to be read, likewise
         TITLE 'INTMIN: A MINICOMPUTER'
         ENTRY DEVINIT,DEVIDLE,DEVWRITE,DEVREAD,DEVPUT,DEVGET,DEVSTOP
         EXTRN IDLE,ACCEPT,REFUSE,MORE,DONE,EXHAUSTED

INFULL   EQU   0                      ;not 0 while a record from the host waits
INCOUNT  EQU   1                      ;its length
OUTFULL  EQU   2                      ;not 0 while a record for the host waits
OUTCOUNT EQU   3                      ;its length
INPAGE   EQU   1                      ;the host's record, from H'100'
OUTPAGE  EQU   2                      ;the minicomputer's, from H'200'
WRITING  EQU   H'80'                  ;in ADHI, before it is inverted

* The working memory. It outlasts a reset, so what is OWED is still paid after one.
SENSEBYT EQU   1                      ;INTCAN's, with two bits for the device:
WRITEN   EQU   RB1                    ;the coupler has room for a record
READEN   EQU   RB2                    ;it has one for the host
OWED     EQU   2                      ;0, or 1 to set INFULL, or 2 to clear OUTFULL

         RSECT INTMIN
DEVINIT  EQU   *
DEVIDLE  XMIT  AUX,~WRITING
         MOVE  AUX,0,LB7     Z,Z,ADHI
         XMIT  AUX,~0
         MOVE  AUX,0,LB7     Z,Z,ADLO
         XMIT  IVR,OWED
         XEC   RB7,2,*+1
         JMP   LOOK
         JMP   ARRIVED
         JMP   TAKEN
ARRIVED  XMIT  LB7,2,~INCOUNT Z,Z,ADLO
         MOVE  R4,0,LB7      Z,RQST,DATA
         XMIT  R1,~1
         XMIT  LB7,2,~INFULL Z,SUPRQ,ADLO
         JMP   PAY
TAKEN    XMIT  R1,~0
         XMIT  LB7,2,~OUTFULL Z,Z,ADLO
         XMIT  IVR,SENSEBYT
         XMIT  READEN,1,1
         XMIT  IVR,OWED
PAY      MOVE  R1,0,LB7      Z,RQST,DATA
         XMIT  RB7,2,0
         NOP                 Z,SUPRQ,Z

* Both bits of sense act at 0, and a register that holds 1 reads as ~1.
LOOK     XMIT  RWRAM,1,1     Z,Z,ADHI
         XMIT  LB7,2,~INFULL Z,RQST,ADLO
         XMIT  IVR,SENSEBYT
         XMIT  AUX,1
         XOR   LB7,1,R1      Z,SUPRQ,DATA
         MOVE  R1,1,WRITEN
         XMIT  LB7,2,~OUTFULL Z,RQST,ADLO
         MOVE  READEN,1,R3
         NOP
         MOVE  LB7,1,R1      Z,SUPRQ,DATA
         MOVE  R1,1,READEN
         XMIT  LB7,2,~OUTCOUNT Z,RQST,ADLO
         XOR   R1,AUX
         AND   R3,R3                  ;1 if the record is news
         MOVE  LB7,0,R5      Z,SUPRQ,DATA
         XEC   R3,*+1
         JMP   IDLE
         JMP   ANNOUNCE
ANNOUNCE XMIT  ATTN,1,0      Z,STA,Z
         JMP   IDLE

         ALIGN 32
DEVWRITE NZT   WRITEN,1,NONE
         XMIT  AUX,~(WRITING+INPAGE)
         JMP   OPEN
NONE     JMP   REFUSE
* A read that comes first makes the attention needless.
DEVREAD  NZT   READEN,1,NONE
         XMIT  ATTN,1,1      Z,STA,Z
         XMIT  AUX,~OUTPAGE
OPEN     MOVE  AUX,0,LB7     Z,Z,ADHI
         XMIT  R4,~0
         MOVE  R4,0,LB7      Z,Z,ADLO
         JMP   ACCEPT

DEVPUT   MOVE  R1,0,LB7      Z,RQST,DATA
         XMIT  AUX,-1
         ADD   LB7,0,LB7     Z,SUPRQ,ADLO
         ADD   R4,R4
         NZT   R4,GOON
         XMIT  IVR,OWED
         XMIT  RB7,2,1
         JMP   EXHAUSTED

DEVGET   MOVE  R5,AUX
         XOR   R4,AUX
         NZT   AUX,FETCH
* R11 is 1 for a write and 2 for a read, which is also what each owes.
DEVSTOP  XMIT  IVR,OWED
         MOVE  R11,0,RB7
         JMP   DONE
FETCH    MOVE  R4,0,LB7      Z,RQST,ADLO
         XMIT  AUX,-1
         ADD   R4,R4
         MOVE  LB7,0,R1      Z,SUPRQ,DATA
GOON     JMP   MORE
         END
