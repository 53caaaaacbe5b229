package org.retromount.fuse;

import java.util.concurrent.TimeUnit;
import org.retromount.tree.FileTree;
import org.retromount.volume.Node;

/**
 * Watches for a file being reached under another spelling than the listed one. The kernel takes
 * each spelling for a file of its own, so a change through one outdates what it has cached of the
 * others. Until that first happens it may cache briefly, and from then on not at all.
 */
final class Spellings {
  /** How long the kernel may trust a name or a size where files have several spellings. */
  static final int CACHE_MILLIS = 250;

  /** The kernel counts in ticks of up to 10 ms, from when the caller next runs. */
  private static final int MARGIN_MILLIS = 50;

  private final FileTree tree;
  private final boolean watched;
  private boolean mixed;
  private boolean settled;

  Spellings(FileTree tree, MountOptions options) {
    this.tree = tree;
    this.watched = !options.readOnly() && !tree.volume().names().exact();
  }

  /** Returns whether a change can outdate the kernel's caches without its knowing. */
  boolean watched() {
    return watched;
  }

  /** Notes that the kernel knows {@code node} by {@code path}. */
  void seen(String path, Node node) {
    if (watched && !mixed) {
      String listed = tree.nameOf(node);
      int start = path.lastIndexOf('/') + 1;
      boolean same = path.length() - start == listed.length() && path.startsWith(listed, start);
      mixed = !same;
    }
  }

  /**
   * Returns whether answers must not be cached. The first time that this is so, it waits until all
   * earlier answers have expired; nothing can change meanwhile.
   */
  boolean forbidCaching() {
    if (mixed && !settled) {
      settled = true;
      try {
        TimeUnit.MILLISECONDS.sleep(CACHE_MILLIS + MARGIN_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    return mixed;
  }
}
