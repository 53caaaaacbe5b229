package org.retromount.block;

/** A run of bytes on a disk. */
public record Range(long offset, long length) {
  /** Returns the offset just past the last byte. */
  public long end() {
    return offset + length;
  }
}
