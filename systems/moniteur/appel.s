APPE     TITLE 'APPEL: THE CALLS OF THE SIX PRIMITIVES'
* Calls the primitive of order R0, with its parameters from COMMON.
         COPY  COMMON
APPEL    CSECT
         ENTER
         ST    0,LAST
         LR    2,0
         L     2,CALLS(2)
         L     15,0(,2)
         LA    1,4(,2)
         BALR  14,15
* A read that has not ended will bring its data later.
         CLC   LAST,=A(OREAD)
         BNE   DONE
         CLI   CC+3,0              it has not even started
         BNE   DONE
         MVC   READER,ADUNIT
         MVC   READSIZE,COMPTE
         CLI   STUNIT+3,0
         BNE   ENDED
         TM    STCHAN+3,CHECKS
         BZ    DONE
ENDED    MVI   READER,NOBODY
DONE     LEAVE
*
* For each order: its primitive, and then the list of parameters.
CALLS    DC    A(DOTEST,DOSENSE,DOREAD,DOWRITE,DOCNTROL,DOWAIT)
DOTEST   DC    V(TIO),A(ADUNIT,CC,STUNIT,STCHAN)
DOSENSE  DC    V(SENSE),A(ADUNIT,OCTSEN,CC,STUNIT,STCHAN)
DOREAD   DC    V(READ),A(ADUNIT,COMPTE,ANSWER,CC,RESTE,STUNIT,STCHAN)
DOWRITE  DC    V(WRITE),A(ADUNIT,LENGTH,MESSAGE,CC,RESTE,STUNIT,STCHAN)
DOCNTROL DC    V(CNTROL),A(ADUNIT,CODOP,CC,STUNIT,STCHAN)
DOWAIT   DC    V(ATTENT),A(ADUNIT,CODIT,STUNIT,STCHAN)
         LTORG
         END
