package org.retromount.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs commands in the benchmark's folder, where {@code mnt} is the mount point. */
final class Shell {
  final Path work;
  final Path launcher;

  Shell(Path work, Path launcher) throws IOException {
    this.work = work;
    this.launcher = launcher;
    Files.createDirectory(work.resolve("mnt"));
  }

  /** Runs a script in which {@code $R} is retromount, and returns its output. */
  String run(String script) throws IOException {
    return run(List.of("bash", "-ec", script));
  }

  String run(List<String> words) throws IOException {
    // A file, since a daemon may keep a pipe open.
    File output = work.resolve("output").toFile();
    Process process = command(words).redirectOutput(output).start();
    int exit = process.onExit().join().exitValue();
    String said = output.exists() ? new String(Files.readAllBytes(output.toPath()), UTF_8) : "";
    if (exit != 0) {
      throw new IOException(words + " failed: " + said);
    }
    return said;
  }

  ProcessBuilder command(List<String> words) {
    ProcessBuilder command = new ProcessBuilder(words).directory(work.toFile());
    command.environment().put("R", launcher.toString());
    command.environment().merge("PATH", ":/usr/sbin:/sbin", String::concat);
    return command.redirectErrorStream(true).redirectInput(new File("/dev/null"));
  }

  /** Returns the seconds that a script takes. */
  double time(String script) throws IOException {
    return time(List.of("bash", "-ec", script));
  }

  double time(List<String> words) throws IOException {
    long start = System.nanoTime();
    run(words);
    return secondsSince(start);
  }

  static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
