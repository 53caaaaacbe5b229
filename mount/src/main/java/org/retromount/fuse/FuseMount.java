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
  private final Library library;
  private final Request request;
  private final Pointer session;
  private final Channels channels;
  private final Pointer buffer;
  private final Replies replies;
  private final ListingPlus listingPlus;

  private FuseMount(Library library, Request request, Spellings spellings, Pointer fuse) {
    this.library = library;
    this.request = request;
    this.session = library.calls.fuse_get_session(fuse);
    this.channels =
        new Channels(library, library.calls.fuse_session_next_chan(session, library.nullPointer()));
    this.buffer = Pointer.wrap(library.runtime, request.allocate(channels.size));
    this.replies = new Replies(request, spellings, channels);
    this.listingPlus = new ListingPlus(request, spellings, channels, this::process);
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
    Spellings spellings = new Spellings(tree, options);
    int tableBytes = Struct.size(new FuseOperations(library.runtime));
    Pointer table = library.allocate(tableBytes);
    new Callbacks(library, tree, options, request, spellings, listener).fill(library, table);
    List<String> words =
        List.of(
            "retromount",
            "-f",
            "-o",
            options.forLibfuse(spellings),
            folder.toAbsolutePath().toString());
    StringBuilder complaints = new StringBuilder();
    Pointer fuse =
        library.quietly(
            () ->
                library.calls.fuse_setup(
                    words.size(),
                    library.argv(words),
                    table,
                    tableBytes,
                    library.allocate(Long.BYTES),
                    library.allocate(Integer.BYTES),
                    library.nullPointer()),
            complaints);
    if (fuse == null) {
      throw new IOException(Preconditions.explain(folder, complaints.toString()));
    }
    return new FuseMount(library, request, spellings, fuse);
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
      Reference.reachabilityFence(library);
    }
  }

  private void loop(Lock lock, Runnable ready) throws IOException {
    Native calls = library.calls;
    Pointer channelInOut = library.allocate(Long.BYTES);
    channelInOut.putPointer(0, channels.kernel);
    Spinner spinner = new Spinner(library, calls.fuse_chan_fd(channels.kernel));
    for (boolean first = true; ; ) {
      spinner.awaitBriefly();
      int length = calls.fuse_chan_recv(channelInOut, buffer, channels.size);
      if (length == 0) {
        return;
      } else if (length > 0) {
        answer(lock);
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

  private void answer(Lock lock) {
    Pointer answerOn = replies.channel();
    lock.lock();
    try {
      if (request.opcode() == Request.READDIRPLUS) {
        listingPlus.answer();
      } else {
        process(answerOn);
      }
    } finally {
      lock.unlock();
    }
  }

  private void process(Pointer answerOn) {
    library.calls.fuse_session_process(session, buffer, request.length(), answerOn);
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
