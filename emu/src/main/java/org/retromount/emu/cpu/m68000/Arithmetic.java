package org.retromount.emu.cpu.m68000;

/** Computes results and their condition codes. Operands come without their signs. */
final class Arithmetic {
  private final Registers flags;

  Arithmetic(Registers flags) {
    this.flags = flags;
  }

  /** Sets the codes as a move or a logical operation does, and returns the value. */
  int test(Size size, int value) {
    flags.negative = size.isNegative(value);
    flags.zero = (value & size.mask) == 0;
    flags.overflow = false;
    flags.carry = false;
    return value;
  }

  int add(Size size, int target, int source) {
    return sum(size, target, source, 0);
  }

  int subtract(Size size, int target, int source) {
    int result = difference(size, target, source, 0);
    flags.extend = flags.carry;
    return result;
  }

  void compare(Size size, int target, int source) {
    difference(size, target, source, 0);
  }

  /** Like every extended operation, this only ever clears Z, so that Z tells of a whole chain. */
  int addExtended(Size size, int target, int source) {
    boolean zeroSoFar = flags.zero;
    int result = sum(size, target, source, extendBit());
    flags.zero &= zeroSoFar;
    return result;
  }

  int subtractExtended(Size size, int target, int source) {
    boolean zeroSoFar = flags.zero;
    int result = difference(size, target, source, extendBit());
    flags.extend = flags.carry;
    flags.zero &= zeroSoFar;
    return result;
  }

  private int sum(Size size, int target, int source, int carryIn) {
    int result = test(size, target + source + carryIn);
    flags.overflow = size.isNegative((target ^ result) & (source ^ result));
    flags.carry = size.isNegative((target & source) | (~result & (target | source)));
    flags.extend = flags.carry;
    return result;
  }

  private int difference(Size size, int target, int source, int borrowIn) {
    int result = test(size, target - source - borrowIn);
    flags.overflow = size.isNegative((target ^ source) & (target ^ result));
    flags.carry = size.isNegative((source & result) | (~target & (source | result)));
    return result;
  }

  private int extendBit() {
    return flags.extend ? 1 : 0;
  }

  int addDecimal(int target, int source) {
    int binary = target + source + extendBit();
    boolean halfCarry = (target & 15) + (source & 15) + extendBit() > 9;
    boolean carry = binary > 0x99;
    int result = binary + (halfCarry ? 6 : 0) + (carry ? 0x60 : 0);
    return decimal(result, carry, ~binary & result);
  }

  int subtractDecimal(int target, int source) {
    int binary = target - source - extendBit();
    boolean halfBorrow = (target & 15) - (source & 15) - extendBit() < 0;
    int result = binary - (halfBorrow ? 6 : 0) - (binary < 0 ? 0x60 : 0);
    return decimal(result, result < 0, binary & ~result);
  }

  /** V, which the manual leaves undefined, tells whether the decimal correction overflowed. */
  private int decimal(int result, boolean carry, int overflowBit) {
    flags.carry = carry;
    flags.extend = carry;
    flags.negative = Size.BYTE.isNegative(result);
    flags.overflow = Size.BYTE.isNegative(overflowBit);
    flags.zero &= (result & 0xFF) == 0;
    return result;
  }

  /** Returns the remainder over the quotient, or the dividend if the quotient is over 16 bits. */
  int divide(int dividend, int divisor, boolean signed) {
    long top = signed ? dividend : Integer.toUnsignedLong(dividend);
    long bottom = signed ? (short) divisor : divisor;
    long quotient = top / bottom;
    if (quotient != (signed ? (short) quotient : quotient & 0xFFFF)) {
      test(Size.WORD, -1);
      flags.overflow = true;
      return dividend;
    }
    return (int) (top % bottom) << 16 | (test(Size.WORD, (int) quotient) & 0xFFFF);
  }

  /** Does BTST, BCHG, BCLR or BSET. */
  int bit(Operation operation, Size size, int value, int number) {
    int bit = 1 << (number & (size.bits - 1));
    flags.zero = (value & bit) == 0;
    return switch (operation) {
      case BCHG -> value ^ bit;
      case BCLR -> value & ~bit;
      case BSET -> value | bit;
      default -> value;
    };
  }

  /** Shifts or rotates a bit at a time, as the processor does. */
  int shift(Operation operation, Size size, int value, int count) {
    boolean left =
        switch (operation) {
          case ASL, LSL, ROL, ROXL -> true;
          default -> false;
        };
    boolean throughExtend = operation == Operation.ROXL || operation == Operation.ROXR;
    boolean rotates = operation == Operation.ROL || operation == Operation.ROR;
    boolean out = throughExtend && flags.extend;
    boolean signChanged = false;
    for (int i = 0; i < (count & 63); i++) {
      boolean sign = size.isNegative(value);
      boolean previous = out;
      out = left ? sign : (value & 1) != 0;
      boolean in = throughExtend ? previous : rotates ? out : operation == Operation.ASR && sign;
      int entering = in ? 1 : 0;
      value = left ? value << 1 | entering : value >>> 1 | entering << (size.bits - 1);
      signChanged |= sign != size.isNegative(value);
      flags.extend = rotates ? flags.extend : out;
    }
    test(size, value);
    flags.carry = out;
    flags.overflow = operation == Operation.ASL && signChanged;
    return value;
  }
}
