package org.retromount.emu.cpu.x86;

import static org.retromount.emu.cpu.x86.Registers.AX;
import static org.retromount.emu.cpu.x86.Registers.CX;
import static org.retromount.emu.cpu.x86.Registers.DI;
import static org.retromount.emu.cpu.x86.Registers.DX;
import static org.retromount.emu.cpu.x86.Registers.ES;
import static org.retromount.emu.cpu.x86.Registers.SI;

/** The instructions that step SI and DI, and their repeat prefixes. */
final class StringInstructions {
  private static final int INS = 0x6C;
  private static final int OUTS = 0x6E;
  private static final int MOVS = 0xA4;
  private static final int CMPS = 0xA6;
  private static final int STOS = 0xAA;
  private static final int LODS = 0xAC;
  private static final int SCAS = 0xAE;

  private final Registers registers;
  private final Addressing memory;
  private final Decoder decoder;
  private final Arithmetic arithmetic;

  long repetitions;

  StringInstructions(
      Registers registers, Addressing memory, Decoder decoder, Arithmetic arithmetic) {
    this.registers = registers;
    this.memory = memory;
    this.decoder = decoder;
    this.arithmetic = arithmetic;
  }

  void execute(int opcode) {
    int kind = opcode & ~1;
    int size = decoder.size(opcode);
    if (decoder.repeat == 0) {
      once(kind, size);
      return;
    }
    boolean compares = kind == CMPS || kind == SCAS;
    for (int left = registers.get(CX, decoder.addressSize); left != 0; left--) {
      once(kind, size);
      repetitions++;
      registers.set(CX, decoder.addressSize, left - 1);
      if (compares && registers.flag(Registers.ZERO) != (decoder.repeat == Decoder.REPE)) {
        return;
      }
    }
  }

  private void once(int kind, int size) {
    switch (kind) {
      case INS -> store(size, memory.in(registers.word(DX), size));
      case OUTS -> memory.out(registers.word(DX), size, source(size));
      case MOVS -> store(size, source(size));
      case CMPS -> compare(size, source(size));
      case STOS -> store(size, registers.get(AX, size));
      case LODS -> registers.set(AX, size, source(size));
      default -> compare(size, registers.get(AX, size));
    }
  }

  private int source(int size) {
    return memory.read(decoder.dataSegment(), advance(SI, size), size);
  }

  private void store(int size, int value) {
    memory.write(ES, advance(DI, size), size, value);
  }

  private void compare(int size, int value) {
    arithmetic.operate(Arithmetic.CMP, size, value, memory.read(ES, advance(DI, size), size));
  }

  private int advance(int index, int size) {
    int offset = registers.get(index, decoder.addressSize);
    int step = registers.flag(Registers.DIRECTION) ? -size : size;
    registers.set(index, decoder.addressSize, offset + step);
    return offset;
  }
}
