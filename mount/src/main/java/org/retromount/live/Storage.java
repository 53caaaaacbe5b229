package org.retromount.live;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.retromount.block.BlockDevice;

/** The image under a mount. */
interface Storage extends Closeable {
  /** Returns the whole disk. */
  BlockDevice device();

  /** Returns what {@code mount} should say about where edits go. */
  List<String> remarks();

  /**
   * Does what remains once the volume is closed.
   *
   * @param sound whether the volume wrote all that it was asked to
   */
  Report finish(int partition, boolean sound) throws IOException;
}
