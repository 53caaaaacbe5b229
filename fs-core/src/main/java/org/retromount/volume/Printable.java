package org.retromount.volume;

/** Keeps text from an image from acting on a terminal. */
public final class Printable {
  private Printable() {}

  /** Returns {@code text} as one line, with each control character shown as an escape. */
  public static String line(String text) {
    return escape(text, false);
  }

  /** Returns {@code text} with each control character but LF and tab shown as an escape. */
  public static String lines(String text) {
    return escape(text, true);
  }

  /** Returns whether a terminal would act on {@code c}, or reorder text for it. */
  public static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  private static String escape(String text, boolean keepLayout) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isControl(c) || (keepLayout && (c == '\n' || c == '\t'))) {
        safe.append(c);
      } else {
        safe.append(String.format(c > 0xFF ? "\\u%04x" : "\\x%02x", (int) c));
      }
    }
    return safe.toString();
  }
}
