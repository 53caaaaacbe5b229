package org.retromount.emu.pc;

import static org.retromount.emu.cpu.x86.Registers.AX;
import static org.retromount.emu.cpu.x86.Registers.BX;
import static org.retromount.emu.cpu.x86.Registers.CX;
import static org.retromount.emu.cpu.x86.Registers.DX;
import static org.retromount.emu.cpu.x86.Registers.ES;

import org.retromount.emu.cpu.x86.Registers;

/** INT 15h: the model, the A20 gate and the size of extended memory. */
final class SystemService {
  private static final int MODEL_AT = 0xFC;
  private static final int MODEL_BYTE = 0xFFFE;
  private static final int CONFIGURATION = 0xE6F5;
  private static final int CLOCK_AND_SECOND_CONTROLLER = 0x60;
  private static final int EXTENDED_KIB = 15 * 1024;
  private static final int UNSUPPORTED = 0x86;

  private final Registers registers;
  private final Ports ports;
  private final Dos dos;

  SystemService(Registers registers, Memory memory, Ports ports, Dos dos) {
    this.registers = registers;
    this.ports = ports;
    this.dos = dos;
    memory.burn(MODEL_BYTE, MODEL_AT);
    memory.burn(CONFIGURATION, 8, 0, MODEL_AT, 1, 0, CLOCK_AND_SECOND_CONTROLLER, 0, 0, 0, 0);
  }

  /** Answers a call, or returns false if it needs protected mode. */
  boolean call(Caller caller) {
    caller.setFlag(Registers.CARRY, false);
    switch (registers.high(AX)) {
      case 0x24 -> gate(registers.low(AX));
      case 0x86, 0x90, 0x91 -> registers.setHigh(AX, 0); // Waits, which take no time here.
      case 0x87, 0x89 -> {
        return false;
      }
      // DOS boots without extended memory, whereas HIMEM would enter protected mode to use it.
      // Other systems would give up without it, and a sound disk would seem to have failed.
      case 0x88 -> registers.setWord(AX, dos.present() ? 0 : EXTENDED_KIB);
      case 0xC0 -> {
        registers.setSegment(ES, Bios.SEGMENT);
        registers.setWord(BX, CONFIGURATION);
        registers.setHigh(AX, 0);
      }
      default -> {
        if (registers.word(AX) == 0xE801 && !dos.present()) {
          registers.setWord(AX, EXTENDED_KIB);
          registers.setWord(CX, EXTENDED_KIB);
          registers.setWord(BX, 0);
          registers.setWord(DX, 0);
        } else {
          registers.setHigh(AX, UNSUPPORTED);
          caller.setFlag(Registers.CARRY, true);
        }
      }
    }
    return true;
  }

  private void gate(int request) {
    switch (request) {
      case 0, 1 -> ports.a20 = request == 1;
      case 2 -> registers.setLow(AX, ports.a20 ? 1 : 0);
      default -> registers.setWord(BX, 3); // Both the keyboard controller and port 92h work.
    }
    registers.setHigh(AX, 0);
  }
}
