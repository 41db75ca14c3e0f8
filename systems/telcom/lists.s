* Resources, and the lists through which the tasks hand work on. Where
* R1 is given negated, the task does not want to wait.
         COPY  TELCOM
         USING RESOURCE,R2
*
* ENQ gives 0 in R1 if the task now has the resource at R1. Else it
* gives an ECB that is posted when it has; or R1 as it came, negative.
ENQ      $CSECT
         $ENTER
         LPR   R2,R1
         NC    ROWNER,ROWNER
         BNZ   QTAKEN
         ST    R13,ROWNER
         SR    R1,R1
QTAKEN   LTR   R1,R1
         BNP   QDONE
         LA    R3,RQUEUE
QLAST    L     R4,0(,R3)
         LTR   R4,R4
         BZ    QJOIN
         LA    R3,TQUEUE-TCB(,R4)
         B     QLAST
QJOIN    ST    R13,0(,R3)
         ST    R4,TQUEUE
         LA    R1,TRESECB
QDONE    $LEAVE R1
         $END
*
* DEQ passes the resource at R1 to the task that has waited longest.
DEQ      $CSECT
         $ENTER
         LR    R2,R1
         C     R13,ROWNER
         BE    DOWNED
         SVC   XDEQ
DOWNED   L     R13,RQUEUE
         ST    R13,ROWNER
         LTR   R13,R13
         BZ    DDONE
         MVC   RQUEUE,TQUEUE
         $POST TRESECB
DDONE    $LEAVE
         $END
*
* PUTLST puts the element R0 last in the list R1. It gives 0 in R1, or
* else the element, for which there was no room.
         USING LIST,R2
         USING ELEMENT,R3
PUTLST   $CSECT
         $SAVREG
         LPR   R2,R1
         LR    R3,R0
         LR    R4,R1
PAGAIN   $ENQ  LIST
         LH    R5,LROOM
         SH    R5,=H'1'
         BM    PFULL
         STH   R5,LROOM
         XC    ENEXT,ENEXT
         L     R6,LLAST
         LH    R5,LELCOUNT
         LTR   R5,R5
         BP    PCHAIN
         LA    R6,LFIRST
PCHAIN   ST    R3,ENEXT-ELEMENT(,R6)
         ST    R3,LLAST
         LA    R5,1(,R5)
         STH   R5,LELCOUNT
         SR    R3,R3
         $POST LEMPTECB
         L     R1,LBELL
         LTR   R1,R1
         BZ    PLEAVE
         $CALL POST
         B     PLEAVE
PFULL    LTR   R4,R4
         BM    PLEAVE
         MVC   TQUEUE,LWAITERS
         ST    R13,LWAITERS
         LR    R1,R2
         $CALL DEQ
         $WAIT TLSTECB
         B     PAGAIN
PLEAVE   LR    R1,R2
         $CALL DEQ
         LR    R1,R3
         $EXIT R1
         $END
*
* GETLST takes the first element of the list R1 into R1; 0 for none.
GETLST   $CSECT
         $SAVREG
         LPR   R2,R1
         LR    R4,R1
GAGAIN   $ENQ  LIST
         L     R3,LFIRST
         LTR   R3,R3
         BZ    GLEAVE
         MVC   LFIRST,ENEXT
         L     R5,LELCOUNT        with LROOM, which gains one
         S     R5,=X'0000FFFF'
         ST    R5,LELCOUNT
GWAKE    L     R5,LWAITERS
         LTR   R5,R5
         BZ    GRING
         MVC   LWAITERS,TQUEUE-TCB(R5)
         $POST TLSTECB-TCB(,R5)
         B     GWAKE
GRING    L     R1,LBELL
         LTR   R1,R1
         BZ    GLEAVE
         $CALL POST
GLEAVE   LR    R1,R2
         $CALL DEQ
         LTR   R1,R3
         BNZ   GDONE
         LTR   R4,R4
         BM    GDONE
         $WAIT LEMPTECB
         B     GAGAIN
GDONE    $EXIT R1
         $END
*
* MAKEL gives in R1 an element of the kind R0, with room for R1 bytes.
* If those are 1 to 256, they are copied from R2.
MAKEL    $CSECT
         $SAVREG
         LR    R4,R1
         LA    R5,ETEXT-ELEMENT(,R4)
         $GETMAIN (R5)
         LR    R3,R1
         STC   R0,EKIND
         STH   R5,ESIZE
         LR    R5,R4
         BCTR  R5,0
         CL    R5,=F'255'
         BH    MDONE
         EX    R5,MCOPY
         STH   R4,ECOUNT
MDONE    $EXIT R1
MCOPY    MVC   ETEXT(0),0(R2)
         $END
         END
