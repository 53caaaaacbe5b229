package org.retromount.cli;

/** The exit codes. */
final class Exit {
  /** Done, or good. */
  static final int OK = 0;

  /** The image is bad, or the check or request failed. */
  static final int FAILED = 1;

  /** Wrong usage. */
  static final int USAGE = 2;

  /** No verdict could be reached. */
  static final int INCONCLUSIVE = 3;

  private Exit() {}
}
