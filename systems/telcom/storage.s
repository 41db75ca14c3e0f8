* Free storage: a chain of zones by address, in whole doublewords. A
* zone's FQE lies at its top, and so stays put while areas are cut from
* its bottom.
         COPY  TELCOM
         USING FQE,R4
*
* GTMN takes a cleared area from the lowest zone that is large enough.
* In:   R1 the length
* Out:  R1 the area; or, negated, the ECB on which to wait before
*       asking again
* Uses: R2 the length, rounded up; R4 an FQE, R3 the one before it
GTMN     $CSECT
         $ENTER
         LA    R2,7(,R1)
         N     R2,=F'-8'
         LA    R4,FQEORG-(FQEADD-FQE) as if FQEORG were in an FQE
GNEXT    LR    R3,R4
         L     R4,FQEADD
         LTR   R4,R4
         BZ    GNONE
         C     R2,FQENBR
         BH    GNEXT
         L     R5,FQENBR
         LA    R1,8(,R4)
         SR    R1,R5              the zone's first byte
         SR    R5,R2
         ST    R5,FQENBR
         BP    GCLEAR
         MVC   FQEADD-FQE(4,R3),FQEADD none of it is left: unchain it
GCLEAR   LR    R3,R1
         BCTR  R2,0
         EX    R2,GZEROS          what there is beyond whole 256s
         N     R2,=F'255'
         LA    R3,1(R2,R3)
         LA    R4,8(,R4)
         SR    R4,R5              the area's end
GPAGE    CR    R3,R4
         BNL   GDONE
         XC    0(256,R3),0(R3)
         LA    R3,256(,R3)
         B     GPAGE
GZEROS   XC    0(0,R3),0(R3)
GNONE    MVI   STARVED,1
         LA    R1,TMEMECB
         LNR   R1,R1
GDONE    $LEAVE R1
         $END
*
* FRMN frees an area, and joins it to the free zones that it touches.
* In:   R0 the length, R1 the area
* Uses: R2 the length of the zone that results, R5 the area's end;
*       R4 the FQE above the area, R3 the one below, R6 the one below
*       that
FRMN     $CSECT
         $ENTER
         LR    R2,R0
         LA    R2,7(,R2)
         N     R2,=F'-8'
         LA    R5,0(R2,R1)        the area's end
         LA    R4,FQEORG-(FQEADD-FQE)
         SR    R3,R3
FNEXT    LR    R6,R3
         LR    R3,R4
         L     R4,FQEADD
         LTR   R4,R4
         BZ    FBELOW
         CR    R4,R1
         BL    FNEXT
FBELOW   LA    R7,8(,R3)          does the zone below end at the area?
         CR    R7,R1
         BNE   FABOVE
         A     R2,FQENBR-FQE(,R3)
         LR    R3,R6              then its FQE leaves the chain
FABOVE   LTR   R4,R4
         BZ    FALONE
         LA    R7,8(,R4)
         S     R7,FQENBR          where the zone above starts
         CR    R7,R5
         BH    FALONE
         BE    FJOIN
         SVC   XFREE              the area overlaps it
FJOIN    A     R2,FQENBR
         B     FLINK
FALONE   SH    R5,=H'8'           a new FQE, at the area's top
         ST    R4,FQEADD-FQE(,R5)
         LR    R4,R5
FLINK    ST    R2,FQENBR
         ST    R4,FQEADD-FQE(,R3)
         CLI   STARVED,0
         BE    FDONE
         MVI   STARVED,0
         L     R13,LASTTCB        who waits is not known: post them all
FWAKE    $POST TMEMECB
         L     R13,TNEXT
         C     R13,LASTTCB
         BNE   FWAKE
FDONE    $LEAVE
         $END
         END
