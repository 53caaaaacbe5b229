package org.retromount.emu.atari;

import org.retromount.emu.Verdict;

/** Ends the run. The message says what the running code did, and lacks only its subject. */
final class Stop extends RuntimeException {
  private static final long serialVersionUID = 1;

  final Verdict verdict;
  final String deed;

  Stop(Verdict verdict, String deed) {
    super(deed, null, false, false);
    this.verdict = verdict;
    this.deed = deed;
  }

  static Stop failed(String deed) {
    return new Stop(Verdict.FAILED, deed);
  }

  static Stop unmodelled(String deed) {
    return new Stop(Verdict.INCONCLUSIVE, deed + ", which is not modelled");
  }
}
