package org.retromount.emu.cpu.x86;

/** A fault, which abandons the instruction that caused it. */
final class Trap extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int vector;

  Trap(int vector) {
    super(null, null, false, false);
    this.vector = vector;
  }

  static Trap invalidOpcode() {
    return new Trap(X86.INVALID_OPCODE);
  }
}
