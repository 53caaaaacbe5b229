package org.retromount.block;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A disk of up to 2 GiB held in one array. */
public final class MemoryDevice implements BlockDevice {
  private static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private final boolean growable;
  private byte[] bytes;
  private int size;

  private MemoryDevice(byte[] bytes, boolean growable) {
    this.bytes = bytes;
    this.size = bytes.length;
    this.growable = growable;
  }

  /** Returns a device of fixed size that reads and writes {@code bytes} in place. */
  public static MemoryDevice wrap(byte[] bytes) {
    return new MemoryDevice(bytes, false);
  }

  /** Returns a device that starts as a copy of {@code bytes} and grows as a file does. */
  public static MemoryDevice growing(byte[] bytes) {
    return new MemoryDevice(bytes.clone(), true);
  }

  /** Returns a copy of the contents. */
  public byte[] toByteArray() {
    return Arrays.copyOf(bytes, size);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(long offset, ByteBuffer into) {
    if (offset < size) {
      into.put(bytes, (int) offset, (int) Math.min(into.remaining(), size - offset));
    }
    Devices.fillWithZeros(into);
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
    long end = offset + from.remaining();
    if (end > MAX_SIZE) {
      throw new IOException("a disk held in memory cannot pass 2 GiB");
    }
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_SIZE, end + end / 4));
    }
    from.get(bytes, (int) offset, from.remaining());
    size = Math.max(size, (int) end);
  }

  @Override
  public void sync() {}

  @Override
  public boolean readOnly() {
    return false;
  }

  @Override
  public boolean growable() {
    return growable;
  }
}
