; Arithmetic. A 32-bit number lives in R8:R7.

succeed:  adi 0                 ; DF=0
done:     return

fail:     smi 0                 ; DF=1
          return

; R8:R7 = the four bytes at R9, which moves past them.
fetch:    lda r9
          phi r8
          lda r9
          plo r8
          lda r9
          phi r7
          lda r9
          plo r7
          return

; The four bytes at R9 = R8:R7.
store:    ghi r8
          str r9
          inc r9
          glo r8
          str r9
          inc r9
          ghi r7
          str r9
          inc r9
          glo r7
          str r9
          return

; D = 0 if R8:R7 is zero.
iszero:   glo r7
          lbnz done
          ghi r7
          lbnz done
          glo r8
          lbnz done
          ghi r8
          return

; Doubles R8:R7. The top bit goes to DF.
double:   glo r7
          shl
          plo r7
          ghi r7
          shlc
          phi r7
          glo r8
          shlc
          plo r8
          ghi r8
          shlc
          phi r8
          return

; Adds D to R8:R7.
addbyte:  str r2
          glo r7
          add
          plo r7
          ghi r7
          adci 0
          phi r7
          lbnf done
          inc r8
          return

; RB = the smaller of RB and R7.
atmost:   glo rb
          str r2
          glo r7
          sm
          ghi rb
          str r2
          ghi r7
          smb
          lbdf done
          copy rb, r7
          return

; Prints R8:R7 in decimal. Spoils R7 to R9.
decimal:  ldi 0
          stxd                  ; the digits pile up on this mark, last one first
.digit:   ldi 0
          phi r9                ; the remainder of a long division by ten
          ldi 32
          plo r9
.bit:     call double
          ghi r9
          shlc
          phi r9
          smi 10
          lbnf .less
          phi r9
          inc r7
.less:    dec r9
          glo r9
          lbnz .bit
          ghi r9
          adi '0'
          stxd
          call iszero
          lbnz .digit
.print:   irx
          ldx
          lbz done
          call putchar
          lbr .print
