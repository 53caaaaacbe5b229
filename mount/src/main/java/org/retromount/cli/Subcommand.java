package org.retromount.cli;

import java.io.IOException;
import java.util.List;

/** A command whose picocli annotations have filled its fields. */
interface Subcommand {
  /** Does the work and returns an {@link Exit} code. An exception's message reaches the user. */
  int run(Output output) throws IOException;

  /**
   * Fills the fields from the commonest command lines without picocli, whose start is a third of a
   * short run. Returns false for any other, and this object is then thrown away.
   */
  default boolean takePlain(List<String> words) {
    return false;
  }

  /** Returns whether picocli would take none of the words for an option. */
  static boolean areOperands(List<String> words) {
    for (String word : words) {
      if (word.startsWith("-")) {
        return false;
      }
    }
    return true;
  }
}
