* A device module with a fault: after the first byte of a write it never goes back to INTCAN, so the
* UCB holds the channel until that gives up on it.
         TITLE 'A UNIT THAT HANGS'
         ENTRY DEVINIT,DEVIDLE,DEVWRITE,DEVREAD,DEVPUT,DEVGET,DEVSTOP
         EXTRN IDLE,ACCEPT,MORE,DONE

         RSECT
DEVINIT  EQU   *
DEVIDLE  JMP   IDLE

DEVREAD  EQU   *
DEVWRITE JMP   ACCEPT

DEVPUT   MOVE  R1,R4                  ;the byte
         JMP   DEVPUT                 ;this should be JMP MORE

DEVGET   EQU   *
DEVSTOP  JMP   DONE
         END
