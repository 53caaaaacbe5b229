package org.retromount.fuse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.kenai.jffi.MemoryIO;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.Objects;
import java.util.Optional;
import jnr.ffi.Pointer;
import jnr.ffi.Struct;
import jnr.ffi.provider.jffi.ClosureHelper;
import org.jspecify.annotations.Nullable;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Fault;
import org.retromount.volume.Node;
import org.retromount.volume.VolumeException;
import ru.serce.jnrfuse.FuseFillDir;
import ru.serce.jnrfuse.struct.FuseOperations;

/** Fills libfuse's table of operations, and turns every failure into an errno value. */
final class Callbacks {
  /** A word of bit fields follows {@code bmap}. jnr-fuse declares it as padding. */
  private static final long POINTERS_BEFORE_FLAGS = 38;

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
  private final FileInfo info;
  private final Pointer listedKind;

  private interface Query {
    int run() throws IOException;
  }

  private interface Action {
    void run() throws IOException;
  }

  Callbacks(
      Library library, FileTree tree, MountOptions options, Request request, Listener listener) {
    this.tree = tree;
    this.listener = listener;
    this.request = request;
    this.operations = new Operations(tree, handles, request);
    this.attributes = new Attributes(tree, operations, listener);
    this.status = new Status(library.runtime, options);
    this.info = new FileInfo(library);
    this.listedKind = library.allocate(status.statSize());
  }

  void fill(FuseOperations table) {
    fillNames(table);
    fillMetadata(table);
    fillHandles(table);
    long flags = POINTERS_BEFORE_FLAGS * table.getRuntime().addressSize();
    Struct.getMemory(table).putInt(flags, FLAG_NULLPATH_OK | FLAG_UTIME_OMIT_OK);
  }

  private void fillNames(FuseOperations table) {
    table.readdir.set((path, to, filler, at, fi) -> act(path, () -> list(path, to, filler)));
    table.mkdir.set((path, mode) -> act(path, () -> operations.createDirectory(path)));
    table.rmdir.set(path -> act(path, () -> tree.deleteDirectory(path)));
    table.unlink.set(path -> act(path, () -> operations.delete(path)));
    table.rename.set((from, to) -> act(to, () -> operations.rename(from, to)));
    table.mknod.set((path, mode, device) -> refuse(path, "devices, pipes or sockets"));
    table.symlink.set((target, path) -> refuse(path, "symbolic links"));
    table.link.set((target, path) -> refuse(path, "hard links"));
  }

  private void fillMetadata(FuseOperations table) {
    table.getattr.set((path, stat) -> ask(path, () -> stat(path, stat)));
    table.statfs.set((path, stat) -> act(path, () -> status.fill(tree.volume(), stat)));
    table.access.set(
        (path, mask) -> onInode(path, () -> operations.access(operations.get(path), mask)));
    table.chmod.set(
        (path, mode) -> onInode(path, () -> operations.changeMode(operations.get(path), mode)));
    // No format has owners, but cp -a and tar fail as root if they cannot set one.
    table.chown.set((path, uid, gid) -> 0);
    table.utimens.set((path, times) -> onInode(path, () -> touch(path, times)));
    table.truncate.set(
        (path, size) -> onInode(path, () -> operations.truncate(operations.get(path), size)));
    table.getxattr.set((path, name, to, n) -> ask(path, () -> attributes.get(path, name, to, n)));
    table.listxattr.set((path, to, n) -> ask(path, () -> attributes.list(path, to, n)));
    table.removexattr.set((path, name) -> ask(path, () -> attributes.remove(path, name)));
    table.setxattr.set(
        (path, name, from, n, how) -> ask(path, () -> attributes.set(path, name, from, n, how)));
  }

  private void fillHandles(FuseOperations table) {
    table.open.set(
        (path, fi) -> onInode(path, () -> info.opened(fi, operations.open(path, info.flags(fi)))));
    table.create.set(
        (path, mode, fi) ->
            act(path, () -> info.opened(fi, operations.create(path, mode, info.flags(fi)))));
    table.read.set((path, to, n, at, fi) -> ask(path, () -> file(fi).read(at, view(to, n))));
    table.write.set((path, from, n, at, fi) -> ask(path, () -> write(fi, at, view(from, n))));
    table.fgetattr.set((path, stat, fi) -> act(path, () -> status.fill(file(fi).node(), stat)));
    table.ftruncate.set((path, size, fi) -> act(path, () -> tree.truncate(file(fi).node(), size)));
    // close(2) waits for flush, and not for release.
    table.flush.set((path, fi) -> act(path, () -> tree.volume().flush()));
    table.release.set((path, fi) -> act(path, () -> handles.close(info.handle(fi))));
    table.fsync.set((path, dataOnly, fi) -> act(path, () -> tree.volume().sync()));
    table.fsyncdir.set((path, unused) -> act(path, () -> tree.volume().sync()));
  }

  private int stat(String path, Pointer stat) throws IOException {
    Node node = operations.find(path);
    if (node == null) {
      return request.opcode() == Request.GETATTR ? -Errno.ESTALE : -Errno.ENOENT;
    }
    status.fill(node, stat);
    return 0;
  }

  private void list(@Nullable String path, Pointer to, Pointer function) throws IOException {
    if (path == null) {
      return;
    }
    ClosureHelper closures = ClosureHelper.getInstance();
    FuseFillDir filler =
        closures
            .getNativeConveter(FuseFillDir.class)
            .fromNative(function, closures.getFromNativeContext());
    add(filler, to, ".", true);
    add(filler, to, "..", true);
    for (FileTree.Entry entry : tree.list(path)) {
      add(filler, to, entry.name(), entry.node().isDirectory());
    }
  }

  private void add(FuseFillDir filler, Pointer to, String name, boolean directory)
      throws IOException {
    status.fillKind(directory, listedKind);
    if (filler.apply(to, ByteBuffer.wrap((name + "\0").getBytes(UTF_8)), listedKind, 0) != 0) {
      throw new IOException("out of memory for a listing");
    }
  }

  private void touch(String path, Pointer times) throws IOException {
    Optional<LocalDateTime> modified = status.modified(times);
    if (modified.isPresent()) {
      operations.setModified(operations.get(path), modified.get());
    }
  }

  private int write(Pointer fi, long position, ByteBuffer from) throws IOException {
    int length = from.remaining();
    file(fi).write(position, from);
    return length;
  }

  private OpenFile file(Pointer fi) throws IOException {
    return handles.get(info.handle(fi));
  }

  /** Returns libfuse's own buffer, so that data goes between it and the image without a copy. */
  private static ByteBuffer view(Pointer memory, long length) {
    return MemoryIO.getInstance().newDirectByteBuffer(memory.address(), (int) length);
  }

  private int refuse(String path, String what) {
    return errno(path, new VolumeException(Fault.NOT_PERMITTED, "the disk cannot hold " + what));
  }

  /**
   * Acts on a file that the kernel believes to exist. If it went under another spelling, ESTALE
   * makes the kernel look the name up again, and create the file if that was asked for.
   */
  private int onInode(String path, Action action) {
    int result = act(path, action);
    return result == -Errno.ENOENT ? -Errno.ESTALE : result;
  }

  private int act(@Nullable String path, Action action) {
    try {
      action.run();
      return 0;
    } catch (Throwable failure) {
      return errno(path, failure);
    }
  }

  private int ask(@Nullable String path, Query query) {
    try {
      return query.run();
    } catch (Throwable failure) {
      return errno(path, failure);
    }
  }

  /** Must not throw: jnr-fuse reports an exception that leaves a callback as success. */
  private int errno(@Nullable String path, Throwable failure) {
    try {
      String subject = Objects.requireNonNullElse(path, "a deleted file");
      if (failure instanceof VolumeException refusal && refusal.fault() != Fault.DAMAGED) {
        if (needsExplaining(refusal.fault())) {
          listener.refused(subject, String.valueOf(refusal.getMessage()));
        }
        return -Errno.of(refusal.fault());
      }
      listener.failed(subject, failure);
      return -Errno.of(failure);
    } catch (Throwable alsoInReporting) {
      return -Errno.EIO;
    }
  }

  private static boolean needsExplaining(Fault fault) {
    return switch (fault) {
      case NAME_TOO_LONG, INVALID, NOT_PERMITTED, BUSY, NO_SPACE, TOO_LARGE, READ_ONLY -> true;
      default -> false;
    };
  }
}
