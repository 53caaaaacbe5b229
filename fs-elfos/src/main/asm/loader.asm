; The boot loader that `retromount sys` writes to the first half of sector 0.
; It reads the kernel block, sectors 1 to 16, to 0300h and starts it.

ideread   equ 0FF3Ch
initcall  equ 0FF3Fh
inmsg     equ 0FF66h

kernel    equ 0300h
sectors   equ 16

          org 0100h
          lbr start             ; for a monitor that starts the sector at its first byte

          org 0106h             ; where the BIOS starts it
start:    set r2, 00F0h
          set r6, load
          lbr initcall          ; makes calls work, and goes on at R6 with P=3

load:     set r8, 0E000h        ; R8:R7 is the sector on the first drive
          set r7, 1
          set rf, kernel
          lbr next

; Some BIOSes add up the bytes to 0140h, doubling after each, and want 60h. Doubling
; pushes out all but the last seven, so six zeros and 30h give that sum for any code.
          org 013Ah
          db 0, 0, 0, 0, 0, 0, 30h

next:     call ideread          ; moves RF on by a sector
          lbdf unread
          inc r7
          glo r7
          smi sectors + 1
          lbnz next

          set r0, kernel
          lda r0
          dec r0
          xri 0C0h              ; a kernel starts with a long branch
          lbnz empty
          sep r0

unread:   call inmsg
          db "Cannot read the kernel.", 13, 10, 0
          lbr halt
empty:    call inmsg
          db "No kernel on this disk.", 13, 10, 0
halt:     lbr halt
