package org.retromount.fuzz;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;
import org.retromount.block.MemoryDevice;
import org.retromount.block.OverlayDevice;

/** The start of another disk and then zeros, as a base that lets an overlay grow like a file. */
record SparseDisk(BlockDevice start, long size) implements BlockDevice {
  /** Returns a disk of zeros that takes memory only for what is written. */
  static BlockDevice blank(long size) {
    return new OverlayDevice(new SparseDisk(MemoryDevice.wrap(new byte[0]), size));
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    if (offset < size) {
      start.read(offset, Devices.take(into, (int) Math.min(into.remaining(), size - offset)));
    }
    Devices.fillWithZeros(into);
  }

  @Override
  public void write(long offset, ByteBuffer from) {
    throw new AssertionError("a write passed the overlay");
  }

  @Override
  public void sync() {}

  @Override
  public boolean readOnly() {
    return true;
  }

  @Override
  public boolean growable() {
    return true;
  }
}
