* Copies eleven bytes from the left bank's 1 to its 2, by way of its 3.
         XMIT  R1,11
NEXT     XMIT  IVL,1
         MOVE  LB7,0,R2
         XMIT  IVL,3
         MOVE  R2,0,LB7
         MOVE  LB7,0,R3
         XMIT  IVL,2
         MOVE  R3,0,LB7
         XMIT  AUX,H'FF'
         ADD   R1,0,R1
         NZT   R1,NEXT
         JMP   *
         END
