package org.retromount.volume;

/** The flags of an entry that show as mode bits. */
public record Permissions(boolean writable, boolean executable) {
  /** Those of an ordinary data file. */
  public static final Permissions PLAIN = new Permissions(true, false);
}
