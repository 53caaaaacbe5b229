package org.retromount.emu;

import java.io.IOException;

/** A person at the guest's console. */
public interface Terminal {
  /** What {@link #key} returns once the person has left. */
  int LEFT = -1;

  /** What {@link #key} returns when no key came in time. */
  int NONE = -2;

  /**
   * Returns the next key as a UTF-16 character with Enter as CR, waiting at most {@code millis} for
   * it. Each machine turns it into its own character set.
   */
  int key(long millis) throws IOException;

  /** Shows guest output, whose only control characters are LF, CR, tab and backspace. */
  void show(String text);
}
