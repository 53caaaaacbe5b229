package org.retromount.emu;

/**
 * Draws text for screenshots. It has ASCII, accented Latin letters, and the lines, shades, blocks
 * and bullets of code page 437; any other character is drawn as a box.
 */
public final class Font {
  /** A glyph with one dot of space on either side. */
  private static final int PITCH = Glyphs.WIDTH + 2;

  private Font() {}

  /**
   * Paints one character cell, in colours given as 0xRRGGBB. Letters grow by whole multiples, so
   * that their strokes stay even; a cell under 5 by 8 pixels cuts them off.
   */
  public static void draw(
      Picture picture,
      char c,
      int left,
      int top,
      int width,
      int height,
      int foreground,
      int background) {
    int dotWidth = Math.max(1, width / PITCH);
    Ink ink = BoxDrawing.ink(c, width, height, dotWidth);
    if (ink == null) {
      ink = letter(c, width, height, dotWidth);
    }
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        picture.fill(left + x, top + y, 1, 1, ink.at(x, y) ? foreground : background);
      }
    }
  }

  private static Ink letter(char c, int width, int height, int dotWidth) {
    int dotHeight = Math.max(1, height / Glyphs.HEIGHT);
    int left = (width - Glyphs.WIDTH * dotWidth) / 2;
    int top = (height - Glyphs.HEIGHT * dotHeight) / 2;
    Ink glyph = Glyphs.ink(c);
    return (x, y) -> glyph.at(Math.floorDiv(x - left, dotWidth), Math.floorDiv(y - top, dotHeight));
  }
}
