package org.retromount.apple;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;
import org.retromount.block.Geometry;

/** An image whose tracks are in DOS 3.3 sector order, seen in ProDOS block order. */
final class DosOrderDevice implements BlockDevice {
  private static final int SECTOR = Sectors.BYTES;
  private static final int TRACK = Sectors.TRACK_BYTES;

  final BlockDevice image;

  DosOrderDevice(BlockDevice image) {
    this.image = image;
  }

  /** Returns where a sector of one order lies in the other: all but 0 and 15 are mirrored. */
  static int counterpart(int sector) {
    return sector == 0 || sector == 15 ? sector : 15 - sector;
  }

  private static long inImage(long offset) {
    int sector = (int) (offset % TRACK) / SECTOR;
    return offset + (long) (counterpart(sector) - sector) * SECTOR;
  }

  @Override
  public long size() {
    return (long) Sectors.tracksIn(image) * TRACK;
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    for (long at = offset; into.hasRemaining() && at < size(); ) {
      int length = Math.min(into.remaining(), SECTOR - (int) (at % SECTOR));
      image.read(inImage(at), Devices.take(into, length));
      at += length;
    }
    Devices.fillWithZeros(into);
  }

  /** The halves of a block lie apart, so one write spans them: a kill must not tear a block. */
  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
    if (!from.hasRemaining()) {
      return;
    }
    long first = Long.MAX_VALUE;
    long end = 0;
    for (long at = offset - offset % SECTOR; at < offset + from.remaining(); at += SECTOR) {
      first = Math.min(first, inImage(at));
      end = Math.max(end, inImage(at) + SECTOR);
    }
    byte[] span = image.read(first, (int) (end - first));
    for (long at = offset; from.hasRemaining(); ) {
      int length = Math.min(from.remaining(), SECTOR - (int) (at % SECTOR));
      from.get(span, (int) (inImage(at) - first), length);
      at += length;
    }
    image.write(first, span);
  }

  @Override
  public void sync() throws IOException {
    image.sync();
  }

  @Override
  public boolean readOnly() {
    return image.readOnly();
  }

  @Override
  public Optional<Geometry> geometry() {
    return image.geometry();
  }
}
