package org.retromount.emu.cpu.m68000;

import org.retromount.emu.cpu.m68000.Operand.Mode;

/**
 * A decoded opcode. An instruction with one operand has only a target.
 *
 * @param condition what Bcc, DBcc and Scc test
 * @param privileged whether user mode may not run it
 */
record Instruction(
    String mnemonic,
    Operation operation,
    Size size,
    Operand source,
    Operand target,
    int condition,
    boolean privileged) {

  static Instruction of(
      String mnemonic, Operation operation, Size size, Operand source, Operand target, int opcode) {
    boolean privileged =
        operation == Operation.RESET
            || operation == Operation.RTE
            || operation == Operation.STOP
            || target.mode() == Mode.SR
            || target.mode() == Mode.USP
            || source.mode() == Mode.USP;
    return new Instruction(mnemonic, operation, size, source, target, opcode >> 8 & 15, privileged);
  }
}
