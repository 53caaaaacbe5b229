package org.retromount.fuse;

import jnr.ffi.Pointer;

/**
 * Looks for the next request for a moment before the loop sleeps. A tool that works through many
 * files sends it at once, and waking a sleeping thread costs more than most requests do. Where that
 * does not pay, as when the tool waits for our processor, it is tried less and less often.
 */
final class Spinner {
  private static final long SPIN_NANOS = 100_000;
  private static final int MOST_SKIPPED = 256;

  private static final int POLLFD_BYTES = 8;
  private static final int POLLFD_EVENTS = 4;
  private static final short POLLIN = 1;

  private final Native calls;
  private final Pointer pollfd;
  private int penalty;
  private int toSkip;

  Spinner(Library library, int descriptor) {
    calls = library.calls;
    pollfd = library.allocate(POLLFD_BYTES);
    pollfd.putInt(0, descriptor);
    pollfd.putShort(POLLFD_EVENTS, POLLIN);
  }

  void awaitBriefly() {
    if (toSkip > 0) {
      toSkip--;
      return;
    }
    long start = System.nanoTime();
    boolean arrived = false;
    while (!arrived && System.nanoTime() - start < SPIN_NANOS) {
      arrived = calls.poll(pollfd, 1, 0) != 0;
    }
    toSkip = arrived ? 0 : penalty;
    penalty = arrived ? penalty / 2 : Math.min(MOST_SKIPPED, penalty * 2 + 1);
  }
}
