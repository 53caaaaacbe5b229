package org.retromount.emu.cpu.m65c02;

import java.io.IOException;

/** What the CPU is wired to. Addresses have 16 bits and values 8. */
public interface Bus {
  /** Reads a byte, which a device may act on. */
  int read(int address) throws IOException;

  /** Writes a byte. */
  void write(int address, int value) throws IOException;
}
