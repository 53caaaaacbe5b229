package org.retromount.emu.cpu.x86;

/**
 * The registers. General and segment registers have the numbers that instructions use, and sizes
 * are in bytes: with size 1, numbers 0 to 7 are AL, CL, DL, BL, AH, CH, DH and BH.
 */
public final class Registers {
  public static final int AX = 0;
  public static final int CX = 1;
  public static final int DX = 2;
  public static final int BX = 3;
  public static final int SP = 4;
  public static final int BP = 5;
  public static final int SI = 6;
  public static final int DI = 7;

  public static final int ES = 0;
  public static final int CS = 1;
  public static final int SS = 2;
  public static final int DS = 3;
  static final int FS = 4;
  static final int GS = 5;

  public static final int CARRY = 0x001;
  static final int PARITY = 0x004;
  static final int AUXILIARY = 0x010;
  public static final int ZERO = 0x040;
  static final int SIGN = 0x080;
  static final int TRAP = 0x100;
  public static final int INTERRUPT = 0x200;
  static final int DIRECTION = 0x400;
  static final int OVERFLOW = 0x800;

  /** Programs tell a 386 by the bits that it lets them change: 12 to 14, but not 15 or 18. */
  private static final int WRITABLE_FLAGS = 0x7FD5;

  private static final int FIXED_FLAGS = 0x0002;
  private static final int HIGH_BYTE = 4;

  /** Stands for a sign that differs from the overflow, in the bit above the latter. */
  private static final int LESS = OVERFLOW << 1;

  private static final int[] CONDITIONS = {
    OVERFLOW, CARRY, ZERO, CARRY | ZERO, SIGN, PARITY, LESS, LESS | ZERO
  };

  final int[] general = new int[8];
  final int[] segments = new int[6];
  int ip;
  int flags = FIXED_FLAGS;

  Registers() {}

  int get(int number, int size) {
    if (size == 2) {
      return general[number] & 0xFFFF;
    }
    if (size == 4) {
      return general[number];
    }
    return (number < HIGH_BYTE ? general[number] : general[number - HIGH_BYTE] >> 8) & 0xFF;
  }

  void set(int number, int size, int value) {
    if (size == 2) {
      general[number] = (general[number] & ~0xFFFF) | (value & 0xFFFF);
    } else if (size == 4) {
      general[number] = value;
    } else if (number < HIGH_BYTE) {
      general[number] = (general[number] & ~0xFF) | (value & 0xFF);
    } else {
      general[number - HIGH_BYTE] = (general[number - HIGH_BYTE] & ~0xFF00) | (value & 0xFF) << 8;
    }
  }

  /** Returns the 16 bits of a general register. */
  public int word(int number) {
    return general[number] & 0xFFFF;
  }

  /** Sets the 16 bits of a general register. */
  public void setWord(int number, int value) {
    set(number, 2, value);
  }

  /** Returns the low byte of AX, CX, DX or BX. */
  public int low(int number) {
    return get(number, 1);
  }

  /** Sets the low byte of AX, CX, DX or BX. */
  public void setLow(int number, int value) {
    set(number, 1, value);
  }

  /** Returns the high byte of AX, CX, DX or BX. */
  public int high(int number) {
    return get(number + HIGH_BYTE, 1);
  }

  /** Sets the high byte of AX, CX, DX or BX. */
  public void setHigh(int number, int value) {
    set(number + HIGH_BYTE, 1, value);
  }

  /** Returns a segment register. */
  public int segment(int number) {
    return segments[number];
  }

  /** Sets a segment register. */
  public void setSegment(int number, int value) {
    segments[number] = value & 0xFFFF;
  }

  /** Returns the physical address that a segment register and a general one point at. */
  public int address(int segment, int offsetRegister) {
    return (segments[segment] << 4) + word(offsetRegister);
  }

  /** Returns the instruction pointer. */
  public int ip() {
    return ip;
  }

  /** Returns the physical address of the next instruction. */
  public int pc() {
    return (segments[CS] << 4) + ip;
  }

  /** Goes on at a far address. */
  public void jump(int segment, int offset) {
    segments[CS] = segment & 0xFFFF;
    ip = offset & 0xFFFF;
  }

  /** Returns whether a flag is set. */
  public boolean flag(int bit) {
    return (flags & bit) != 0;
  }

  /** Sets or clears flags. */
  public void setFlag(int bits, boolean on) {
    flags = on ? flags | bits : flags & ~bits;
  }

  void loadFlags(int value) {
    flags = (value & WRITABLE_FLAGS) | FIXED_FLAGS;
  }

  /** Returns whether a condition holds, numbered as in the low four bits of Jcc and SETcc. */
  boolean condition(int code) {
    int less = ((flags << 4) ^ flags) & OVERFLOW;
    boolean holds = (((flags & ~LESS) | less << 1) & CONDITIONS[(code >> 1) & 7]) != 0;
    return holds == ((code & 1) == 0);
  }
}
