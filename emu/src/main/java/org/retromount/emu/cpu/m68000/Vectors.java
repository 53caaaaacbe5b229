package org.retromount.emu.cpu.m68000;

/** The numbers of the exception vectors. A vector's address is four times its number. */
public final class Vectors {
  public static final int BUS_ERROR = 2;
  public static final int ADDRESS_ERROR = 3;
  static final int ILLEGAL = 4;
  public static final int ZERO_DIVIDE = 5;
  static final int CHK = 6;
  static final int TRAPV = 7;
  static final int PRIVILEGE = 8;
  static final int TRACE = 9;
  public static final int LINE_A = 10;
  static final int LINE_F = 11;

  /** Plus the interrupt's level. */
  public static final int AUTOVECTOR = 24;

  /** Plus the trap's number. */
  public static final int TRAP = 32;

  private Vectors() {}

  /** Returns what raises a vector, in words that can follow "because of". */
  public static String cause(int vector) {
    return switch (vector) {
      case BUS_ERROR -> "a bus error";
      case ADDRESS_ERROR -> "an address error";
      case ILLEGAL, LINE_A, LINE_F -> "an illegal instruction";
      case ZERO_DIVIDE -> "a division by zero";
      case CHK -> "a value out of bounds";
      case TRAPV -> "an overflow";
      case PRIVILEGE -> "a privilege violation";
      case TRACE -> "a trace exception";
      default -> vector / 16 == TRAP / 16 ? "trap #" + (vector - TRAP) : "exception " + vector;
    };
  }
}
