package org.retromount.image;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.Format;
import org.retromount.volume.Options;
import org.retromount.volume.Probe;
import org.retromount.volume.Volume;
import org.retromount.volume.VolumeException;

/**
 * A place on a disk where a volume can be. A disk without a table has one, which covers it.
 *
 * @param number what {@code --partition} calls it, from 1
 * @param offset its start on the disk, in bytes
 * @param id its type in the table, such as {@code 06} or {@code GEM}; empty without a table
 * @param active whether the table marks it for booting
 * @param format the driver that grades it best, if any claims it
 */
public record Partition(
    int number,
    long offset,
    String id,
    boolean active,
    BlockDevice device,
    @Nullable Format format,
    Probe probe) {
  /** Returns the driver for this partition, or fails with the reason that there is none. */
  public Format driver() throws VolumeException {
    if (format == null || !probe.usable()) {
      throw new VolumeException(Fault.UNSUPPORTED, "no known file system " + probe.reason());
    }
    return format;
  }

  /** Opens the volume. */
  public Volume open(Options options) throws IOException {
    return driver().open(device, options);
  }
}
