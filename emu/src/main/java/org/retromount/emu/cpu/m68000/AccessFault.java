package org.retromount.emu.cpu.m68000;

/** A bus error or an address error, which abandons the instruction that caused it. */
public final class AccessFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int vector;
  final boolean write;
  private final int address;

  private AccessFault(int vector, int address, boolean write) {
    super(null, null, false, false);
    this.vector = vector;
    this.address = address;
    this.write = write;
  }

  /** Returns the fault for an address where nothing answers. */
  public static AccessFault bus(int address, boolean write) {
    return new AccessFault(Vectors.BUS_ERROR, address, write);
  }

  /** Fails unless a word may lie at {@code address}. */
  static void requireEven(int address, boolean write) {
    if ((address & 1) != 0) {
      throw new AccessFault(Vectors.ADDRESS_ERROR, address, write);
    }
  }

  /** Returns the address that could not be reached. */
  public int address() {
    return address;
  }
}
