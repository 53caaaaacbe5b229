package org.retromount.emu.cpu.x86;

/** The processor. */
public final class X86 {
  /** The vector of a division by zero, or of a quotient that does not fit. */
  public static final int DIVIDE_ERROR = 0;

  /** The vector of an instruction that a 386 does not have. */
  public static final int INVALID_OPCODE = 6;

  static final int SINGLE_STEP = 1;
  static final int BREAKPOINT = 3;
  static final int OVERFLOW = 4;
  static final int BOUND_EXCEEDED = 5;
  static final int GENERAL_PROTECTION = 13;

  /** What an instruction did that its machine may care about. */
  public enum Event {
    /** Nothing of note. */
    NONE,
    /** It loaded SS or enabled interrupts, so none may come before the next instruction. */
    SHADOW,
    /** It was an INT; the handler of {@link X86#vector()} is next. */
    CALL,
    /** It faulted; the handler of {@link X86#vector()} is next, and would return to it. */
    FAULT,
    /** It was HLT. */
    HALT,
    /** It jumped to itself, so only an interrupt can change anything. */
    SPIN,
    /** It would have switched to protected mode. Nothing sensible can follow. */
    PROTECTED_MODE
  }

  private final Registers registers = new Registers();
  private final Decoder decoder;
  private final Transfers transfers;
  private final StringInstructions strings;
  private final Instructions instructions;
  private long executed;

  /** Makes a processor whose registers are all zero. */
  public X86(Bus bus) {
    Addressing memory = new Addressing(bus, registers);
    Arithmetic arithmetic = new Arithmetic(registers);
    decoder = new Decoder(registers, memory);
    transfers = new Transfers(registers, memory, decoder);
    strings = new StringInstructions(registers, memory, decoder, arithmetic);
    instructions = new Instructions(registers, memory, decoder, arithmetic, transfers, strings);
  }

  /** Returns the registers. */
  public Registers registers() {
    return registers;
  }

  /**
   * Executes at least one instruction, and goes on until one has an event or changes CS, {@code
   * work} is done, or the physical address {@code breakpoint} is next.
   */
  public Event run(int work, int breakpoint) {
    int segment = registers.segments[Registers.CS];
    long end = work() + work;
    Event event;
    do {
      event = step();
    } while (event == Event.NONE
        && registers.segments[Registers.CS] == segment
        && registers.ip != breakpoint - (segment << 4)
        && executed + strings.repetitions < end);
    return event;
  }

  /** Executes one instruction, with all its repetitions. */
  Event step() {
    executed++;
    int stack = registers.general[Registers.SP];
    boolean stepping = (registers.flags & Registers.TRAP) != 0;
    try {
      Event event = instructions.execute(decoder.begin());
      if (stepping && event == Event.NONE) {
        transfers.interrupt(SINGLE_STEP);
      }
      return event;
    } catch (Trap trap) {
      registers.ip = decoder.start;
      registers.general[Registers.SP] = stack;
      transfers.interrupt(trap.vector);
      return Event.FAULT;
    }
  }

  /** Enters the handler of a hardware interrupt. The caller checks that they are enabled. */
  public void interrupt(int vector) {
    transfers.interrupt(vector);
  }

  /** Returns the vector of the latest interrupt or fault. */
  public int vector() {
    return transfers.vector;
  }

  /** Returns how many instructions were executed. */
  public long instructions() {
    return executed;
  }

  /** Returns the instructions plus the repetitions of string instructions, as a measure of time. */
  public long work() {
    return executed + strings.repetitions;
  }
}
