package org.retromount.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.retromount.block.BlockDevice;

/** A device that counts its accesses, and can stop or fail at a chosen write. */
public final class FaultyDevice implements BlockDevice {
  private final BlockDevice device;
  private int reads;
  private int writes;
  private int syncs;
  private int firstBad = Integer.MAX_VALUE;
  private int lastBad = Integer.MAX_VALUE;

  /** Starts out working. */
  public FaultyDevice(BlockDevice device) {
    this.device = device;
  }

  /** Lets {@code count} more writes through and none after them, as if the driver were killed. */
  public void stopAfter(int count) {
    firstBad = writes + count;
    lastBad = Integer.MAX_VALUE;
  }

  /** Lets {@code count} more writes through, fails the next, and then works again. */
  public void failAfter(int count) {
    firstBad = writes + count;
    lastBad = firstBad;
  }

  /** Returns whether a write has been refused. */
  public boolean tripped() {
    return writes > firstBad;
  }

  /** Returns how many reads there have been. */
  public int reads() {
    return reads;
  }

  /** Returns how many writes have been tried. */
  public int writes() {
    return writes;
  }

  /** Returns how many syncs there have been. */
  public int syncs() {
    return syncs;
  }

  @Override
  public long size() {
    return device.size();
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    reads++;
    device.read(offset, into);
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    int number = writes++;
    if (number >= firstBad && number <= lastBad) {
      throw new IOException("write " + number + " was cut");
    }
    device.write(offset, from);
  }

  @Override
  public void sync() throws IOException {
    syncs++;
    device.sync();
  }

  @Override
  public boolean readOnly() {
    return device.readOnly();
  }

  @Override
  public boolean growable() {
    return device.growable();
  }
}
