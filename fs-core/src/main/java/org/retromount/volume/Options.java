package org.retromount.volume;

import java.time.Clock;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** What the user chose for a volume: a forced type, the driver's {@code -o} options, a clock. */
public final class Options {
  private static final Options DEFAULTS = new Options(Map.of(), Optional.empty(), Optional.empty());

  private final Map<String, String> values;
  private final Optional<String> type;
  private final Optional<Clock> clock;

  private Options(Map<String, String> values, Optional<String> type, Optional<Clock> clock) {
    this.values = values;
    this.type = type;
    this.clock = clock;
  }

  /** Returns no options, no forced type, and the system clock in local time. */
  public static Options defaults() {
    return DEFAULTS;
  }

  /** Returns these options and one more. A bare flag has the empty value. */
  public Options with(String name, String value) {
    Map<String, String> more = new HashMap<>(values);
    more.put(name, value);
    return new Options(Map.copyOf(more), type, clock);
  }

  /** Returns these options with detection overridden by one of {@link Format#types()}. */
  public Options withType(String forced) {
    return new Options(values, Optional.of(forced), clock);
  }

  /** Returns these options with another source of dates. */
  public Options withClock(Clock other) {
    return new Options(values, type, Optional.of(other));
  }

  /** Returns the value of an option, if it was given. */
  public Optional<String> get(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** Returns whether an option was given. */
  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Returns the type that the user forced. */
  public Optional<String> type() {
    return type;
  }

  /** Returns the local time, to stamp on what is written now. */
  public LocalDateTime now() {
    // The time zone is loaded only here, since commands that just read have no use for it.
    return LocalDateTime.now(
        clock.isPresent() ? clock.get() : Clock.system(ZoneId.systemDefault()));
  }
}
