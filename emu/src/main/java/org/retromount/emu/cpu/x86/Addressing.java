package org.retromount.emu.cpu.x86;

import static org.retromount.emu.cpu.x86.Registers.CS;
import static org.retromount.emu.cpu.x86.Registers.SP;
import static org.retromount.emu.cpu.x86.Registers.SS;

/** Memory as segments and a stack, and ports, in transfers of 1, 2 or 4 bytes. */
final class Addressing {
  private static final int LIMIT = 0xFFFF;

  private final Bus bus;
  private final Registers registers;
  private final byte[] ram;
  private final int ramEnd;

  Addressing(Bus bus, Registers registers) {
    this.bus = bus;
    this.ram = bus.ram();
    this.ramEnd = bus.ramEnd();
    this.registers = registers;
  }

  /** Returns the next byte of code. */
  int fetch() {
    int ip = registers.ip;
    registers.ip = (ip + 1) & LIMIT;
    int address = (registers.segments[CS] << 4) + ip;
    return address < ramEnd ? ram[address] & 0xFF : bus.read(address);
  }

  int read(int segment, int offset, int size) {
    int at = (registers.segments[segment] << 4) + offset;
    if (direct(at, offset, size)) {
      return ((ram[at] & 0xFF) | ram[at + 1] << 8) & (0xFFFF >> (16 - 8 * size));
    }
    return readFromBus(segment, offset, size);
  }

  void write(int segment, int offset, int size, int value) {
    int at = (registers.segments[segment] << 4) + offset;
    if (direct(at, offset, size)) {
      ram[at + size - 1] = (byte) (value >> 8);
      ram[at] = (byte) value;
    } else {
      writeToBus(segment, offset, size, value);
    }
  }

  /** Returns whether a byte or word lies in plain memory and clear of its segment's end. */
  private boolean direct(int address, int offset, int size) {
    return (offset | (LIMIT - 1 - offset) | (ramEnd - 2 - address) | (2 - size)) >= 0;
  }

  private int readFromBus(int segment, int offset, int size) {
    int base = base(segment, offset);
    int value = bus.read(base + offset);
    for (int i = 1; i < size; i++) {
      value |= bus.read(base + ((offset + i) & LIMIT)) << (8 * i);
    }
    return value;
  }

  private void writeToBus(int segment, int offset, int size, int value) {
    int base = base(segment, offset);
    bus.write(base + offset, value);
    for (int i = 1; i < size; i++) {
      bus.write(base + ((offset + i) & LIMIT), value >> (8 * i));
    }
  }

  /** A 32-bit offset must still lie within the 64 KiB that a segment has in real mode. */
  private int base(int segment, int offset) {
    if ((offset & ~LIMIT) != 0) {
      throw new Trap(X86.GENERAL_PROTECTION);
    }
    return registers.segments[segment] << 4;
  }

  int physicalWord(int address) {
    return bus.read(address) | bus.read(address + 1) << 8;
  }

  void push(int size, int value) {
    registers.setWord(SP, registers.word(SP) - size);
    write(SS, registers.word(SP), size, value);
  }

  int pop(int size) {
    int top = registers.word(SP);
    registers.setWord(SP, top + size);
    return read(SS, top, size);
  }

  int in(int port, int size) {
    int value = 0;
    for (int i = 0; i < size; i++) {
      value |= bus.in((port + i) & LIMIT) << (8 * i);
    }
    return value;
  }

  void out(int port, int size, int value) {
    for (int i = 0; i < size; i++) {
      bus.out((port + i) & LIMIT, (value >> (8 * i)) & 0xFF);
    }
  }
}
