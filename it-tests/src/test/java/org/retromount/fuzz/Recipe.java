package org.retromount.fuzz;

import java.util.List;

/** A fuzzer's input, read as a series of choices. Past its end every choice is the first. */
final class Recipe {
  private final byte[] bytes;
  private int position;

  Recipe(byte[] bytes) {
    this.bytes = bytes;
  }

  boolean hasMore() {
    return position < bytes.length;
  }

  int nextByte() {
    return hasMore() ? bytes[position++] & 0xFF : 0;
  }

  int nextWord() {
    return (nextByte() << 8) | nextByte();
  }

  boolean oneIn(int chances) {
    return nextByte() % chances == chances - 1;
  }

  <T> T pick(List<T> choices) {
    return choices.get(nextByte() % choices.size());
  }
}
