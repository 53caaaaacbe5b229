package org.retromount.emu.cpu.m68000;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.retromount.emu.cpu.m68000.Operand.Mode;

/** Turns opcodes into instructions, each when it is first met. */
final class Decoder {
  /**
   * The instruction set: opcode bits, mnemonic, operation, size, source and target. The first row
   * that fits an opcode, with operands that are allowed, wins.
   *
   * <p>In the bits, x and y are register fields, e is an effective address and s a size. An operand
   * is a class of effective address from the manual ({@code any}, {@code data}, {@code control},
   * and {@code dalt} and {@code malt} for data alterable and memory alterable), is one of the
   * narrower classes below, or is spelled as in assembly language.
   */
  private static final String TABLE =
      """
      0000 0000 0011 1100  ori     OR      b  #       ccr
      0000 0000 0111 1100  ori     OR      w  #       sr
      0000 0010 0011 1100  andi    AND     b  #       ccr
      0000 0010 0111 1100  andi    AND     w  #       sr
      0000 1010 0011 1100  eori    EOR     b  #       ccr
      0000 1010 0111 1100  eori    EOR     w  #       sr
      0000 0000 ssee eeee  ori     OR      s  #       dalt
      0000 0010 ssee eeee  andi    AND     s  #       dalt
      0000 0100 ssee eeee  subi    SUB     s  #       dalt
      0000 0110 ssee eeee  addi    ADD     s  #       dalt
      0000 1010 ssee eeee  eori    EOR     s  #       dalt
      0000 1100 ssee eeee  cmpi    CMP     s  #       dalt
      0000 1000 00ee eeee  btst    BTST    b  #       stored
      0000 1000 01ee eeee  bchg    BCHG    b  #       dalt
      0000 1000 10ee eeee  bclr    BCLR    b  #       dalt
      0000 1000 11ee eeee  bset    BSET    b  #       dalt
      0000 xxx1 00ee eeee  btst    BTST    b  Dx      data
      0000 xxx1 01ee eeee  bchg    BCHG    b  Dx      dalt
      0000 xxx1 10ee eeee  bclr    BCLR    b  Dx      dalt
      0000 xxx1 11ee eeee  bset    BSET    b  Dx      dalt
      0000 xxx1 0000 1yyy  movep   MOVEP   w  d(Ay)   Dx
      0000 xxx1 0100 1yyy  movep   MOVEP   l  d(Ay)   Dx
      0000 xxx1 1000 1yyy  movep   MOVEP   w  Dx      d(Ay)
      0000 xxx1 1100 1yyy  movep   MOVEP   l  Dx      d(Ay)
      0001 xxxm mmee eeee  move    MOVE    b  any     dalt(mx)
      0010 xxx0 01ee eeee  movea   MOVEA   l  any     Ax
      0010 xxxm mmee eeee  move    MOVE    l  any     dalt(mx)
      0011 xxx0 01ee eeee  movea   MOVEA   w  any     Ax
      0011 xxxm mmee eeee  move    MOVE    w  any     dalt(mx)
      0100 0000 11ee eeee  move    FROM_SR w  sr      dalt
      0100 0100 11ee eeee  move    MOVEA   w  data    ccr
      0100 0110 11ee eeee  move    MOVEA   w  data    sr
      0100 0000 ssee eeee  negx    NEGX    s  -       dalt
      0100 0010 ssee eeee  clr     CLR     s  -       dalt
      0100 0100 ssee eeee  neg     NEG     s  -       dalt
      0100 0110 ssee eeee  not     NOT     s  -       dalt
      0100 1000 00ee eeee  nbcd    NBCD    b  -       dalt
      0100 1000 0100 0yyy  swap    SWAP    -  -       Dy
      0100 1000 01ee eeee  pea     PEA     -  -       control
      0100 1000 1000 0yyy  ext     EXT     w  -       Dy
      0100 1000 1100 0yyy  ext     EXT     l  -       Dy
      0100 1000 10ee eeee  movem   MOVEM   w  list    save
      0100 1000 11ee eeee  movem   MOVEM   l  list    save
      0100 1100 10ee eeee  movem   MOVEM   w  restore list
      0100 1100 11ee eeee  movem   MOVEM   l  restore list
      0100 1010 1111 1100  illegal ILLEGAL -  -       -
      0100 1010 11ee eeee  tas     TAS     b  -       dalt
      0100 1010 ssee eeee  tst     TST     s  -       dalt
      0100 1110 0100 nnnn  trap    TRAP    -  -       #nibble
      0100 1110 0101 0yyy  link    LINK    -  Ay      #
      0100 1110 0101 1yyy  unlk    UNLK    -  -       Ay
      0100 1110 0110 0yyy  move    MOVEA   l  Ay      usp
      0100 1110 0110 1yyy  move    MOVEA   l  usp     Ay
      0100 1110 0111 0000  reset   RESET   -  -       -
      0100 1110 0111 0001  nop     NOP     -  -       -
      0100 1110 0111 0010  stop    STOP    -  -       #
      0100 1110 0111 0011  rte     RTE     -  -       -
      0100 1110 0111 0101  rts     RTS     -  -       -
      0100 1110 0111 0110  trapv   TRAPV   -  -       -
      0100 1110 0111 0111  rtr     RTR     -  -       -
      0100 1110 10ee eeee  jsr     JSR     -  -       control
      0100 1110 11ee eeee  jmp     JMP     -  -       control
      0100 xxx1 10ee eeee  chk     CHK     w  data    Dx
      0100 xxx1 11ee eeee  lea     LEA     -  control Ax
      0101 cccc 1100 1yyy  db      DBCC    -  Dy      label16
      0101 cccc 11ee eeee  s       SCC     b  -       dalt
      0101 xxx0 ssee eeee  addq    ADD     s  #x      dalt
      0101 xxx0 ss00 1yyy  addq    ADDA    s  #x      Ay
      0101 xxx1 ssee eeee  subq    SUB     s  #x      dalt
      0101 xxx1 ss00 1yyy  subq    SUBA    s  #x      Ay
      0110 0001 nnnn nnnn  bsr     BSR     -  -       label
      0110 cccc nnnn nnnn  b       BCC     -  -       label
      0111 xxx0 nnnn nnnn  moveq   MOVE    l  #byte   Dx
      1000 xxx0 11ee eeee  divu    DIVU    w  data    Dx
      1000 xxx1 11ee eeee  divs    DIVS    w  data    Dx
      1000 xxx1 0000 0yyy  sbcd    SBCD    b  Dy      Dx
      1000 xxx1 0000 1yyy  sbcd    SBCD    b  -(Ay)   -(Ax)
      1000 xxx0 ssee eeee  or      OR      s  data    Dx
      1000 xxx1 ssee eeee  or      OR      s  Dx      malt
      1001 xxx0 11ee eeee  suba    SUBA    w  any     Ax
      1001 xxx1 11ee eeee  suba    SUBA    l  any     Ax
      1001 xxx1 ss00 0yyy  subx    SUBX    s  Dy      Dx
      1001 xxx1 ss00 1yyy  subx    SUBX    s  -(Ay)   -(Ax)
      1001 xxx0 ssee eeee  sub     SUB     s  any     Dx
      1001 xxx1 ssee eeee  sub     SUB     s  Dx      malt
      1010 nnnn nnnn nnnn  dc      LINE_A  w  -       #opcode
      1011 xxx0 11ee eeee  cmpa    CMPA    w  any     Ax
      1011 xxx1 11ee eeee  cmpa    CMPA    l  any     Ax
      1011 xxx1 ss00 1yyy  cmpm    CMP     s  (Ay)+   (Ax)+
      1011 xxx0 ssee eeee  cmp     CMP     s  any     Dx
      1011 xxx1 ssee eeee  eor     EOR     s  Dx      dalt
      1100 xxx0 11ee eeee  mulu    MULU    w  data    Dx
      1100 xxx1 11ee eeee  muls    MULS    w  data    Dx
      1100 xxx1 0000 0yyy  abcd    ABCD    b  Dy      Dx
      1100 xxx1 0000 1yyy  abcd    ABCD    b  -(Ay)   -(Ax)
      1100 xxx1 0100 0yyy  exg     EXG     -  Dx      Dy
      1100 xxx1 0100 1yyy  exg     EXG     -  Ax      Ay
      1100 xxx1 1000 1yyy  exg     EXG     -  Dx      Ay
      1100 xxx0 ssee eeee  and     AND     s  data    Dx
      1100 xxx1 ssee eeee  and     AND     s  Dx      malt
      1101 xxx0 11ee eeee  adda    ADDA    w  any     Ax
      1101 xxx1 11ee eeee  adda    ADDA    l  any     Ax
      1101 xxx1 ss00 0yyy  addx    ADDX    s  Dy      Dx
      1101 xxx1 ss00 1yyy  addx    ADDX    s  -(Ay)   -(Ax)
      1101 xxx0 ssee eeee  add     ADD     s  any     Dx
      1101 xxx1 ssee eeee  add     ADD     s  Dx      malt
      1110 0000 11ee eeee  asr     ASR     w  #1      malt
      1110 0001 11ee eeee  asl     ASL     w  #1      malt
      1110 0010 11ee eeee  lsr     LSR     w  #1      malt
      1110 0011 11ee eeee  lsl     LSL     w  #1      malt
      1110 0100 11ee eeee  roxr    ROXR    w  #1      malt
      1110 0101 11ee eeee  roxl    ROXL    w  #1      malt
      1110 0110 11ee eeee  ror     ROR     w  #1      malt
      1110 0111 11ee eeee  rol     ROL     w  #1      malt
      1110 xxx0 ssr0 0yyy  asr     ASR     s  count   Dy
      1110 xxx1 ssr0 0yyy  asl     ASL     s  count   Dy
      1110 xxx0 ssr0 1yyy  lsr     LSR     s  count   Dy
      1110 xxx1 ssr0 1yyy  lsl     LSL     s  count   Dy
      1110 xxx0 ssr1 0yyy  roxr    ROXR    s  count   Dy
      1110 xxx1 ssr1 0yyy  roxl    ROXL    s  count   Dy
      1110 xxx0 ssr1 1yyy  ror     ROR     s  count   Dy
      1110 xxx1 ssr1 1yyy  rol     ROL     s  count   Dy
      1111 nnnn nnnn nnnn  dc      LINE_F  w  -       #opcode
      """;

  // Classes of effective address: a bit for each Mode, with DATA_REGISTER lowest.
  private static final int ANY = 0b1111_1111_1111;
  private static final int DATA = 0b1111_1111_1101;
  private static final int STORED_DATA = 0b0111_1111_1101;
  private static final int CONTROL = 0b0111_1110_0100;
  private static final int DATA_ALTERABLE = 0b0001_1111_1101;
  private static final int MEMORY_ALTERABLE = 0b0001_1111_1100;
  private static final int SAVE = 0b0001_1111_0100;
  private static final int RESTORE = 0b0111_1110_1100;

  private static final List<Row> ROWS = parse();

  /** Shared, since instructions are immutable and decoding one twice does no harm. */
  private static final @Nullable Instruction[] KNOWN = new Instruction[1 << 16];

  private Decoder() {}

  private record Row(
      int mask,
      int bits,
      String mnemonic,
      Operation operation,
      char size,
      String source,
      String target) {}

  /** Returns the instruction, which is {@link Operation#ILLEGAL} for an opcode that has none. */
  static Instruction decode(int opcode) {
    Instruction instruction = KNOWN[opcode];
    if (instruction == null) {
      instruction = search(opcode);
      KNOWN[opcode] = instruction;
    }
    return instruction;
  }

  private static List<Row> parse() {
    List<Row> rows = new ArrayList<>();
    for (String line : TABLE.lines().toList()) {
      String[] columns = line.split(" +", -1);
      int mask = 0;
      int bits = 0;
      for (char bit : (columns[0] + columns[1] + columns[2] + columns[3]).toCharArray()) {
        mask = mask << 1 | (Character.isDigit(bit) ? 1 : 0);
        bits = bits << 1 | (bit == '1' ? 1 : 0);
      }
      Operation operation = Operation.valueOf(columns[5]);
      rows.add(
          new Row(mask, bits, columns[4], operation, columns[6].charAt(0), columns[7], columns[8]));
    }
    return rows;
  }

  private static Instruction search(int opcode) {
    for (Row row : ROWS) {
      if ((opcode & row.mask) == row.bits) {
        Size size = size(row.size, opcode);
        Operand source = operand(row.source, opcode);
        Operand target = operand(row.target, opcode);
        if (size != null && source != null && target != null && fit(size, source, target)) {
          return Instruction.of(row.mnemonic, row.operation, size, source, target, opcode);
        }
      }
    }
    Operand itself = new Operand(Mode.QUICK, opcode);
    return Instruction.of("dc", Operation.ILLEGAL, Size.WORD, Operand.NONE, itself, opcode);
  }

  /** An address register has no bytes. */
  private static boolean fit(Size size, Operand source, Operand target) {
    return size != Size.BYTE
        || (source.mode() != Mode.ADDRESS_REGISTER && target.mode() != Mode.ADDRESS_REGISTER);
  }

  private static @Nullable Size size(char column, int opcode) {
    return switch (column == 's' ? "bwl?".charAt(opcode >> 6 & 3) : column) {
      case 'b' -> Size.BYTE;
      case 'w' -> Size.WORD;
      case 'l' -> Size.LONG;
      case '-' -> Size.IMPLIED;
      default -> null;
    };
  }

  private static @Nullable Operand operand(String column, int opcode) {
    int x = opcode >> 9 & 7;
    int y = opcode & 7;
    Operand effective = Operand.of(opcode >> 3 & 7, y);
    return switch (column) {
      case "-" -> Operand.NONE;
      case "any" -> within(ANY, effective);
      case "data" -> within(DATA, effective);
      case "stored" -> within(STORED_DATA, effective);
      case "control" -> within(CONTROL, effective);
      case "dalt" -> within(DATA_ALTERABLE, effective);
      case "dalt(mx)" -> within(DATA_ALTERABLE, Operand.of(opcode >> 6 & 7, x));
      case "malt" -> within(MEMORY_ALTERABLE, effective);
      case "save" -> within(SAVE, effective);
      case "restore" -> within(RESTORE, effective);
      case "Dx" -> new Operand(Mode.DATA_REGISTER, x);
      case "Dy" -> new Operand(Mode.DATA_REGISTER, y);
      case "Ax" -> new Operand(Mode.ADDRESS_REGISTER, Registers.A0 + x);
      case "Ay" -> new Operand(Mode.ADDRESS_REGISTER, Registers.A0 + y);
      case "(Ax)+" -> new Operand(Mode.POSTINCREMENT, Registers.A0 + x);
      case "(Ay)+" -> new Operand(Mode.POSTINCREMENT, Registers.A0 + y);
      case "-(Ax)" -> new Operand(Mode.PREDECREMENT, Registers.A0 + x);
      case "-(Ay)" -> new Operand(Mode.PREDECREMENT, Registers.A0 + y);
      case "d(Ay)" -> new Operand(Mode.DISPLACED, Registers.A0 + y);
      case "#" -> new Operand(Mode.IMMEDIATE, 0);
      case "#1" -> new Operand(Mode.QUICK, 1);
      case "#x" -> new Operand(Mode.QUICK, x == 0 ? 8 : x);
      case "#nibble" -> new Operand(Mode.QUICK, opcode & 15);
      case "#byte" -> new Operand(Mode.QUICK, (byte) opcode);
      case "#opcode" -> new Operand(Mode.QUICK, opcode);
      case "count" -> operand((opcode & 0x20) == 0 ? "#x" : "Dx", opcode);
      case "label" -> new Operand(Mode.RELATIVE, (byte) opcode);
      case "label16" -> new Operand(Mode.RELATIVE, 0);
      case "list" -> new Operand(Mode.LIST, 0);
      case "ccr" -> new Operand(Mode.CCR, 0);
      case "sr" -> new Operand(Mode.SR, 0);
      case "usp" -> new Operand(Mode.USP, 0);
      default -> throw new IllegalArgumentException(column);
    };
  }

  @SuppressWarnings("EnumOrdinal") // The modes are declared in the order of their encodings.
  private static @Nullable Operand within(int modes, Operand operand) {
    return (modes >> operand.mode().ordinal() & 1) != 0 ? operand : null;
  }
}
