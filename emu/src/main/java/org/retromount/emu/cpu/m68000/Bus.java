package org.retromount.emu.cpu.m68000;

/**
 * What the processor's 24 address lines reach. Values are unsigned, and words are big-endian at
 * even addresses. An address where nothing answers throws {@link AccessFault#bus}.
 */
public interface Bus {
  /** The bits of an address that leave the processor. */
  int ADDRESS_MASK = 0xFF_FFFF;

  /** Reads a byte. */
  int readByte(int address);

  /** Reads a word. */
  int readWord(int address);

  /** Writes the low 8 bits of {@code value}. */
  void writeByte(int address, int value);

  /** Writes the low 16 bits of {@code value}. */
  void writeWord(int address, int value);
}
