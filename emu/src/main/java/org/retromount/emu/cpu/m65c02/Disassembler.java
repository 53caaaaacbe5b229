package org.retromount.emu.cpu.m65c02;

import java.util.HexFormat;
import java.util.function.IntUnaryOperator;

/** Spells instructions in MOS syntax. */
public final class Disassembler {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Disassembler() {}

  /** Returns how many bytes the instruction with this opcode has. */
  public static int length(int opcode) {
    return Opcodes.mode(opcode).length;
  }

  /** Returns the instruction at an address. {@code memory} gives the byte at an address. */
  public static String at(IntUnaryOperator memory, int address) {
    int opcode = memory.applyAsInt(address);
    byte low = (byte) memory.applyAsInt((address + 1) & 0xFFFF);
    byte high = (byte) memory.applyAsInt((address + 2) & 0xFFFF);
    Mode mode = Opcodes.mode(opcode);
    int next = address + mode.length;
    String operand =
        switch (mode) {
          case IMPLIED, ACCUMULATOR -> "";
          case RELATIVE -> HEX.toHexDigits((short) (next + low));
          case ZERO_PAGE_RELATIVE ->
              HEX.toHexDigits(low) + ",$" + HEX.toHexDigits((short) (next + high));
          default -> (mode.length == 3 ? HEX.toHexDigits(high) : "") + HEX.toHexDigits(low);
        };
    String bit = Opcodes.namesBit(opcode) ? Integer.toString(Opcodes.bit(opcode)) : "";
    return Opcodes.mnemonic(opcode) + bit + mode.prefix + operand + mode.suffix;
  }
}
