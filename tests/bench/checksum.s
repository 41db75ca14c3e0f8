* Sums and rotates a bank of memory, over and over: about 130 million instructions.
         CPU   8X300
         XMIT  200,R5
OUTER    XMIT  0,R4
ROUND    XMIT  0,R1
BYTE     MOVE  R1,IVR
         MOVE  RIV7,AUX
         ADD   R2,R2
         MOVE  R2(1),R2
         XOR   R1,R3
         ADD   R3,RIV7
         XMIT  1,AUX
         ADD   R1,R1
         XMIT  1,R6
         NZT   R1,BYTE
         ADD   R4,R4
         NZT   R4,ROUND
         XMIT  255,AUX
         ADD   R5,R5
         NZT   R5,OUTER
DONE     JMP   DONE
         END
