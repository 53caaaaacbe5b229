package org.retromount.emu;

import org.jspecify.annotations.Nullable;
import org.retromount.volume.Printable;

/**
 * What the guest has printed, as a teletype would keep it. A machine turns its own character set
 * and escape sequences into plain characters first; other control characters are dropped here.
 */
public final class Console {
  private static final int MAX_CHARACTERS = 16 << 20;

  private final StringBuilder text = new StringBuilder();
  private final @Nullable Terminal terminal;
  private int lineStart;
  private int cursor;
  private long printed;

  Console(@Nullable Terminal terminal) {
    this.terminal = terminal;
  }

  /** Prints a character. LF ends the line; CR and backspace move back over it. */
  public void print(char c) {
    if (Printable.isControl(c) && "\n\r\b\t".indexOf(c) < 0) {
      return;
    }
    printed++;
    if (terminal != null) {
      terminal.show(String.valueOf(c));
    }
    if (c == '\r') {
      cursor = lineStart;
    } else if (c == '\b') {
      cursor = Math.max(lineStart, cursor - 1);
    } else if (c != '\n' && cursor < text.length()) {
      text.setCharAt(cursor++, c);
    } else if (text.length() < MAX_CHARACTERS) {
      cursor = text.append(c).length();
      lineStart = c == '\n' ? cursor : lineStart;
    }
  }

  /** Prints each character of {@code characters}. */
  public void print(String characters) {
    for (int i = 0; i < characters.length(); i++) {
      print(characters.charAt(i));
    }
  }

  /** Returns all that stands on the paper. */
  public String text() {
    return text.toString();
  }

  boolean shows(String wanted) {
    return text.indexOf(wanted) >= 0;
  }

  /** Returns the line that is not yet ended, where a prompt stands. */
  public String currentLine() {
    return text.substring(lineStart);
  }

  /** Returns the last line that is not blank, stripped, or nothing. */
  public String lastLine() {
    int end = text.length();
    while (end > 0 && Character.isWhitespace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(text.lastIndexOf("\n", end - 1) + 1, end).strip();
  }

  /** Returns how many characters were printed, as a sign of progress. */
  public long printed() {
    return printed;
  }
}
