package org.retromount.emu.pc;

/**
 * Why the guest is not running.
 *
 * @param words what the guest did, to follow its name in a sentence
 */
record Stop(Kind kind, String words) {
  static final Stop WAITING = new Stop(Kind.WAITING, "waits for a key");
  static final Stop HALTED = new Stop(Kind.HALTED, "halted");
  static final Stop RESTART = new Stop(Kind.GAVE_UP, "asked for a restart");
  static final Stop PROTECTED_MODE = unmodelled("switched to protected mode");

  /** The kinds of stop that are judged differently. */
  enum Kind {
    WAITING,
    HALTED,
    GAVE_UP,
    /** It crashed, or runs in circles. */
    BROKEN,
    UNMODELLED,
    OUT_OF_BUDGET
  }

  static Stop unmodelled(String words) {
    return new Stop(Kind.UNMODELLED, words + ", which is not emulated");
  }

  static Stop crashed(String words) {
    return new Stop(Kind.BROKEN, "crashed " + words);
  }
}
