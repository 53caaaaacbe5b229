package org.retromount.volume;

import java.util.List;

/**
 * One thing that a check found.
 *
 * @param kind a stable name in lower case with hyphens, such as {@code cross-link}
 * @param message one sentence in the format's own words
 * @param paths the files concerned
 */
public record Finding(Severity severity, String kind, String message, List<String> paths) {
  /** The kind for units in use that no file owns, which a killed driver may leave. */
  public static final String LOST_SPACE = "lost-space";

  /** The kind for copies of a table that differ, which a killed driver may leave. */
  public static final String UNEQUAL_TABLES = "unequal-tables";

  /** The kind for one file under two entries, which a driver killed in a rename may leave. */
  public static final String MOVED_ENTRY = "moved-entry";

  /** Whether a finding is damage. */
  public enum Severity {
    /** The structure is sound, but the guest may not like it. Repair leaves it. */
    WARNING,
    /** The structure contradicts itself. Repair mends it. */
    DAMAGE
  }

  /** Copies the paths. */
  public Finding {
    paths = List.copyOf(paths);
  }

  /** Returns a finding of damage. */
  public static Finding damage(String kind, String message, String... paths) {
    return new Finding(Severity.DAMAGE, kind, message, List.of(paths));
  }

  /** Returns a warning. */
  public static Finding warning(String kind, String message, String... paths) {
    return new Finding(Severity.WARNING, kind, message, List.of(paths));
  }

  /** Returns whether this is damage and not a warning. */
  public boolean isDamage() {
    return severity == Severity.DAMAGE;
  }
}
