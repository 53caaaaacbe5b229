package org.retromount.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds other people's images, which may not be kept in the project, by file name. */
public final class RealImages {
  private static final String VARIABLE = "RETROMOUNT_REAL_IMAGES";

  private RealImages() {}

  /** Returns a file or folder, which must not be changed, or skips the test if it is not there. */
  public static Path path(String name) {
    String folder = System.getenv(VARIABLE);
    assumeTrue(folder != null && !folder.isEmpty(), VARIABLE + " is not set");
    Path path = Path.of(folder, name);
    assumeTrue(Files.exists(path), name + " is not in " + VARIABLE);
    return path;
  }

  /** Returns a file's bytes, or skips the test. */
  public static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(path(name));
  }
}
