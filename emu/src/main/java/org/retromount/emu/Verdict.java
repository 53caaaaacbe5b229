package org.retromount.emu;

/** How a boot ended. */
public enum Verdict {
  /**
   * The system reached its prompt or started its first program, and showed all that was expected.
   */
  BOOTED("booted"),
  /** Boot code ran and gave up, crashed or hung; or expected text was not seen. */
  FAILED("failed"),
  /** There is no boot code that the machine would run. */
  NOT_BOOTABLE("not-bootable"),
  /** The guest needs something that is not modelled, or was still busy when the budget ran out. */
  INCONCLUSIVE("inconclusive");

  private final String word;

  Verdict(String word) {
    this.word = word;
  }

  /** Returns the verdict as it is printed. */
  public String word() {
    return word;
  }
}
