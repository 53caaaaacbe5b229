package org.retromount.volume;

/**
 * How well a device fits a format.
 *
 * @param type one of {@link Format#types()}; empty for {@link Grade#NO}
 * @param reason why the grade is {@link Grade#REFUSED}; otherwise empty
 */
public record Probe(Grade grade, String type, String reason) {
  /** The answer for a foreign disk. */
  public static final Probe NO = new Probe(Grade.NO, "", "");

  /** Grades, from worst to best. */
  public enum Grade {
    /** Nothing suggests this format. */
    NO,
    /** It looks like this format and must not be opened as one. */
    REFUSED,
    /** The structure fits, with oddities or with little to go on. */
    LIKELY,
    /** Several independent structures agree. */
    CERTAIN
  }

  /** Returns the answer for a disk that only looks like a {@code type}. */
  public static Probe refused(String type, String reason) {
    return new Probe(Grade.REFUSED, type, reason);
  }

  /** Returns the answer for a disk that fits with oddities. */
  public static Probe likely(String type) {
    return new Probe(Grade.LIKELY, type, "");
  }

  /** Returns the answer for a disk that leaves no doubt. */
  public static Probe certain(String type) {
    return new Probe(Grade.CERTAIN, type, "");
  }

  /** Returns whether the volume can be opened. */
  public boolean usable() {
    return grade == Grade.LIKELY || grade == Grade.CERTAIN;
  }
}
