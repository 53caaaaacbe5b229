package org.retromount.emu.cpu.x86;

import static org.retromount.emu.cpu.x86.Registers.AUXILIARY;
import static org.retromount.emu.cpu.x86.Registers.AX;
import static org.retromount.emu.cpu.x86.Registers.CARRY;
import static org.retromount.emu.cpu.x86.Registers.DX;
import static org.retromount.emu.cpu.x86.Registers.OVERFLOW;
import static org.retromount.emu.cpu.x86.Registers.PARITY;
import static org.retromount.emu.cpu.x86.Registers.SIGN;
import static org.retromount.emu.cpu.x86.Registers.ZERO;

/** Binary and decimal arithmetic with its flags. Operands are unsigned and fit their size. */
final class Arithmetic {
  static final int ADD = 0;
  static final int OR = 1;
  static final int ADC = 2;
  static final int SBB = 3;
  static final int AND = 4;
  static final int SUB = 5;
  static final int CMP = 7;

  /** Has bit n set where n has an even number of ones. */
  private static final int EVEN_NIBBLES = 0x9669;

  private final Registers registers;

  Arithmetic(Registers registers) {
    this.registers = registers;
  }

  static int mask(int size) {
    return -1 >>> (32 - 8 * size);
  }

  static int signed(int value, int size) {
    return value << (32 - 8 * size) >> (32 - 8 * size);
  }

  /** Does one of the eight operations that share an encoding. */
  int operate(int operation, int size, int a, int b) {
    int carry = operation == ADC || operation == SBB ? registers.flags & CARRY : 0;
    return switch (operation) {
      case ADD, ADC -> {
        int sum = a + b + carry;
        yield result(size, sum, (a & b) | ((a | b) & ~sum));
      }
      case SUB, SBB, CMP -> {
        int difference = a - b - carry;
        yield result(size, difference, (~a & b) | ((~a | b) & difference));
      }
      case OR -> result(size, a | b, 0);
      case AND -> result(size, a & b, 0);
      default -> result(size, a ^ b, 0); // 6 is XOR.
    };
  }

  /** Sets all six flags from a value and the carry or borrow out of each of its bits. */
  int result(int size, int value, int carries) {
    int unused = 32 - 8 * size;
    int top = value << unused;
    int topCarries = carries << unused;
    int flags = registers.flags & ~(CARRY | PARITY | AUXILIARY | ZERO | SIGN | OVERFLOW);
    flags |= topCarries >>> 31;
    flags |= (carries << 1) & AUXILIARY;
    flags |= ((topCarries ^ (topCarries << 1)) >> 31) & OVERFLOW;
    flags |= (EVEN_NIBBLES >> ((value ^ (value >> 4)) & 0x0F) & 1) * PARITY;
    flags |= ~((top | -top) >> 31) & ZERO;
    flags |= (top >> 31) & SIGN;
    registers.flags = flags;
    return top >>> unused;
  }

  /** INC and DEC, which leave the carry alone. */
  int count(boolean down, int size, int value) {
    int carry = registers.flags & CARRY;
    int counted =
        down
            ? result(size, value - 1, ~value & (value - 1))
            : result(size, value + 1, value & ~(value + 1));
    registers.flags = (registers.flags & ~CARRY) | carry;
    return counted;
  }

  /** Returns a double-width product, and flags whether its upper half matters. */
  long product(boolean signed, int size, int a, int b) {
    long product = widen(signed, size, a) * widen(signed, size, b);
    // Undefined, but a clear ZF after MUL is how programs tell Intel's processors from NEC's.
    result(size, (int) (product >> (8 * size)) | 1, 0);
    registers.setFlag(CARRY | OVERFLOW, product != widen(signed, size, (int) product));
    return product;
  }

  /** MUL and IMUL of the accumulator. */
  void multiply(boolean signed, int size, int factor) {
    long product = product(signed, size, registers.get(AX, size), factor);
    setPair(size, (int) (product >> (8 * size)), (int) product);
  }

  /** DIV and IDIV of the accumulator. */
  void divide(boolean signed, int size, int operand) {
    int upper = size == 1 ? registers.high(AX) : registers.get(DX, size);
    long dividend =
        widen(signed, size, upper) << (8 * size) | widen(false, size, registers.get(AX, size));
    long divisor = widen(signed, size, operand);
    if (divisor == 0) {
      throw new Trap(X86.DIVIDE_ERROR);
    }
    long quotient = signed ? dividend / divisor : Long.divideUnsigned(dividend, divisor);
    if (quotient != widen(signed, size, (int) quotient)) {
      throw new Trap(X86.DIVIDE_ERROR);
    }
    setPair(size, (int) (dividend - quotient * divisor), (int) quotient);
  }

  private static long widen(boolean signed, int size, int value) {
    return signed ? signed(value, size) : Integer.toUnsignedLong(value & mask(size));
  }

  private void setPair(int size, int upper, int lower) {
    registers.set(AX, size, lower);
    if (size == 1) {
      registers.setHigh(AX, upper);
    } else {
      registers.set(DX, size, upper);
    }
  }

  /** DAA for a sign of 1, DAS for -1. */
  void adjustPacked(int sign) {
    int value = registers.low(AX);
    boolean units = (value & 0x0F) > 9 || registers.flag(AUXILIARY);
    boolean tens = value > 0x99 || registers.flag(CARRY);
    int partial = value + (units ? 6 * sign : 0);
    registers.setLow(AX, result(1, partial + (tens ? 0x60 * sign : 0), 0));
    registers.setFlag(AUXILIARY, units);
    registers.setFlag(CARRY, tens || partial < 0);
  }

  /** AAA for a sign of 1, AAS for -1. */
  void adjustUnpacked(int sign) {
    boolean carry = (registers.low(AX) & 0x0F) > 9 || registers.flag(AUXILIARY);
    registers.setWord(AX, (registers.word(AX) + (carry ? 0x106 * sign : 0)) & 0xFF0F);
    registers.setFlag(AUXILIARY | CARRY, carry);
  }

  /** AAM. */
  void splitDigits(int base) {
    if (base == 0) {
      throw new Trap(X86.DIVIDE_ERROR);
    }
    int value = registers.low(AX);
    setPair(1, value / base, result(1, value % base, 0));
  }

  /** AAD. */
  void joinDigits(int base) {
    registers.setWord(AX, result(1, registers.high(AX) * base + registers.low(AX), 0));
  }
}
