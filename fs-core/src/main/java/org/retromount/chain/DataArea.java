package org.retromount.chain;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.retromount.block.Devices;
import org.retromount.block.SectorCache;
import org.retromount.volume.Usage;

/**
 * Where units lie on the device. It moves a file's bytes one whole run at a time.
 *
 * @param origin the offset that unit 0 would have, which is negative on some FAT volumes
 */
public record DataArea(SectorCache cache, long origin, int unitBytes) {
  private static final ByteBuffer ZEROS = ByteBuffer.allocate(1 << 16).asReadOnlyBuffer();

  /** Returns where a unit starts. */
  public long offsetOf(int unit) {
    return origin + (long) unit * unitBytes;
  }

  /** Returns where the byte at {@code position} of a file lies. */
  public long offsetOf(Extents units, long position) {
    return offsetOf(units.unitAt((int) (position / unitBytes))) + position % unitBytes;
  }

  /** Fills {@code into} from a position inside {@code units}. */
  public void read(Extents units, long position, ByteBuffer into) throws IOException {
    for (long at = position; into.hasRemaining(); ) {
      int length = contiguous(units, at, into.remaining());
      cache.read(offsetOf(units, at), Devices.take(into, length));
      at += length;
    }
  }

  /** Writes all of {@code from} at a position inside {@code units}. */
  public void write(Extents units, long position, ByteBuffer from) throws IOException {
    for (long at = position; from.hasRemaining(); ) {
      int length = contiguous(units, at, from.remaining());
      cache.write(offsetOf(units, at), Devices.take(from, length));
      at += length;
    }
  }

  /** Writes zeros over the positions from {@code start} up to {@code end}. */
  public void clear(Extents units, long start, long end) throws IOException {
    for (long at = start; at < end; at += ZEROS.capacity()) {
      write(units, at, ZEROS.slice(0, (int) Math.min(ZEROS.capacity(), end - at)));
    }
  }

  /** Adds one region for each run of {@code units}. */
  public void addRegions(List<Usage.Region> regions, Extents units, Usage.Kind kind, String owner) {
    for (int run = 0; run < units.runs(); run++) {
      long length = (long) units.runLength(run) * unitBytes;
      regions.add(new Usage.Region(offsetOf(units.runStart(run)), length, kind, owner));
    }
  }

  private int contiguous(Extents units, long position, int wanted) {
    long run = (long) units.neighboursFrom((int) (position / unitBytes)) * unitBytes;
    return (int) Math.min(wanted, run - position % unitBytes);
  }
}
