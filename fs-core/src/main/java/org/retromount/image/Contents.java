package org.retromount.image;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.retromount.block.BlockDevice;

/**
 * What is left when the containers are taken off.
 *
 * @param start where the disk begins in the file, unless it is packed
 * @param containers their names, from the outside in
 * @param spools the unpacked data, which lives until this is closed
 */
record Contents(BlockDevice device, long start, List<String> containers, List<Spool> spools)
    implements Closeable {
  boolean rewrittenOnSync() {
    return device instanceof MsaDevice && !device.readOnly();
  }

  @Override
  public void close() throws IOException {
    for (Spool spool : spools) {
      spool.close();
    }
  }
}
