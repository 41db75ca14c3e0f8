* The operator's task, and his commands.
         COPY  TELCOM
*
* TTY asks for the operator's name, and then types messages and takes
* commands until he logs out or hangs up.
* In:   R9 the teletype
TTY      $CSECT
         $TASK TTYLEN
DIAL     $DEVROUT DRINIT
         BNM   DIALLED
         CH    R1,=Y(IOENDED)
         BE    DIAL               roused by a message, which can wait
DEAF     $GETLST TTYLIST          there is no teletype
         $DISCARD R1
         B     DEAF
DIALLED  $TYPE '..CONNECTED..'
         $TYPE 'TYPE YOUR NAME PLEASE:'
NAME     BAL   R7,READ
         B     NAME               no line has come
         $WORD WORDS
         CLC   WORDS(7),=C'TELCOM '
         BE    WELCOME
         $TYPE 'THE NAME IS NOT THE OPERATORS'
         B     LOGOUT
WELCOME  $TYPE 'NAME ACCEPTED TELCOM WAITS FOR YOUR COMMANDS'
MESSAGES $GETLST TTYLIST,WAIT=NO
         BZ    REST
         LR    R2,R1
         LH    R0,ECOUNT-ELEMENT(,R2)
         LA    R1,ETEXT-ELEMENT(,R2)
         $DEVROUT DRWRITE
         $DISCARD R2
         B     MESSAGES
REST     $DEVROUT DRATTN          until he types, or SAY rouses it
         CH    R1,=Y(IOENDED)
         BE    MESSAGES
         BAL   R7,READ
         B     MESSAGES           no line has come
         LA    R1,WORDS
         $CALL COMMND
         BZ    MESSAGES
LOGOUT   $TYPE 'CP LOGOUT'
GONE     $DEVROUT DRCLOSE
         B     DIAL
*
* Readies a scan of the next line, and returns to 4(R7); or with none,
* to R7.
READ     LA    R0,L'TYPED
         LA    R1,TYPED
         $DEVROUT DRREAD
         BNM   SCANIT
         CH    R1,=Y(IONOISE)
         BL    GONE               IOGONE or IOABSENT
         BHR   R7                 IOSILENT or IOENDED
         $TYPE 'THE LINE IS TOO LONG'
         BR    R7
SCANIT   LR    R0,R1
         LA    R1,TYPED
         $SCAN WORDS
         B     4(,R7)
         $END
SAVEAREA DSECT
         ORG   WORK
WORDS    DS    XL(SCANLEN)
TYPED    DS    CL133
TTYLEN   EQU   *-SAVEAREA
*
* COMMND carries out a command.
* In:   R1 a scan of it, R9 the teletype
* Out:  R1 0, unless the command is DISABLE
* Uses: R2 the scan, R7 the line that it names, R8 the path
         USING SCAN,R2
         USING BLINE,R7
         USING PATH,R8
VERBLEN  EQU   8                  a row of VERBS: a name, and a branch
COUNTLEN EQU   16                 a name in COUNTS
NCOUNTS  EQU   10                 UCOUNTS, USENSES and UEXCEPTS
SAVEAREA DSECT
         ORG   WORK
TEXT     DS    CL40
COMMLEN  EQU   *-SAVEAREA
COMMND   $CSECT
         $SAVREG COMMLEN
         LR    R2,R1
         $CALL WORD
         BZ    DONE               an empty line
         LA    R3,VERBS
VERB     CLC   0(VERBLEN,R3),SWORD
         BE    VERBLEN(,R3)
         LA    R3,VERBLEN+4(,R3)
         CLI   0(R3),0
         BNE   VERB
         LR    R1,R2
         $CALL INSPEC
         BZ    DONE
         BP    ACCEPTED
INVALID  $TYPE 'INVALID COMMAND'
         B     DONE
ACCEPTED $TYPE 'COMMAND ACCEPTED'
DONE     SR    R1,R1
LEAVE    $EXIT R1
VERBS    DC    CL8'START'
         B     START
         DC    CL8'STOP'
         B     STOPLINE
         DC    CL8'STAT'
         B     STAT
         DC    CL8'MSG'
         B     MSG
         DC    CL8'DUMP'
         B     DUMP
         DC    CL8'CANCEL'
         B     CANCEL
         DC    CL8'DISABLE'
         B     LEAVE              R1 is the word's length, so not 0
         DC    H'0'
*
* Gives in R7 the line that the next word names, and returns by R6.
ALINE    LR    R1,R2
         $CALL FINDL
         BZ    INVALID
         LR    R7,R1
         BR    R6
*
START    BAL   R6,ALINE
         $WORD SCAN
         MVC   LWANTED,SWORD      blanks, if there is no name
         OI    LSTATE,LSTARTED
         $POST LECBSTRT
         LR    R1,R7
         $CALL ALERT
         B     ACCEPTED
*
STOPLINE BAL   R6,ALINE
         NI    LSTATE,255-LSTARTED
         B     WAKELINE
*
CANCEL   LR    R1,R2
         $CALL FINDP
         BZ    INVALID
         LR    R8,R1
         L     R7,PLINE
         $MASK
         L     R3,ROWNER-RESOURCE(,R8) owned while it has a file
         LTR   R3,R3
         BZ    CANCELD
         OI    PFLAGS,PCANCEL
CANCELD  $UNMASK
         $POST PECB
         LTR   R3,R3
         BNZ   WAKELINE
         $TYPE 'THERE IS NO FILE TO CANCEL'
         B     DONE
WAKELINE LR    R1,R7
         $CALL ROUSE
         B     ACCEPTED
*
MSG      $WORD SCAN
         CLC   SWORD(3),=C'TO '
         BNE   INVALID
         BAL   R6,ALINE
         LM    R3,R4,SCURSOR      and SLIMIT
         LA    R1,1(,R3)          the text starts after one blank
         LR    R0,R4
         SR    R0,R1
         BNP   INVALID
         LR    R3,R9              TELL wants the line in R9
         LR    R9,R7
         $CALL TELL
         LR    R9,R3
         BZ    ACCEPTED
         $TYPE 'REMOTE CONSOLE NOT RECEIVING'
         B     DONE
*
DUMP     $SIGNAL KSTART,PRTLIST
         B     ACCEPTED
*
* STAT types the first count, and of the others those that are not 0.
* R3 is a count and R4 its name, which is spelt as the original did.
STAT     BAL   R6,ALINE
         LA    R3,UCOUNTS-UCT(,R7)
         LA    R4,COUNTS
         LA    R5,NCOUNTS
         B     SHOWN
COUNT    NC    0(4,R3),0(R3)
         BZ    UNSHOWN
SHOWN    MVC   TEXT(10),=C'NUMBER OF '
         MVC   TEXT+10(COUNTLEN),0(R4)
         MVC   TEXT+26(2),=C': '
         L     R0,0(,R3)
         LA    R1,TEXT+28
         $CALL HEX
         LA    R0,36
         LA    R1,TEXT
         $DEVROUT DRWRITE
UNSHOWN  LA    R3,4(,R3)
         LA    R4,COUNTLEN(,R4)
         BCT   R5,COUNT
         B     DONE
COUNTS   DC    CL16'TRANSMISSIONS',CL16'COMMAND REJECT'
         DC    CL16'INT/VENTION REQ',CL16'BUS OUT CHECK'
         DC    CL16'EQUIPEMENT CHK',CL16'DATA CHECK',CL16'OVERRUN'
         DC    CL16'LOST DATA',CL16'TIME OUT',CL16'UNIT EXCPTION'
         $END
         END
