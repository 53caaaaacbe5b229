package org.retromount.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.retromount.testing.Tool;

/** Runs the program that the build left in {@code packaging/target}. */
public final class Retromount {
  private Retromount() {}

  /** Returns the top of the source tree. Maven runs tests in their module's folder. */
  public static Path checkout() {
    return Path.of("..").toAbsolutePath().normalize();
  }

  /** Returns the folder that holds {@code bin}, {@code lib} and {@code share}. */
  public static Path home() {
    return launcher().getParent().getParent();
  }

  /** Returns the launcher. */
  public static Path launcher() {
    Path launcher = checkout().resolve("packaging/target/retromount/bin/retromount");
    assumeTrue(Files.exists(launcher), "'mvn test' stops short of the program; use ./dev test");
    return launcher;
  }

  /** Returns a command, so that its folder, input or environment can be set before it runs. */
  public static ProcessBuilder command(Object... arguments) {
    return Tool.command(launcher().toString(), arguments);
  }

  /** Runs the program, with each argument as its string. */
  public static Tool.Result run(Object... arguments) throws IOException {
    return Tool.run(command(arguments));
  }
}
