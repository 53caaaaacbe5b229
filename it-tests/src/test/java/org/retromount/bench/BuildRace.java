package org.retromount.bench;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Races two builds of this program, to show what a change costs. One step's time moves by a fifth
 * with the host's pace, so the builds take each step in turn, in an order drawn by lot.
 */
final class BuildRace {
  private static final List<String> TYPES = List.of("elfos", "fat16");
  private static final double TARGET = 1.05;

  private final Shell shell;
  private final int rounds;
  private final Results results = new Results();
  private final Random random = new Random(1802);

  BuildRace(Shell shell, int rounds) {
    this.shell = shell;
    this.rounds = rounds;
  }

  /** Races the build that {@code RETROMOUNT_OTHER} names. */
  void againstOther() throws IOException {
    race("\"$R\"", "other", "\"${RETROMOUNT_OTHER:?}\"");
  }

  /** Races a build that never looks whether its image has changed. Both are new copies. */
  void againstUnchecked() throws IOException {
    race(BuildCopy.whole(shell), "blind", BuildCopy.withoutImageChecks(shell));
  }

  private void race(String launcher, String other, String otherLauncher) throws IOException {
    List<Step> steps = new Sources(shell.work).bigFileAndTree();
    for (String type : TYPES) {
      Contestant us = Contestant.build("this", launcher, type);
      Contestant them = Contestant.build(other, otherLauncher, type);
      PairedTimes times = new PairedTimes();
      for (int round = 0; round < rounds; round++) {
        round(steps, us, them, times);
      }
      System.out.printf(
          Locale.ROOT,
          "%s / %s, %d rounds: medians %.3f, total time %.3f +- %.3f   target %.2f   %s%n",
          us.name(),
          them.name(),
          rounds,
          results.medians(steps, us) / results.medians(steps, them),
          times.ratio(),
          times.margin(),
          TARGET,
          times.verdict(TARGET));
    }
    results.print();
  }

  private void round(List<Step> steps, Contestant us, Contestant them, PairedTimes times)
      throws IOException {
    double ours = 0;
    double theirs = 0;
    for (Step step : steps) {
      if (random.nextBoolean()) {
        ours += time(step, us);
        theirs += time(step, them);
      } else {
        theirs += time(step, them);
        ours += time(step, us);
      }
    }
    times.add(ours, theirs);
  }

  private double time(Step step, Contestant contestant) throws IOException {
    double seconds = step.time(shell, contestant);
    results.add(step.work(), contestant.name(), seconds);
    return seconds;
  }
}
