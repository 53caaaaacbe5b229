package org.retromount.emu;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The letters of {@code font.txt}, which is read when the first one is drawn. */
final class Glyphs {
  static final int WIDTH = 5;
  static final int HEIGHT = 8;

  private static final int MARGIN = 2;
  private static final int COLUMN = 7;
  private static final char MISSING = 0xFFFD;
  private static final char CEDILLA = 0x0327;

  /** The rows above a small letter, where a mark goes. */
  private static final int MARK_ROWS = 2;

  /** The rows that a capital keeps when it makes room for a mark. */
  private static final int[] SQUEEZED_ROWS = {-1, -1, 0, 2, 3, 4, 6, 7};

  private static final Map<Character, Ink> DRAWN = load();

  private Glyphs() {}

  /** Returns the glyph, which is blank outside its five by eight dots. */
  static Ink ink(char c) {
    if (c == 0 || Character.isSpaceChar(c)) {
      return (x, y) -> false;
    }
    Ink drawn = DRAWN.get(c);
    if (drawn != null) {
      return drawn;
    }
    String parts = Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFD);
    Ink base = DRAWN.get(parts.charAt(0));
    Ink mark = parts.length() == 2 ? DRAWN.get(parts.charAt(1)) : null;
    if (base == null || mark == null) {
      return Objects.requireNonNull(DRAWN.get(MISSING));
    }
    Ink letter = parts.charAt(1) == CEDILLA ? base : lowered(base, Character.isUpperCase(c));
    return (x, y) -> letter.at(x, y) || mark.at(x, y);
  }

  private static Ink lowered(Ink letter, boolean capital) {
    return (x, y) -> y >= MARK_ROWS && y < HEIGHT && letter.at(x, capital ? SQUEEZED_ROWS[y] : y);
  }

  private static Map<Character, Ink> load() {
    Map<Character, Ink> glyphs = new HashMap<>();
    List<String> lines = text().lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String names = lines.get(i);
      for (int at = MARGIN; names.startsWith("=") && at < names.length(); at += COLUMN) {
        String name = names.substring(at, Math.min(names.length(), at + COLUMN)).strip();
        char c = name.length() == 1 ? name.charAt(0) : (char) Integer.parseInt(name, 2, 6, 16);
        glyphs.put(c, cut(lines.subList(i + 1, i + 1 + HEIGHT), at));
      }
    }
    return glyphs;
  }

  private static Ink cut(List<String> rows, int left) {
    return (x, y) ->
        x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT && rows.get(y).charAt(left + x) == '#';
  }

  private static String text() {
    try (InputStream in = Objects.requireNonNull(Glyphs.class.getResourceAsStream("font.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
