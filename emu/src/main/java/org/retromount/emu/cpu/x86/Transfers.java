package org.retromount.emu.cpu.x86;

import static org.retromount.emu.cpu.x86.Registers.AX;
import static org.retromount.emu.cpu.x86.Registers.BP;
import static org.retromount.emu.cpu.x86.Registers.CS;
import static org.retromount.emu.cpu.x86.Registers.CX;
import static org.retromount.emu.cpu.x86.Registers.DI;
import static org.retromount.emu.cpu.x86.Registers.SP;
import static org.retromount.emu.cpu.x86.Registers.SS;

import org.retromount.emu.cpu.x86.X86.Event;

/** Jumps, calls, interrupts and stack frames. */
final class Transfers {
  private static final int LOOPE = 0xE1;
  private static final int LOOP = 0xE2;
  private static final int JCXZ = 0xE3;

  private final Registers registers;
  private final Addressing memory;
  private final Decoder decoder;

  /** Where the vectors are; LIDT moves them in real mode too. */
  int vectorTable;

  int vector;

  Transfers(Registers registers, Addressing memory, Decoder decoder) {
    this.registers = registers;
    this.memory = memory;
    this.decoder = decoder;
  }

  /** Jumps by a displacement from the next instruction. */
  Event branch(boolean taken, int displacement) {
    if (!taken) {
      return Event.NONE;
    }
    jump(registers.ip + displacement);
    return registers.ip == decoder.start ? Event.SPIN : Event.NONE;
  }

  void jump(int offset) {
    registers.ip = offset & 0xFFFF;
  }

  /** LOOPNE, LOOPE, LOOP and JCXZ. */
  void loop(int opcode) {
    int displacement = decoder.signedByte();
    int count = registers.get(CX, decoder.addressSize);
    boolean taken = count == 0;
    if (opcode != JCXZ) {
      registers.set(CX, decoder.addressSize, count - 1);
      taken = count != 1 && (opcode == LOOP || registers.flag(Registers.ZERO) == (opcode == LOOPE));
    }
    if (taken) {
      jump(registers.ip + displacement);
    }
  }

  void call(int offset) {
    memory.push(decoder.operandSize, registers.ip);
    jump(offset);
  }

  void far(boolean call, int offset, int segment) {
    if (call) {
      memory.push(decoder.operandSize, registers.segments[CS]);
      memory.push(decoder.operandSize, registers.ip);
    }
    registers.jump(segment, offset);
  }

  void returnFrom(boolean far, int argumentBytes) {
    int offset = memory.pop(decoder.operandSize);
    registers.jump(far ? memory.pop(decoder.operandSize) : registers.segments[CS], offset);
    registers.setWord(SP, registers.word(SP) + argumentBytes);
  }

  Event interrupt(int number) {
    vector = number;
    int offset = memory.physicalWord(vectorTable + 4 * number);
    int segment = memory.physicalWord(vectorTable + 4 * number + 2);
    memory.push(2, registers.flags);
    memory.push(2, registers.segments[CS]);
    memory.push(2, registers.ip);
    registers.setFlag(Registers.INTERRUPT | Registers.TRAP, false);
    registers.jump(segment, offset);
    return Event.CALL;
  }

  void returnFromInterrupt() {
    returnFrom(true, 0);
    registers.loadFlags(memory.pop(decoder.operandSize));
  }

  void enter(int locals, int nesting) {
    int size = decoder.operandSize;
    memory.push(size, registers.general[BP]);
    int frame = registers.word(SP);
    int level = nesting & 31;
    for (int i = 1; i < level; i++) {
      memory.push(size, memory.read(SS, (registers.word(BP) - i * size) & 0xFFFF, size));
    }
    if (level > 0) {
      memory.push(size, frame);
    }
    registers.set(BP, size, frame);
    registers.setWord(SP, registers.word(SP) - locals);
  }

  void leave() {
    registers.setWord(SP, registers.word(BP));
    registers.set(BP, decoder.operandSize, memory.pop(decoder.operandSize));
  }

  void pushAll() {
    int stack = registers.general[SP];
    for (int number = AX; number <= DI; number++) {
      memory.push(decoder.operandSize, number == SP ? stack : registers.general[number]);
    }
  }

  void popAll() {
    for (int number = DI; number >= AX; number--) {
      int value = memory.pop(decoder.operandSize);
      if (number != SP) {
        registers.set(number, decoder.operandSize, value);
      }
    }
  }
}
