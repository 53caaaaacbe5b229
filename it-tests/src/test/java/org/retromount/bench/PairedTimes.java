package org.retromount.bench;

import java.util.ArrayList;
import java.util.List;

/** The times of two contestants in the same rounds, and how far their ratio can be trusted. */
final class PairedTimes {
  /** So many standard errors hold 95% of all runs. */
  private static final double STANDARD_ERRORS = 1.96;

  private record Round(double ours, double theirs) {}

  private final List<Round> rounds = new ArrayList<>();

  void add(double ours, double theirs) {
    rounds.add(new Round(ours, theirs));
  }

  /** Returns our total time over theirs. */
  double ratio() {
    return rounds.stream().mapToDouble(Round::ours).sum() / theirTotal();
  }

  /** Returns half the 95% interval. A round that slows both alike does not widen it. */
  double margin() {
    double ratio = ratio();
    double squares =
        rounds.stream().mapToDouble(each -> Math.pow(each.ours - ratio * each.theirs, 2)).sum();
    return STANDARD_ERRORS
        * Math.sqrt(squares * rounds.size() / (rounds.size() - 1))
        / theirTotal();
  }

  /** Says whether the ratio is within a target, unless the noise allows both answers. */
  String verdict(double target) {
    if (ratio() + margin() <= target) {
      return "met";
    }
    return ratio() - margin() > target ? "MISSED" : "undecided; run more rounds";
  }

  private double theirTotal() {
    return rounds.stream().mapToDouble(Round::theirs).sum();
  }
}
