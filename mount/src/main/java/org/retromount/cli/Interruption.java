package org.retromount.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Holds back Ctrl-C and SIGTERM until a command has reached a point where it can stop. */
final class Interruption {
  /** A command that waits on a silent pipe never gets there. */
  private static final int PATIENCE_SECONDS = 10;

  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile boolean requested;

  /** Work that is finished or undone before the process ends. */
  interface Work {
    int run(Interruption interruption) throws IOException;
  }

  private Interruption() {}

  /** Does the work and returns its result. */
  static int defer(Work work) throws IOException {
    Interruption interruption = new Interruption();
    Runtime.getRuntime().addShutdownHook(new Thread(interruption::await));
    try {
      return work.run(interruption);
    } finally {
      interruption.finished.countDown();
    }
  }

  /** Fails if the user wants to stop, so that the caller cleans up as after any failure. */
  void check() throws InterruptedIOException {
    if (requested) {
      throw new InterruptedIOException("interrupted");
    }
  }

  private void await() {
    requested = true;
    try {
      finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
