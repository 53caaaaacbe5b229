package org.retromount.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs other programs, such as the judges, with a time limit. */
public final class Tool {
  private static final int LIMIT_SECONDS = 120;

  private Tool() {}

  /** How a program ended, with its output as UTF-8. */
  public record Result(int exit, String out, String err) {
    /** Asserts that the program succeeded, and returns its standard output. */
    public String ok() {
      assertThat(exit).as("exit code; stdout: %s; stderr: %s", out, err).isZero();
      return out;
    }
  }

  /** Skips the test if something that it needs is missing; in CI, fails it. */
  public static void need(boolean present, String what) {
    if (System.getenv("CI") != null) {
      assertThat(present).as("%s is missing; ./dev test installs it", what).isTrue();
    }
    assumeTrue(present, what + " is missing");
  }

  /** Returns where a program is. A missing one is treated as by {@link #need}. */
  public static String require(String name) {
    String found = name.contains("/") ? name : null;
    for (String folder : (System.getenv("PATH") + ":/usr/sbin:/sbin").split(":", -1)) {
      if (found == null && Files.isExecutable(Path.of(folder, name))) {
        found = Path.of(folder, name).toString();
      }
    }
    need(found != null, name);
    return found;
  }

  /** Runs a program, with each argument as its string. */
  public static Result run(String name, Object... arguments) throws IOException {
    return run(command(name, arguments));
  }

  /** Returns a command, so that its folder, input or environment can be set before it runs. */
  public static ProcessBuilder command(String name, Object... arguments) {
    List<String> words = new ArrayList<>(List.of(require(name)));
    for (Object argument : arguments) {
      words.add(argument.toString());
    }
    return new ProcessBuilder(words).redirectInput(new File("/dev/null"));
  }

  /** Runs a command. */
  public static Result run(ProcessBuilder command) throws IOException {
    Path out = Files.createTempFile("tool", ".out");
    Path err = Files.createTempFile("tool", ".err");
    try {
      Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      if (!process.waitFor(LIMIT_SECONDS, TimeUnit.SECONDS)) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        throw new AssertionError(command.command() + " did not end: " + text(out) + text(err));
      }
      return new Result(process.exitValue(), text(out), text(err));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    } finally {
      Files.delete(out);
      Files.delete(err);
    }
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
