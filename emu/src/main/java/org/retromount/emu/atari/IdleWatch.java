package org.retromount.emu.atari;

import org.retromount.emu.cpu.m68000.Registers;

/** Notices a loop that changes nothing, so that only an interrupt can end it. */
final class IdleWatch {
  private static final int LONGEST_LOOP = 3001;

  private final Board board;
  private final Registers anchor = new Registers();
  private long fingerprint;
  private long since;
  private int age;

  IdleWatch(Board board) {
    this.board = board;
  }

  /** Looks at the machine after an instruction, and returns whether it was just so before. */
  boolean repeats() {
    if (anchor.matches(board.registers())) {
      if (fingerprint == board.memory().fingerprint()) {
        age = 0;
        return true;
      }
      fingerprint = board.memory().fingerprint();
    }
    if (++age > LONGEST_LOOP) {
      anchor.copyFrom(board.registers());
      restart();
    }
    return false;
  }

  /** Counts the time in the loop from now. */
  void restart() {
    since = board.clock().now();
    age = 0;
  }

  /** Returns for how long the machine has been in this one loop. */
  long duration() {
    return board.clock().now() - since;
  }
}
