package org.retromount.emu.cpu.x86;

import static org.retromount.emu.cpu.x86.Arithmetic.signed;
import static org.retromount.emu.cpu.x86.Registers.CX;
import static org.retromount.emu.cpu.x86.Registers.FS;
import static org.retromount.emu.cpu.x86.Registers.GS;
import static org.retromount.emu.cpu.x86.Registers.SS;

import org.retromount.emu.cpu.x86.X86.Event;

/** The opcodes that follow 0F. */
final class ExtendedInstructions {
  private static final int PROTECTION_ENABLE = 1;
  private static final int TASK_SWITCHED = 8;
  private static final int INTERRUPT_TABLE = 1;
  private static final int CR0 = 0;

  private final Registers registers;
  private final Addressing memory;
  private final Decoder decoder;
  private final Arithmetic arithmetic;
  private final Shifts shifts;
  private final Transfers transfers;

  /** Eight each of the control, debug and test registers, which only keep what is put in them. */
  private final int[] special = new int[24];

  private final int[] tableLimits = {0xFFFF, 0x3FF};
  private final int[] tableBases = new int[2];

  ExtendedInstructions(
      Registers registers,
      Addressing memory,
      Decoder decoder,
      Arithmetic arithmetic,
      Shifts shifts,
      Transfers transfers) {
    this.registers = registers;
    this.memory = memory;
    this.decoder = decoder;
    this.arithmetic = arithmetic;
    this.shifts = shifts;
    this.transfers = transfers;
  }

  Event execute(int opcode) {
    int size = decoder.operandSize;
    if (opcode >> 4 == 0x8) {
      return transfers.branch(registers.condition(opcode), decoder.immediate(size));
    }
    if (opcode >> 4 == 0x9) {
      decoder.modRm();
      decoder.store(1, registers.condition(opcode) ? 1 : 0);
      return Event.NONE;
    }
    switch (opcode) {
      case 0x01 -> system(decoder.modRm(), size);
      case 0x06 -> special[CR0] &= ~TASK_SWITCHED;
      case 0x20, 0x21, 0x22, 0x23, 0x24, 0x26 -> moveSpecial(opcode);
      case 0xA0, 0xA8 -> memory.push(size, registers.segments[opcode == 0xA0 ? FS : GS]);
      case 0xA1, 0xA9 -> registers.setSegment(opcode == 0xA1 ? FS : GS, memory.pop(size));
      case 0xA3, 0xAB, 0xB3, 0xBB -> {
        int bit = signed(registers.general[decoder.modRm()], size);
        // A bit number in a register reaches beyond the operand, in either direction.
        decoder.offset = decoder.wrap(decoder.offset + ((bit >> 3) & -size));
        testBit((opcode >> 3) & 7, size, bit);
      }
      case 0xBA -> testBit(decoder.modRm(), size, memory.fetch());
      case 0xA4, 0xA5, 0xAC, 0xAD -> {
        int source = registers.get(decoder.modRm(), size);
        int count = (opcode & 1) == 0 ? memory.fetch() : registers.low(CX);
        decoder.store(
            size, shifts.shiftDouble(opcode < 0xA8, size, decoder.load(size), source, count));
      }
      case 0xAF -> { // IMUL
        int factor = registers.general[decoder.modRm()];
        registers.set(
            decoder.reg, size, (int) arithmetic.product(true, size, decoder.load(size), factor));
      }
      case 0xB2 -> loadFarPointer(SS);
      case 0xB4 -> loadFarPointer(FS);
      case 0xB5 -> loadFarPointer(GS);
      case 0xB6, 0xB7, 0xBE, 0xBF -> { // MOVZX, MOVSX
        int number = decoder.modRm();
        int from = 1 + (opcode & 1);
        int value = decoder.load(from);
        registers.set(number, size, opcode < 0xB8 ? value : signed(value, from));
      }
      case 0xBC, 0xBD -> scanBits(opcode == 0xBC, decoder.modRm(), size);
      default -> throw Trap.invalidOpcode();
    }
    return (special[CR0] & PROTECTION_ENABLE) == 0 ? Event.NONE : Event.PROTECTED_MODE;
  }

  /** LDS and its kin. */
  void loadFarPointer(int segmentRegister) {
    int size = decoder.operandSize;
    int number = decoder.modRm();
    int segment = decoder.loadAfter(size, 2);
    registers.set(number, size, decoder.load(size));
    registers.setSegment(segmentRegister, segment);
  }

  /** BT, BTS, BTR and BTC. */
  private void testBit(int operation, int size, int number) {
    int value = decoder.load(size);
    int bit = 1 << (number & (8 * size - 1));
    switch (operation) {
      case 4 -> {}
      case 5 -> decoder.store(size, value | bit);
      case 6 -> decoder.store(size, value & ~bit);
      case 7 -> decoder.store(size, value ^ bit);
      default -> throw Trap.invalidOpcode();
    }
    registers.setFlag(Registers.CARRY, (value & bit) != 0);
  }

  /** BSF and BSR. */
  private void scanBits(boolean forward, int number, int size) {
    int value = decoder.load(size);
    registers.setFlag(Registers.ZERO, value == 0);
    if (value != 0) {
      int found = forward ? value : Integer.highestOneBit(value);
      registers.set(number, size, Integer.numberOfTrailingZeros(found));
    }
  }

  /** SGDT, SIDT, LGDT, LIDT, SMSW and LMSW. */
  private void system(int operation, int size) {
    int table = operation & 1;
    switch (operation) {
      case 0, 1 -> {
        decoder.requireMemory();
        decoder.store(2, tableLimits[table]);
        memory.write(decoder.segment, decoder.wrap(decoder.offset + 2), 4, tableBases[table]);
      }
      case 2, 3 -> {
        tableBases[table] = decoder.loadAfter(2, size == 2 ? 3 : 4);
        tableLimits[table] = decoder.load(2);
        transfers.vectorTable = tableBases[INTERRUPT_TABLE];
      }
      case 4 -> decoder.store(2, special[CR0]);
      case 6 -> special[CR0] = (special[CR0] & ~0xF) | (decoder.load(2) & 0xF);
      default -> throw Trap.invalidOpcode();
    }
  }

  /** These moves take a register whatever the mode field says. */
  private void moveSpecial(int opcode) {
    int code = memory.fetch();
    int bank = opcode >= 0x24 ? 2 : opcode & 1;
    int index = 8 * bank + ((code >> 3) & 7);
    if ((opcode & 2) == 0) {
      registers.general[code & 7] = special[index];
    } else {
      special[index] = registers.general[code & 7];
    }
  }
}
