C     HEAT FLOW ALONG A ROD, IN THE STYLE OF 1977.
C     farport verify examples/heat.f  COMPARES IT WITH GFORTRAN.
      PROGRAM HEAT
      PARAMETER (N = 9)
      DIMENSION T(N)
      COMMON /ROD/ RATE
      DATA T /100.0, 8*0.0/
      RATE = 0.25
      ISTEP = 0
   10 ISTEP = ISTEP + 1
      CALL STEP(T, N, CHANGE)
      IF (MOD(ISTEP, 40) .EQ. 0) WRITE (6, 900) ISTEP, (T(I), I = 1, N)
      IF (CHANGE .GT. 1.0E-3) GO TO 10
      WRITE (6, 910) ISTEP
  900 FORMAT (1X, I4, 9F7.2)
  910 FORMAT (' STEADY AFTER', I4, ' STEPS')
      END

      SUBROUTINE STEP(T, N, CHANGE)
      DIMENSION T(N)
      COMMON /ROD/ RATE
      CHANGE = 0.0
      BEFORE = T(1)
      DO 20 I = 2, N - 1
         DELTA = RATE*(BEFORE - 2.0*T(I) + T(I + 1))
         BEFORE = T(I)
         T(I) = T(I) + DELTA
         CHANGE = AMAX1(CHANGE, ABS(DELTA))
   20 CONTINUE
      END
