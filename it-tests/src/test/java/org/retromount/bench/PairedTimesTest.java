package org.retromount.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class PairedTimesTest {
  private final Random random = new Random(1802);

  /** Each round has a pace that both share, and each side has noise of its own. */
  private PairedTimes race(double trueRatio, int rounds) {
    PairedTimes times = new PairedTimes();
    for (int round = 0; round < rounds; round++) {
      double pace = 1 + random.nextDouble();
      times.add(trueRatio * pace * noise(), pace * noise());
    }
    return times;
  }

  private double noise() {
    return Math.exp(0.1 * random.nextGaussian());
  }

  @Test
  void theIntervalHoldsTheTrueRatioInNineteenRunsOfTwenty() {
    int held = 0;
    for (int run = 0; run < 2000; run++) {
      PairedTimes times = race(1.04, 100);
      held += Math.abs(times.ratio() - 1.04) <= times.margin() ? 1 : 0;
    }
    assertThat(held).isBetween(1860, 1930);
  }

  @Test
  void thereIsAVerdictOnlyWhereTheNoiseAllowsOne() {
    assertThat(race(1.03, 2000).verdict(1.05)).isEqualTo("met");
    assertThat(race(1.07, 2000).verdict(1.05)).isEqualTo("MISSED");
    assertThat(race(1.05, 20).verdict(1.05)).startsWith("undecided");
  }
}
