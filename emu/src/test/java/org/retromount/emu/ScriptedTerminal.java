package org.retromount.emu;

/** A person who presses some keys and then leaves. */
public final class ScriptedTerminal implements Terminal {
  private final String keys;
  private final StringBuilder shown = new StringBuilder();
  private int next;

  /** Will press each of {@code keys}. */
  public ScriptedTerminal(String keys) {
    this.keys = keys;
  }

  @Override
  public int key(long millis) {
    return next < keys.length() ? keys.charAt(next++) : LEFT;
  }

  @Override
  public void show(String text) {
    shown.append(text);
  }

  /** Returns all that the person was shown. */
  public String shown() {
    return shown.toString();
  }
}
