package org.retromount.emu.cpu.x86;

/** The memory and ports that an x86 is wired to. Wider transfers are made byte by byte. */
public interface Bus {
  /**
   * Returns the plain memory from address 0 on, which the processor reads and writes by itself.
   * Sparing those calls matters most before the JVM has warmed up, and a boot is over by then.
   */
  byte[] ram();

  /** Returns where the plain memory ends. */
  int ramEnd();

  /** Returns the byte at a physical address, from 0 to 255. */
  int read(int address);

  /** Stores the low byte of {@code value}. */
  void write(int address, int value);

  /** Returns a byte from a port. */
  int in(int port);

  /** Sends a byte to a port. */
  void out(int port, int value);
}
