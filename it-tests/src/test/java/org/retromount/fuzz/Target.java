package org.retromount.fuzz;

import java.io.IOException;
import java.util.Arrays;

/**
 * A part of the program under attack from damaged input. It may refuse with a {@code
 * VolumeException}; anything else that it throws is a finding.
 */
interface Target {
  void run(Recipe recipe) throws IOException;

  /** Reports a broken promise. */
  static void require(boolean kept, String promise, Object... evidence) {
    if (!kept) {
      throw new AssertionError(promise + ": " + Arrays.toString(evidence));
    }
  }
}
