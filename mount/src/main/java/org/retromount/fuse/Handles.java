package org.retromount.fuse;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Node;

/**
 * The open files. libfuse does not delete an open file, but renames it to a hidden name that few
 * formats could store; those names are kept here and never reach the disk.
 */
final class Handles {
  /** The inode of a handle that created its file, which the kernel has yet to assign. */
  static final long NEW_INODE = 0;

  private static final String HIDDEN = ".fuse_hidden";

  private final Map<Long, Handle> open = new HashMap<>();
  private final Map<String, Node> hidden = new HashMap<>();
  private long serial;

  private record Handle(OpenFile file, long inode, boolean reads) {}

  long add(OpenFile file, long inode, boolean reads) {
    open.put(++serial, new Handle(file, inode, reads));
    return serial;
  }

  OpenFile get(long number) throws IOException {
    Handle handle = open.get(number);
    if (handle == null) {
      throw new IOException("no file is open as number " + number);
    }
    return handle.file();
  }

  void close(long number) throws IOException {
    OpenFile file = get(number);
    open.remove(number);
    if (!hidden.isEmpty() && !isOpen(file.node())) {
      hidden.values().removeIf(file.node()::equals);
    }
    file.close();
  }

  private boolean isOpen(Node node) {
    return open.values().stream().anyMatch(handle -> handle.file().node().equals(node));
  }

  /** Returns whether a file is being read through another spelling than that of {@code inode}. */
  boolean isReadAsOther(Node node, long inode) {
    for (Handle handle : open.values()) {
      boolean other = handle.inode() != inode && handle.inode() != NEW_INODE;
      if (other && handle.reads() && handle.file().node().equals(node)) {
        return true;
      }
    }
    return false;
  }

  static boolean isHiddenName(String name) {
    return name.startsWith(HIDDEN);
  }

  void hide(String name, Node node) {
    hidden.put(name, node);
  }

  /** Returns the deleted file that libfuse knows by this path. */
  @Nullable Node hidden(String path) {
    return hidden.isEmpty() ? null : hidden.get(path.substring(path.lastIndexOf('/') + 1));
  }
}
