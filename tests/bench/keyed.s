*
* Ends any of the loops in place of its END card, and runs it under
* key 1, which it gives to all storage from 1000 to 1FFFF.
         DROP  15
KEYED    DS    0D
         USING *,15
         LM    2,5,KEYREGS
KEYING   SSK   2,3
         BXLE  3,4,KEYING
         LM    1,13,KEYZEROS
         LR    1,15
         L     15,KEYPSW+4
         LPSW  KEYPSW-KEYED(1)
KEYPSW   DC    0D'0',X'00100000',A(X'1000')
KEYREGS  DC    A(X'10',X'1000',2048,X'1FFFF')
KEYZEROS DC    13F'0'
         END   KEYED
