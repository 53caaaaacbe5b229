package org.retromount.emu.atari;

import org.retromount.emu.Verdict;

/** Ends the run. The message says what the running code did, and lacks only its subject. */
final class Stop extends RuntimeException {
  private static final long serialVersionUID = 1;

  final Verdict verdict;
  final String account;

  Stop(Verdict verdict, String account) {
    super(account, null, false, false);
    this.verdict = verdict;
    this.account = account;
  }

  static Stop failed(String account) {
    return new Stop(Verdict.FAILED, account);
  }

  static Stop unmodelled(String account) {
    return new Stop(Verdict.INCONCLUSIVE, account + ", which is not modelled");
  }
}
