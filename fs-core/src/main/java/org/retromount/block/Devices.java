package org.retromount.block;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Rules that every {@link BlockDevice} implementation follows. */
public final class Devices {
  private static final byte[] ZEROS = new byte[4096];

  private Devices() {}

  /** Fills what remains of {@code buffer} with zeros, as a read past the end must. */
  public static void fillWithZeros(ByteBuffer buffer) {
    while (buffer.hasRemaining()) {
      buffer.put(ZEROS, 0, Math.min(ZEROS.length, buffer.remaining()));
    }
  }

  /** Returns the next {@code length} bytes of {@code buffer} as a view, and moves past them. */
  public static ByteBuffer take(ByteBuffer buffer, int length) {
    ByteBuffer part = buffer.slice(buffer.position(), length);
    buffer.position(buffer.position() + length);
    return part;
  }

  /** Fails unless {@code device} may take {@code length} bytes at {@code offset}. */
  public static void checkWrite(BlockDevice device, long offset, int length) throws IOException {
    if (device.readOnly()) {
      throw new IOException("the disk is open for reading only");
    }
    if (offset < 0 || (offset + length > device.size() && !device.growable())) {
      throw new IOException(
          "byte " + (offset + length) + " lies past the end of a disk of " + device.size());
    }
  }
}
