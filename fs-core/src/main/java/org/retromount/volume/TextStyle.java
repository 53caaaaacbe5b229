package org.retromount.volume;

/** How a guest stores text: its line ending, character set and end marker. */
public interface TextStyle {
  /** Returns a guest file's text, with LF line endings. */
  String decode(byte[] stored);

  /**
   * Returns the bytes for text with LF line endings. A character that the guest lacks is {@link
   * Fault#INVALID}, with a message that names it and its line.
   */
  byte[] encode(String text) throws VolumeException;
}
