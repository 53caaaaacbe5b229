package org.retromount.emu.atari;

import java.time.LocalDateTime;

/** The guest's time, counted in instructions from a fixed date so that every run is the same. */
final class Clock {
  /** An 8 MHz 68000 does about this many instructions in a second. */
  static final long SECOND = 800_000;

  /** The period of timer C. */
  static final long TICK = SECOND / 200;

  // What firmware's work counts as, so that the budget bounds it too.
  static final long CALL = 50;
  static final long CHARACTER = 50;
  static final long FILE_CALL = 500;
  static final long SECTOR = 500;

  static final int TICKS_PER_FRAME = 4;
  static final LocalDateTime START = LocalDateTime.of(1989, 4, 6, 12, 0);

  private static final int FIRST_YEAR = 1980;

  private long now;
  private long work;
  private LocalDateTime origin = START;

  long now() {
    return now;
  }

  /** Returns the time that was spent working, and not skipped. */
  long work() {
    return work;
  }

  void charge(long instructions) {
    now += instructions;
    work += instructions;
  }

  void skipToTick() {
    now += TICK - now % TICK;
  }

  void skipToFrame() {
    now += TICKS_PER_FRAME * TICK - now % (TICKS_PER_FRAME * TICK);
  }

  /** Returns the date over the time of day, each as a directory entry holds it. */
  int stamp() {
    return pack(origin.plusSeconds(now / SECOND));
  }

  void setStamp(int stamp) {
    origin = unpack(stamp).minusSeconds(now / SECOND);
  }

  static int pack(LocalDateTime time) {
    int date =
        (time.getYear() - FIRST_YEAR) << 9 | time.getMonthValue() << 5 | time.getDayOfMonth();
    return date << 16 | time.getHour() << 11 | time.getMinute() << 5 | time.getSecond() / 2;
  }

  /** A field that is out of range runs over into the next. */
  static LocalDateTime unpack(int stamp) {
    return LocalDateTime.of(FIRST_YEAR + (stamp >>> 25), 1, 1, 0, 0)
        .plusMonths(Math.max(0, (stamp >> 21 & 15) - 1))
        .plusDays(Math.max(0, (stamp >> 16 & 31) - 1))
        .plusHours(stamp >> 11 & 31)
        .plusMinutes(stamp >> 5 & 63)
        .plusSeconds(2L * (stamp & 31));
  }
}
