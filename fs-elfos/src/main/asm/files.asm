; The file system. RD points at a file descriptor throughout, and DF=1 is a failure.
; All but open and read spoil R7 to RB.

; A file descriptor. The caller fills in BUFFER, as for Elf/OS.
LUMP      equ 0                 ; 4 bytes: the lump being read
BUFFER    equ 4                 ; 2 bytes: where there is room for a sector
EOF       equ 6                 ; 2 bytes: how much of the last lump is in use
FLAGS     equ 8
POSITION  equ 9                 ; 2 bytes: the next byte's place in the lump
NEXT      equ 11                ; 4 bytes: what the LAT has for the lump

; A directory entry starts with the first lump, the eof and the flags.
ENTRYFLAGS equ 6
NAME      equ 12
NAMESIZE  equ 20
ENTRYSIZE equ 32
DIRECTORY equ 1
EXECUTABLE equ 2

LATSECTOR equ 17
ENDMARK   equ 0FEh              ; twice, at the end of a chain

; Opens the file whose path is at RF. R7 must not ask to create, empty or append.
open:     glo r7
          ani 7
          lbnz fail
          push r7
          push r8
          push r9
          push ra
          push rb
          call lookup
          lbdf restore
          call flags
          shr                   ; a directory is no file
restore:  pop rb
          pop ra
          pop r9
          pop r8
          pop r7
          return

; Reads up to RC bytes to RF, which moves past them. RC = how many there were.
read:     push r7
          push r8
          push r9
          push ra
          push rb
          push rc
.more:    call window
          lbdf .count
          copy r7, rc
          call atmost
          call isempty
          lbz .ended
          copy r7, rb
.byte:    lda ra
          str rf
          inc rf
          dec rc
          dec r7
          glo r7
          lbnz .byte
          ghi r7
          lbnz .byte
          call advance
          lbr .more
.ended:   adi 0
.count:   shlc                  ; the subtraction must not lose DF
          plo r7
          irx
          glo rc
          sd
          plo rc
          irx
          ghi rc
          sdb
          phi rc
          glo r7
          shr
          lbr restore

; Points the descriptor at the file or directory whose path is at RF.
lookup:   set ra, root
          call begin
; The same for a path that starts in the directory at which the descriptor points.
descend:  lda rf
          xri '/'
          lbz descend
          dec rf
          ldn rf
          lbz succeed
          call flags
          ani DIRECTORY
          lbz fail
.entry:   call nextentry
          lbdf done
          call nameof
          copy r7, rf
.letter:  lda r9
          lbz .end
          str r2
          lda r7
          xor
          lbnz .entry
          dec r8
          glo r8
          lbnz .letter
.end:     ldn r7
          lbz .found
          xri '/'
          lbnz .entry
.found:   copy rf, r7
          call begin
          lbr descend

; RA = the directory's next entry that is in use. DF=1 after the last.
nextentry:
          call window
          lbdf done
          call isempty
          lbz fail
          set rb, ENTRYSIZE     ; also where the eof 0FFFh leaves the last slot a byte short
          call advance
          copy r9, ra
          call fetch
          call iszero
          lbz nextentry
          lbr succeed

; R9 = the name of the entry at RA, and R8.0 = its greatest length. A full one has no NUL.
nameof:   glo ra
          adi NAME
          plo r9
          ghi ra
          adci 0
          phi r9
          ldi NAMESIZE
          plo r8
          return

; Points the descriptor at the first byte of the entry at RA, which is kept.
begin:    copy r9, ra
          call fetch
          copy rb, r9
          set r9, lumpmask
          ldn r9
          str r2
          lda rb
          and                   ; like Elf/OS, wrap an eof that passes the lump
          stxd
          ldi EOF
          call field
          irx
          ldx
          str r9
          inc r9
          lda rb
          str r9
          inc r9
          ldn rb
          str r9
; Moves to the start of lump R8:R7, and looks in the LAT for the one after it.
enter:    ldi LUMP
          call field
          call store
          ldi POSITION
          call field
          call clear
          call double           ; R8:R7 becomes the entry's offset in the LAT
          call isnarrow
          lbz .place
          call double
.place:   glo r7
          plo rb
          ghi r7
          ani 1
          adi >latbuffer
          phi rb
          ghi r8                ; divide by 512 for the sector
          shr
          stxd
          glo r8
          shrc
          stxd
          ghi r7
          shrc
          plo r7
          irx
          ldxa
          phi r7
          ldx
          plo r8
          ldi 0
          phi r8
          ldi LATSECTOR
          call addbyte
          push rf
          set rf, latbuffer
          call readsector
          pop rf
          set r8, 0
          set r7, 0
          lbdf .note            ; as if free, so that the chain fails
          call isnarrow
          lbz .low
          lda rb
          phi r8
          lda rb
          plo r8
.low:     lda rb
          phi r7
          ldn rb
          plo r7
.note:    ldi NEXT
          call field
          lbr store

; RA = the next byte, in the buffer. RB = how many follow in that sector: 0 at the end.
window:   ldi POSITION
          call field
          lda r9
          phi ra
          ldn r9
          plo ra
          sdi <512
          plo rb
          ghi ra
          ani 1
          sdbi >512
          phi rb
          call islast
          lbnz .fill
          ldi EOF + 1
          call field
          sex r9
          glo ra
          sd
          plo r7
          dec r9
          ghi ra
          sdb
          phi r7
          sex r2
          lbdf .limit
          set r7, 0
.limit:   call atmost
          call isempty
          lbz succeed
.fill:    glo ra
          lbnz .point
          ghi ra
          shr
          lbdf .point
          call load
          lbdf done
.point:   ldi BUFFER + 1
          call field
          sex r9
          glo ra
          add
          plo ra
          dec r9
          ghi ra
          ani 1
          adc
          phi ra
          sex r2
          lbr succeed

; Fills the buffer with the sector at position RA of the lump.
load:     ldi LUMP
          call field
          call fetch
          call iszero
          lbz fail              ; the chain led through a free lump
          set r9, perlump
          ldn r9
.scale:   shr
          lbz .read
          plo r9
          call double
          glo r9
          lbr .scale
.read:    ghi ra
          shr
          call addbyte
          push rf
          ldi BUFFER
          call field
          lda r9
          phi rf
          ldn r9
          plo rf
          call readsector
          pop rf
          return

; Moves on by RB bytes, which stay within the window. RA is kept.
advance:  ldi POSITION + 1
          call field
          sex r9
          glo rb
          add
          stxd
          plo r7
          ghi rb
          adc
          str r9
          sex r2
          str r2
          set r9, lumpmask
          ldn r9
          and
          lbnz done
          glo r7
          lbnz done
          call islast
          lbnz follow
          ldi EOF               ; a directory that fills its lumps has ended
          call field
clear:    ldi 0
          str r9
          inc r9
          str r9
          return

; Moves to the next lump of the chain.
follow:   ldi NEXT
          call field
          call fetch
          lbr enter

; D = 0 in the last lump of the chain.
islast:   ldi NEXT
          call field
          lda r9
          lbnz done
          lda r9
          lbnz done
          lda r9
          xri ENDMARK
          lbnz done
          ldn r9
          xri ENDMARK
          return

; D = 0 if the window is empty.
isempty:  glo rb
          lbnz done
          ghi rb
          return

; D = 0 if the LAT has 16-bit entries.
isnarrow: set r9, fstype
          ldn r9
          xri 1
          return

; D = the flags of the descriptor's entry.
flags:    ldi FLAGS
          call field
          ldn r9
          return

; R9 = the address of the descriptor's field at offset D.
field:    str r2
          glo rd
          add
          plo r9
          ghi rd
          adci 0
          phi r9
          return

; Reads sector R8:R7 of the first drive to RF.
readsector:
          ghi r8
          ori 0E0h
          phi r8
          lbr ideread
