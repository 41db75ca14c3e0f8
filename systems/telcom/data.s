* The sections of data, which the loader clears.
         COPY  GBLVAR
         COPY  SYMBOLS
         COPY  KERNEL
         DATA  T=C
         TRACE T=C
         END
