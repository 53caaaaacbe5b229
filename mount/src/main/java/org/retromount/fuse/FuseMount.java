package org.retromount.fuse;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.Lock;
import jnr.ffi.Pointer;
import jnr.ffi.Struct;
import org.retromount.tree.FileTree;
import ru.serce.jnrfuse.struct.FuseOperations;

/** A folder that shows a {@link FileTree}. */
public final class FuseMount {
  /**
   * How long to look for the next request before sleeping. A tool that works through many files
   * sends it within this time, and waking a sleeping thread costs more than most requests do.
   */
  private static final long SPIN_NANOS =
      Runtime.getRuntime().availableProcessors() > 1 ? 100_000 : 0;

  private static final int POLLFD_BYTES = 8;
  private static final int POLLFD_EVENTS = 4;
  private static final short POLLIN = 1;

  private final Library library;
  private final Request request;
  private final Pointer session;

  /** The native callbacks live only as long as this object. */
  private final FuseOperations table;

  private FuseMount(Library library, Request request, FuseOperations table, Pointer session) {
    this.library = library;
    this.request = request;
    this.table = table;
    this.session = session;
  }

  /**
   * Mounts the folder. Programs that use it wait until {@link #serve} runs. libfuse changes the
   * process's working directory to {@code /}.
   */
  public static FuseMount mount(FileTree tree, Path folder, MountOptions options, Listener listener)
      throws IOException {
    Library library = Library.load();
    Preconditions.check();
    Request request = new Request();
    FuseOperations table = new FuseOperations(library.runtime);
    table.useMemory(library.allocate(Struct.size(table)));
    new Callbacks(library, tree, options, request, listener).fill(table);
    List<String> words =
        List.of(
            "retromount",
            "-f",
            "-o",
            options.forLibfuse(tree.volume().names().exact()),
            folder.toAbsolutePath().toString());
    StringBuilder complaints = new StringBuilder();
    Pointer fuse =
        library.quietly(
            () ->
                library.calls.fuse_setup(
                    words.size(),
                    library.argv(words),
                    Struct.getMemory(table),
                    Struct.size(table),
                    library.allocate(Long.BYTES),
                    library.allocate(Integer.BYTES),
                    library.nullPointer()),
            complaints);
    if (fuse == null) {
      throw new IOException(Preconditions.explain(folder, complaints.toString()));
    }
    return new FuseMount(library, request, table, library.calls.fuse_get_session(fuse));
  }

  /**
   * Answers requests until the folder is unmounted.
   *
   * @param lock held during each request; whoever else touches the tree must hold it
   * @param ready run once the folder works
   */
  public void serve(Lock lock, Runnable ready) throws IOException {
    try {
      loop(lock, ready);
    } finally {
      Reference.reachabilityFence(table);
    }
  }

  private void loop(Lock lock, Runnable ready) throws IOException {
    Native calls = library.calls;
    Pointer channel = calls.fuse_session_next_chan(session, library.nullPointer());
    Pointer channelInOut = library.allocate(Long.BYTES);
    channelInOut.putPointer(0, channel);
    Pointer pollfd = library.allocate(POLLFD_BYTES);
    pollfd.putInt(0, calls.fuse_chan_fd(channel));
    pollfd.putShort(POLLFD_EVENTS, POLLIN);
    int size = (int) calls.fuse_chan_bufsize(channel);
    Pointer buffer = Pointer.wrap(library.runtime, request.allocate(size));
    for (boolean first = true; ; ) {
      spin(pollfd);
      int length = calls.fuse_chan_recv(channelInOut, buffer, size);
      if (length == 0) {
        return;
      } else if (length > 0) {
        lock.lock();
        try {
          calls.fuse_session_process(session, buffer, length, channel);
        } finally {
          lock.unlock();
        }
        // The first request is the kernel's greeting.
        if (first) {
          first = false;
          ready.run();
        }
      } else if (length != -Errno.EINTR && length != -Errno.EAGAIN) {
        throw new IOException("the kernel broke off the mount (errno " + -length + ")");
      }
    }
  }

  private void spin(Pointer pollfd) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < SPIN_NANOS && library.calls.poll(pollfd, 1, 0) == 0) {
      Thread.onSpinWait();
    }
  }

  /**
   * Turns this process into a daemon.
   *
   * @param lastWords run when the terminal's signals no longer reach us, but output still works
   */
  public void detach(Runnable lastWords) {
    library.leaveSession();
    lastWords.run();
    library.releaseOutput();
  }
}
