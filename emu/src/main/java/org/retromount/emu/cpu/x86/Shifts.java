package org.retromount.emu.cpu.x86;

import static org.retromount.emu.cpu.x86.Registers.CARRY;
import static org.retromount.emu.cpu.x86.Registers.OVERFLOW;

/** Shifts and rotations. Counts are taken modulo 32, and a count of 0 changes no flag. */
final class Shifts {
  private static final int ROL = 0;
  private static final int ROR = 1;
  private static final int RCL = 2;
  private static final int RCR = 3;
  private static final int SAR = 7;
  private static final int COUNT_MASK = 31;

  private final Registers registers;
  private final Arithmetic arithmetic;

  Shifts(Registers registers, Arithmetic arithmetic) {
    this.registers = registers;
    this.arithmetic = arithmetic;
  }

  /** Does the operation that the reg field names; the even ones go left. */
  int shift(int operation, int size, int operand, int count) {
    if ((count & COUNT_MASK) == 0) {
      return operand;
    }
    int top = 8 * size - 1;
    boolean left = (operation & 1) == 0;
    int carry = registers.flags & CARRY;
    int value = operand;
    int before = operand;
    for (int i = count & COUNT_MASK; i > 0; i--) {
      before = value;
      int out = left ? value >>> top : value & 1;
      int in =
          switch (operation) {
            case ROL, ROR -> out;
            case RCL, RCR -> carry;
            case SAR -> value >>> top;
            default -> 0;
          };
      value = left ? (value << 1 | in) & Arithmetic.mask(size) : value >>> 1 | in << top;
      carry = out;
    }
    if (operation > RCR) {
      arithmetic.result(size, value, 0);
    }
    registers.setFlag(CARRY, carry != 0);
    registers.setFlag(OVERFLOW, (before ^ value) >>> top != 0);
    return value;
  }

  /** SHLD and SHRD, which take the new bits from {@code source}. */
  int shiftDouble(boolean left, int size, int operand, int source, int count) {
    int places = count & COUNT_MASK;
    if (places == 0) {
      return operand;
    }
    int bits = 8 * size;
    long pair =
        Integer.toUnsignedLong(left ? operand : source) << bits
            | Integer.toUnsignedLong(left ? source : operand);
    int value =
        arithmetic.result(size, (int) (left ? pair << places >>> bits : pair >>> places), 0);
    registers.setFlag(CARRY, (pair >>> (left ? 2 * bits - places : places - 1) & 1) != 0);
    registers.setFlag(OVERFLOW, (operand ^ value) >>> (bits - 1) != 0);
    return value;
  }
}
