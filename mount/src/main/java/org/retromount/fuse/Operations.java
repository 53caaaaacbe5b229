package org.retromount.fuse;

import java.io.IOException;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Fault;
import org.retromount.volume.Node;
import org.retromount.volume.Permissions;
import org.retromount.volume.VolumeException;

/** What the system calls that name a file do to the tree. */
final class Operations {
  static final int O_ACCMODE = 3;
  static final int O_RDONLY = 0;
  static final int O_WRONLY = 1;

  private static final int O_TRUNC = 01000;
  private static final int OWNER_WRITE = 0200;
  private static final int OWNER_EXECUTE = 0100;
  private static final int W_OK = 2;
  private static final int X_OK = 1;

  private final FileTree tree;
  private final Handles handles;
  private final Request request;
  private final Spellings spellings;

  Operations(FileTree tree, Handles handles, Request request, Spellings spellings) {
    this.spellings = spellings;
    this.tree = tree;
    this.handles = handles;
    this.request = request;
  }

  @Nullable Node find(String path) throws IOException {
    Node hidden = handles.hidden(path);
    if (hidden != null) {
      return hidden;
    }
    Node node = tree.find(path).orElse(null);
    if (node != null) {
      spellings.seen(path, node);
    }
    return node;
  }

  Node get(String path) throws IOException {
    Node hidden = handles.hidden(path);
    return hidden != null ? hidden : tree.get(path);
  }

  long open(String path, int flags) throws IOException {
    Node file = get(path);
    if ((flags & O_TRUNC) != 0) {
      truncate(file, 0);
    } else if ((flags & O_ACCMODE) != O_RDONLY) {
      requireWritable(file);
    }
    return handles.add(tree.open(file), request.inode(), (flags & O_ACCMODE) != O_WRONLY);
  }

  long create(String path, int mode, int flags) throws IOException {
    OpenFile file = tree.create(decodable(path), permissions(mode));
    return handles.add(file, Handles.NEW_INODE, (flags & O_ACCMODE) != O_WRONLY);
  }

  void createDirectory(String path) throws IOException {
    tree.createDirectory(decodable(path));
  }

  void truncate(Node file, long size) throws IOException {
    requireWritable(file);
    // Two spellings have two inode numbers, or mv could not change a name's case. So cp does not
    // see that README and readme are one file, and would empty it before copying it.
    if (spellings.watched() && handles.isReadAsOther(file, request.inode())) {
      throw new VolumeException(
          Fault.BUSY, "the same file is being read under another spelling; close it first");
    }
    tree.truncate(file, size);
  }

  void delete(String path) throws IOException {
    if (handles.hidden(path) == null) {
      tree.delete(path);
    }
  }

  void rename(String from, String to) throws IOException {
    String name = to.substring(to.lastIndexOf('/') + 1);
    if (!Handles.isHiddenName(name) || request.renamesTo(name)) {
      tree.rename(from, decodable(to));
      spellings.seen(to, tree.get(to));
      return;
    }
    // libfuse moves an open file out of the way. Before a rename over it nothing is done, so that
    // the disk goes from the old file to the new in one step.
    Node file = tree.get(from);
    if (request.opcode() == Request.UNLINK) {
      tree.delete(from);
    }
    handles.hide(name, file);
  }

  /** The root has no entry to hold flags, yet cp -a and tar set them. */
  void changeMode(Node node, int mode) throws IOException {
    Permissions wanted = permissions(mode);
    if (!node.isDirectory()) {
      tree.setPermissions(node, wanted);
    } else if (!node.equals(tree.volume().root())) {
      tree.setPermissions(
          node, new Permissions(wanted.writable(), node.permissions().executable()));
    }
  }

  /** An attribute may be part of the listed name, as an Apple file's type is with typed-names. */
  void setAttribute(String path, String name, byte @Nullable [] value) throws IOException {
    Node node = get(path);
    tree.setAttribute(node, name, value);
    spellings.seen(path, node);
  }

  void setModified(Node node, LocalDateTime time) throws IOException {
    if (!node.equals(tree.volume().root())) {
      tree.setModified(node, time);
    }
  }

  void access(Node node, int mask) throws IOException {
    if (!node.isDirectory() && (mask & W_OK) != 0) {
      requireWritable(node);
    }
    if (!node.isDirectory() && (mask & X_OK) != 0 && !node.permissions().executable()) {
      throw new VolumeException(Fault.WRITE_PROTECTED, "not executable");
    }
  }

  private void requireWritable(Node file) throws VolumeException {
    if (!file.permissions().writable() && !request.fromRoot()) {
      throw new VolumeException(Fault.WRITE_PROTECTED, "write-protected; use chmod u+w");
    }
  }

  private static Permissions permissions(int mode) {
    return new Permissions((mode & OWNER_WRITE) != 0, (mode & OWNER_EXECUTE) != 0);
  }

  /** Bytes that are not UTF-8 all arrive as one character, which would merge different names. */
  private static String decodable(String path) throws VolumeException {
    if (path.indexOf('\uFFFD', path.lastIndexOf('/')) >= 0) {
      throw new VolumeException(Fault.INVALID, "the name is not UTF-8; rename it, as convmv does");
    }
    return path;
  }
}
