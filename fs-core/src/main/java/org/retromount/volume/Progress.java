package org.retromount.volume;

/** Hears how far a long job has come. */
@FunctionalInterface
public interface Progress {
  /** Ignores every report. */
  Progress NONE =
      new Progress() {
        @Override
        public void report(long done, long total) {}
      };

  /** Says that {@code done} of {@code total} steps are finished, in any unit. */
  void report(long done, long total);
}
