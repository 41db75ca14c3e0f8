* Resources, and the lists through which the tasks hand work on. Where
* R1 is given negated, the task does not want to wait.
         COPY  TELCOM
         USING RESOURCE,R2
*
* ENQ asks for a resource. Tasks get it in the order of their asking.
* In:   R1 the resource, or its negative
* Out:  R1 0 if the task now has it; else an ECB that is posted when it
*       has, or, if it would not wait, R1 as it came
ENQ      $CSECT
         $ENTER
         LPR   R2,R1
         NC    ROWNER,ROWNER      tests it for 0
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
         ST    R4,TQUEUE          0: this task is now the last
         LA    R1,TRESECB
QDONE    $LEAVE R1
         $END
*
* DEQ passes a resource to the task that has waited longest.
* In:   R1 the resource, which the caller must own
DEQ      $CSECT
         $ENTER
         LR    R2,R1
         C     R13,ROWNER
         BE    DOWNED
         SVC   XDEQ
DOWNED   L     R13,RQUEUE         TQUEUE and TRESECB are now the heir's
         ST    R13,ROWNER
         LTR   R13,R13
         BZ    DDONE
         MVC   RQUEUE,TQUEUE
         $POST TRESECB
DDONE    $LEAVE
         $END
*
* PUTLST puts an element last in a list, and waits for room if it may.
* In:   R0 the element; R1 the list, or its negative
* Out:  R1 0, or the element if there was no room for it
* Uses: R2 the list, R3 the element, R4 negative if it may not wait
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
         LA    R6,LFIRST          as if that were an element's ENEXT
PCHAIN   ST    R3,ENEXT-ELEMENT(,R6)
         ST    R3,LLAST
         LA    R5,1(,R5)
         STH   R5,LELCOUNT
         SR    R3,R3              the result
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
         $CALL DEQ                the consumer needs it to make room
         $WAIT TLSTECB
         B     PAGAIN
PLEAVE   LR    R1,R2
         $CALL DEQ
         LR    R1,R3
         $EXIT R1
         $END
*
* GETLST takes the first element of a list, and waits for one if it
* may.
* In:   R1 the list, or its negative
* Out:  R1 the element, or 0
* Uses: R2 the list, R3 the element, R4 negative if it may not wait
GETLST   $CSECT
         $SAVREG
         LPR   R2,R1
         LR    R4,R1
GAGAIN   $ENQ  LIST
         L     R3,LFIRST
         LTR   R3,R3
         BZ    GLEAVE
         MVC   LFIRST,ENEXT
         L     R5,LELCOUNT        LROOM is the low half of this word:
         S     R5,=X'0000FFFF'    one element less, and one place more
         ST    R5,LELCOUNT
GWAKE    L     R5,LWAITERS        all who found it full try again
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
         B     GAGAIN             the post may be an old one
GDONE    $EXIT R1
         $END
*
* MAKEL makes an element. With a length of 1 to 256 it copies the text
* in; with any other the element has that much room, and no text.
* In:   R0 the kind, R1 the length, R2 the text
* Out:  R1 the element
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
         CL    R5,=F'255'         unsigned, so a length of 0 is high
         BH    MDONE
         EX    R5,MCOPY
         STH   R4,ECOUNT
MDONE    $EXIT R1
MCOPY    MVC   ETEXT(0),0(R2)
         $END
         END
