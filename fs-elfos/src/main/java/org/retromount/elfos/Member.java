package org.retromount.elfos;

import java.nio.ByteBuffer;

/** One file of a package or an archive, as it will be on the disk. */
record Member(String name, boolean program, ByteBuffer bytes) {
  /** Returns a view with a position of its own. */
  @Override
  public ByteBuffer bytes() {
    return bytes.duplicate();
  }
}
