package org.retromount.block;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A copy-on-write view: writes stay in memory and the device below is only read. */
public final class OverlayDevice implements BlockDevice {
  private static final int SECTOR = 512;

  private final BlockDevice base;
  private final NavigableMap<Long, byte[]> changed = new TreeMap<>();
  private long size;

  /** Starts with the contents of {@code base}. */
  public OverlayDevice(BlockDevice base) {
    this.base = base;
    this.size = base.size();
  }

  /** Returns whether anything has been written. */
  public boolean changed() {
    return !changed.isEmpty();
  }

  /** Writes the changed sectors to {@code target}, in ascending order. */
  public void applyTo(BlockDevice target) throws IOException {
    for (Map.Entry<Long, byte[]> sector : changed.entrySet()) {
      long offset = sector.getKey() * SECTOR;
      int length = (int) Math.min(SECTOR, size - offset);
      target.write(offset, ByteBuffer.wrap(sector.getValue(), 0, length));
    }
  }

  /**
   * Takes a private copy of a range, so that a write to the device below no longer shows here.
   * Called before each such write, it makes this view a snapshot.
   */
  public void preserve(long offset, int length) throws IOException {
    long end = Math.min(size, offset + length);
    for (long number = offset / SECTOR; number * SECTOR < end; number++) {
      privateCopy(number);
    }
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    long end = Math.min(size, offset + into.remaining());
    for (long at = offset; at < end; ) {
      Map.Entry<Long, byte[]> next = changed.ceilingEntry(at / SECTOR);
      long nextStart = next == null ? end : next.getKey() * SECTOR;
      int length;
      if (next == null || nextStart > at) {
        length = (int) (Math.min(end, nextStart) - at);
        base.read(at, Devices.take(into, length));
      } else {
        length = (int) (Math.min(end, nextStart + SECTOR) - at);
        into.put(next.getValue(), (int) (at - nextStart), length);
      }
      at += length;
    }
    Devices.fillWithZeros(into);
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
    for (long at = offset; from.hasRemaining(); ) {
      int within = (int) (at % SECTOR);
      int length = Math.min(from.remaining(), SECTOR - within);
      from.get(privateCopy(at / SECTOR), within, length);
      at += length;
      size = Math.max(size, at);
    }
  }

  private byte[] privateCopy(long number) throws IOException {
    byte[] sector = changed.get(number);
    if (sector == null) {
      sector = base.read(number * SECTOR, SECTOR);
      changed.put(number, sector);
    }
    return sector;
  }

  @Override
  public void sync() {}

  @Override
  public boolean readOnly() {
    return false;
  }

  @Override
  public boolean growable() {
    return base.growable();
  }

  @Override
  public Optional<Geometry> geometry() {
    return base.geometry();
  }
}
