package org.retromount.emu;

/** The shape of a character. */
@FunctionalInterface
interface Ink {
  /** Returns whether a dot, counted from the top left, has the foreground colour. */
  boolean at(int x, int y);
}
