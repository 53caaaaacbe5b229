package org.retromount.volume;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Optional;

/**
 * A live view of a file or directory. A volume hands out one object for each, which stays the same
 * through renames and for as long as the volume is open, so nodes compare by identity.
 */
public interface Node {
  /**
   * Returns the name as listed: unique in its directory, never {@code .} or {@code ..}, and free of
   * slashes and control characters. Only the root's is empty.
   */
  String name();

  /** Returns whether this is a directory. */
  boolean isDirectory();

  /** Returns the length in bytes. */
  long size() throws IOException;

  /** Returns the time of the last change in local time, unless the disk records none. */
  Optional<LocalDateTime> modified();

  /** Returns the flags that show as mode bits. */
  Permissions permissions();
}
