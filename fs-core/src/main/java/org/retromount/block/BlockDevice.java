package org.retromount.block;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A disk, addressed in bytes because sectors run from 128 bytes to 16 KiB. A device does not own
 * what lies under it, and is not safe for use by several threads.
 */
public interface BlockDevice {
  /** Returns the length in bytes. */
  long size();

  /** Fills {@code into} from {@code offset}. Bytes past {@link #size()} read as zero. */
  void read(long offset, ByteBuffer into) throws IOException;

  /** Returns {@code length} bytes from {@code offset}. */
  default byte[] read(long offset, int length) throws IOException {
    byte[] bytes = new byte[length];
    read(offset, ByteBuffer.wrap(bytes));
    return bytes;
  }

  /**
   * Writes all that remains of {@code from}. A write past {@link #size()} lengthens a {@link
   * #growable()} device and fails on any other.
   */
  void write(long offset, ByteBuffer from) throws IOException;

  /** Writes all of {@code bytes}. */
  default void write(long offset, byte[] bytes) throws IOException {
    write(offset, ByteBuffer.wrap(bytes));
  }

  /** Returns once every earlier write is on stable storage. */
  void sync() throws IOException;

  /** Returns whether writes are refused. */
  boolean readOnly();

  /** Returns whether a write may pass the end. */
  default boolean growable() {
    return false;
  }

  /** Returns the physical layout, where the image's container records one. */
  default Optional<Geometry> geometry() {
    return Optional.empty();
  }
}
