package org.retromount.emu.cpu.m65c02;

/** How an instruction finds its operand. */
enum Mode {
  IMPLIED('-', 1, "", ""),
  ACCUMULATOR('A', 1, " A", ""),
  IMMEDIATE('#', 2, " #$", ""),
  ZERO_PAGE('z', 2, " $", ""),
  ZERO_PAGE_X('x', 2, " $", ",X"),
  ZERO_PAGE_Y('y', 2, " $", ",Y"),
  ZERO_PAGE_INDIRECT('i', 2, " ($", ")"),
  INDEXED_INDIRECT('(', 2, " ($", ",X)"),
  INDIRECT_INDEXED(')', 2, " ($", "),Y"),
  RELATIVE('r', 2, " $", ""),
  ABSOLUTE('a', 3, " $", ""),
  ABSOLUTE_X('X', 3, " $", ",X"),
  ABSOLUTE_Y('Y', 3, " $", ",Y"),
  INDIRECT('I', 3, " ($", ")"),
  INDIRECT_X('J', 3, " ($", ",X)"),
  ZERO_PAGE_RELATIVE('b', 3, " $", "");

  /** What stands for the mode in the opcode map. */
  final char sign;

  /** The length of an instruction, with its opcode. */
  final int length;

  final String prefix;
  final String suffix;

  Mode(char sign, int length, String prefix, String suffix) {
    this.sign = sign;
    this.length = length;
    this.prefix = prefix;
    this.suffix = suffix;
  }
}
