package org.retromount.fuse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.Optional;
import jnr.ffi.Pointer;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Fault;
import org.retromount.volume.Node;
import org.retromount.volume.VolumeException;

/** Answers libfuse's calls, and turns every failure into an errno value. */
final class Callbacks {
  /** Files deleted while open may lose their path. Reading and writing need only the handle. */
  private static final int FLAG_NULLPATH_OK = 1;

  /** Without it, libfuse drops a call that sets only the modification time, as tar's does. */
  private static final int FLAG_UTIME_OMIT_OK = 4;

  private final FileTree tree;
  private final Listener listener;
  private final Request request;
  private final Handles handles = new Handles();
  private final Operations operations;
  private final Attributes attributes;
  private final Status status;
  private final Listing listing;
  private final FileInfo info;

  Callbacks(
      Library library,
      FileTree tree,
      MountOptions options,
      Request request,
      Spellings spellings,
      Listener listener) {
    this.tree = tree;
    this.listener = listener;
    this.request = request;
    this.operations = new Operations(tree, handles, request, spellings);
    this.attributes = new Attributes(tree, operations, listener);
    this.status = new Status(library.runtime, options);
    this.listing = new Listing(library, status);
    this.info = new FileInfo(library);
  }

  /** Fills a {@code struct fuse_operations}. */
  void fill(Library library, Pointer table) {
    long slotBytes = library.runtime.addressSize();
    for (Operation operation : Operation.values()) {
      table.putAddress(
          operation.slot * slotBytes,
          library.callback(operation.signature, call -> answer(operation, call)));
    }
    table.putInt(Operation.FLAGS_SLOT * slotBytes, FLAG_NULLPATH_OK | FLAG_UTIME_OMIT_OK);
  }

  /** Must not throw: an exception that leaves a callback reaches the caller as success. */
  private int answer(Operation operation, Arguments call) {
    try {
      return ask(operation, call);
    } catch (Throwable failure) {
      try {
        return -errno(operation, call, failure);
      } catch (Throwable alsoInReporting) {
        return -Errno.EIO;
      }
    }
  }

  /** Serves the operations that have an answer beyond success. */
  private int ask(Operation operation, Arguments call) throws IOException {
    return switch (operation) {
      case GETATTR -> stat(call.text(0), call.pointer(1));
      case READ -> file(call, 4).read(call.offset(3), call.buffer(1));
      case WRITE -> write(file(call, 4), call.offset(3), call.buffer(1));
      case GETXATTR -> attributes.get(call.text(0), call.text(1), call.pointer(2), call.size(3));
      case LISTXATTR -> attributes.list(call.text(0), call.pointer(1), call.size(2));
      case REMOVEXATTR -> attributes.remove(call.text(0), call.text(1));
      case SETXATTR ->
          attributes.set(
              call.text(0), call.text(1), call.pointer(2), call.size(3), call.integer(4));
      default -> {
        act(operation, call);
        yield 0;
      }
    };
  }

  private void act(Operation operation, Arguments call) throws IOException {
    switch (operation) {
      case OPEN -> open(call.text(0), call.pointer(1));
      case CREATE -> create(call.text(0), call.integer(1), call.pointer(2));
      // close(2) waits for flush, and not for release.
      case FLUSH -> tree.volume().flush();
      case RELEASE -> handles.close(info.handle(call.pointer(1)));
      case FSYNC, FSYNCDIR -> tree.volume().sync();
      case FGETATTR -> status.fill(file(call, 2).node(), call.pointer(1));
      case FTRUNCATE -> tree.truncate(file(call, 2).node(), call.offset(1));
      case TRUNCATE -> operations.truncate(node(call), call.offset(1));
      case READDIR -> list(call);
      case MKDIR -> operations.createDirectory(call.text(0));
      case RMDIR -> tree.deleteDirectory(call.text(0));
      case UNLINK -> operations.delete(call.text(0));
      case RENAME -> operations.rename(call.text(0), call.text(1));
      case STATFS -> status.fill(tree.volume(), call.pointer(1));
      case ACCESS -> operations.access(node(call), call.integer(1));
      case CHMOD -> operations.changeMode(node(call), call.integer(1));
      case UTIMENS -> touch(node(call), call.pointer(1));
      // No format has owners, but cp -a and tar fail as root if they cannot set one.
      case CHOWN -> {}
      default ->
          throw new VolumeException(Fault.NOT_PERMITTED, "the disk cannot hold links or devices");
    }
  }

  private Node node(Arguments call) throws IOException {
    return operations.get(call.text(0));
  }

  private OpenFile file(Arguments call, int index) throws IOException {
    return handles.get(info.handle(call.pointer(index)));
  }

  private int stat(String path, Pointer stat) throws IOException {
    Node node = operations.find(path);
    if (node == null) {
      return request.opcode() == Request.GETATTR ? -Errno.ESTALE : -Errno.ENOENT;
    }
    status.fill(node, stat);
    return 0;
  }

  private void open(String path, Pointer fileInfo) throws IOException {
    info.opened(fileInfo, operations.open(path, info.flags(fileInfo)));
  }

  private void create(String path, int mode, Pointer fileInfo) throws IOException {
    info.opened(fileInfo, operations.create(path, mode, info.flags(fileInfo)));
  }

  private static int write(OpenFile file, long position, ByteBuffer from) throws IOException {
    int length = from.remaining();
    file.write(position, from);
    return length;
  }

  /** A directory that was removed while open has no path, and no entries. */
  private void list(Arguments call) throws IOException {
    if (!call.isNull(0)) {
      listing.send(tree.list(call.text(0)), call.pointer(1), call.pointer(2));
    }
  }

  private void touch(Node node, Pointer times) throws IOException {
    Optional<LocalDateTime> modified = status.modified(times);
    if (modified.isPresent()) {
      operations.setModified(node, modified.get());
    }
  }

  private int errno(Operation operation, Arguments call, Throwable failure) {
    int subject = operation.subject();
    String path = call.isNull(subject) ? "a deleted file" : call.text(subject);
    if (!(failure instanceof VolumeException refusal) || refusal.fault() == Fault.DAMAGED) {
      listener.failed(path, failure);
      return Errno.of(failure);
    }
    if (needsExplaining(refusal.fault())) {
      listener.refused(path, String.valueOf(refusal.getMessage()));
    }
    // If the file went under another spelling, ESTALE makes the kernel look the name up again,
    // and create the file if that was asked for.
    boolean stale = refusal.fault() == Fault.NOT_FOUND && operation.expectsFile();
    return stale ? Errno.ESTALE : Errno.of(refusal.fault());
  }

  private static boolean needsExplaining(Fault fault) {
    return switch (fault) {
      case NAME_TOO_LONG, INVALID, NOT_PERMITTED, BUSY, NO_SPACE, TOO_LARGE, READ_ONLY -> true;
      default -> false;
    };
  }
}
