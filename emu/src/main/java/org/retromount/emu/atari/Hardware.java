package org.retromount.emu.atari;

import static org.retromount.emu.cpu.m68000.Registers.SP;

import org.retromount.emu.cpu.m68000.Registers;

/** The hardware that all parts of the firmware work on. */
record Hardware(Registers registers, Memory memory, Chips chips, Clock clock) {
  void pushWord(int value) {
    registers.all[SP] -= 2;
    memory.writeWord(registers.all[SP], value);
  }

  void pushLong(int value) {
    pushWord(value);
    pushWord(value >> 16);
  }

  int popWord() {
    registers.all[SP] += 2;
    return memory.readWord(registers.all[SP] - 2);
  }

  int popLong() {
    return popWord() << 16 | popWord();
  }

  /** Does what RTE does. A trap's arguments are then on the stack, whatever the caller's mode. */
  void leaveException() {
    int status = popWord();
    registers.pc = popLong();
    registers.setSr(status);
  }

  /** Enters supervisor mode with a frame from which RTE comes back here. */
  void enterException() {
    int status = registers.sr();
    registers.setSr(status | Registers.SUPERVISOR);
    pushLong(registers.pc);
    pushWord(status);
  }

  /** Goes on in a routine of the guest's, whose RTS leads to {@code afterwards}. */
  void call(int routine, int afterwards) {
    pushLong(afterwards);
    registers.pc = routine;
  }
}
