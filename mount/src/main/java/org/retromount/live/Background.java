package org.retromount.live;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Puts a driver in the background. A JVM cannot fork, so the command runs again in a second
 * process, and the first passes on its output until it says that the folder works.
 */
public final class Background {
  /** The flag that keeps the driver in the first process. */
  public static final String FOREGROUND = "--foreground";

  private static final String LAUNCHER = "retromount.launcher";
  private static final String MARK = "RETROMOUNT_DRIVER";

  /** No line of output holds this byte. */
  private static final int READY = 0;

  private Background() {}

  /** Returns whether this process is the second one. */
  static boolean isDriver() {
    return System.getenv(MARK) != null;
  }

  /** Returns whether {@code mount} with these arguments needs a second process. */
  public static boolean isWanted(List<String> arguments) {
    return !isDriver() && !arguments.contains(FOREGROUND) && System.getProperty(LAUNCHER) != null;
  }

  /** Runs {@code mount} again with these arguments, and returns the exit code for this process. */
  public static int start(List<String> arguments, boolean verbose) throws IOException {
    List<String> command = new ArrayList<>(List.of(System.getProperty(LAUNCHER), "mount"));
    if (verbose) {
      command.add(1, "--verbose");
    }
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectInput(new File("/dev/null"))
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put(MARK, "1");
    Process driver = builder.start();
    InputStream said = driver.getInputStream();
    for (int next = said.read(); next >= 0; next = said.read()) {
      if (next == READY) {
        System.out.flush();
        return 0;
      }
      System.out.write(next);
    }
    System.out.flush();
    return driver.onExit().join().exitValue();
  }

  /** Tells the first process that it may return. */
  static void sayReady() {
    try {
      OutputStream out = new FileOutputStream(FileDescriptor.out);
      out.write(READY);
    } catch (IOException callerHasGone) {
      // The folder works all the same.
    }
  }

  /** Starts a thread that does not keep the process alive. */
  static void thread(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }
}
