package org.retromount.fuse;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import jnr.ffi.Pointer;
import org.jspecify.annotations.Nullable;
import org.retromount.tree.FileTree;
import org.retromount.volume.Fault;
import org.retromount.volume.Node;
import org.retromount.volume.VolumeException;

/** The calls for extended attributes. Each returns a length or a negative errno. */
final class Attributes {
  /** Unlisted, so that a copy of the folder does not take it along. */
  private static final String REFUSALS = "user.retromount.refused";

  private static final String USER = "user.";
  private static final int XATTR_CREATE = 1;
  private static final int XATTR_REPLACE = 2;

  private final FileTree tree;
  private final Operations operations;
  private final Listener listener;

  Attributes(FileTree tree, Operations operations, Listener listener) {
    this.tree = tree;
    this.operations = operations;
    this.listener = listener;
  }

  int get(String path, String name, Pointer into, long room) throws IOException {
    byte[] value = value(path, name);
    return value == null ? -Errno.of(Fault.NO_ATTRIBUTE) : answer(value, into, room);
  }

  int list(String path, Pointer into, long room) throws IOException {
    StringBuilder names = new StringBuilder();
    for (String name : tree.volume().attributes(operations.get(path)).keySet()) {
      names.append(name).append('\0');
    }
    return answer(names.toString().getBytes(UTF_8), into, room);
  }

  int set(String path, String name, Pointer from, long length, int flags) throws IOException {
    if (!name.startsWith(USER)) {
      return -Errno.of(Fault.UNSUPPORTED);
    }
    if (flags == XATTR_CREATE && value(path, name) != null) {
      return -Errno.of(Fault.EXISTS);
    }
    if (flags == XATTR_REPLACE && value(path, name) == null) {
      return -Errno.of(Fault.NO_ATTRIBUTE);
    }
    byte[] value = new byte[(int) length];
    if (length > 0) {
      from.get(0, value, 0, value.length);
    }
    operations.setAttribute(path, name, value);
    return 0;
  }

  int remove(String path, String name) throws IOException {
    if (value(path, name) == null) {
      throw new VolumeException(Fault.NO_ATTRIBUTE, "no attribute " + name);
    }
    operations.setAttribute(path, name, null);
    return 0;
  }

  private byte @Nullable [] value(String path, String name) throws IOException {
    // The kernel asks for security.capability before each write.
    if (!name.startsWith(USER)) {
      return null;
    }
    if (name.equals(REFUSALS) && path.equals("/")) {
      return listener.refusals().getBytes(UTF_8);
    }
    Node node = operations.get(path);
    return tree.volume().attributes(node).get(name);
  }

  /** A caller with no room asks only for the length. */
  private static int answer(byte[] value, Pointer into, long room) {
    if (room > 0 && value.length > room) {
      return -Errno.ERANGE;
    }
    if (room > 0) {
      into.put(0, value, 0, value.length);
    }
    return value.length;
  }
}
