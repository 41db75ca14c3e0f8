* The least displacement wins, and of equal ones the highest register
A        CSECT
         USING A,3
         USING A,9
         USING A,5
         LA    1,A+16
         DROP  9
         LA    1,A+16
         USING A+16,2
         LA    1,A+15
         LA    1,A+16
         LA    1,A+4095+16
* Each further register of a USING takes over after 4,096 bytes
         DROP  ,
         USING A,7,6
         LA    1,A+4095
         LA    1,A+4096
         LA    1,A+8191
* Register 0 reaches the first 4,096 bytes, unless another does as well
         LA    1,4095
         USING 0,4
         LA    1,4095
         USING 8,1
         LA    1,7
         LA    1,8
* A length is stored less one, but for 0
         AP    1(16,2),3(1,4)
         AP    1(0,2),3(16,4)
         MVC   1(256,2),3(4)
         MVC   1(0,2),3(4)
         END
