package org.retromount.emu;

import org.jspecify.annotations.Nullable;

/** Lines, shades and blocks. They are computed, since they must meet their neighbours exactly. */
final class BoxDrawing implements Ink {
  /** Each character, then how many lines leave it upwards, rightwards, downwards and leftwards. */
  private static final String ARMS =
      """
      │1010 ─0101 ┌0110 ┐0011 └1100 ┘1001 ├1110 ┤1011 ┬0111 ┴1101 ┼1111
      ║2020 ═0202 ╔0220 ╗0022 ╚2200 ╝2002 ╠2220 ╣2022 ╦0222 ╩2202 ╬2222
      ╒0210 ╕0012 ╘1200 ╛1002 ╞1210 ╡1012 ╤0212 ╧1202 ╪1212
      ╓0120 ╖0021 ╙2100 ╜2001 ╟2120 ╢2021 ╥0121 ╨2101 ╫2121
      """;

  private static final int SIDES = 4;
  private static final int SINGLE = 1;
  private static final int DOUBLE = 2;

  private final int entry;
  private final int centreX;
  private final int centreY;
  private final int thickness;

  private BoxDrawing(int entry, int width, int height, int thickness) {
    this.entry = entry;
    this.centreX = (width - thickness) / 2;
    this.centreY = (height - thickness) / 2;
    this.thickness = thickness;
  }

  /** Returns the pixels of a cell, or null for a character of another kind. */
  static @Nullable Ink ink(char c, int width, int height, int thickness) {
    int entry = c > 0x7F ? ARMS.indexOf(c) : -1;
    if (entry >= 0) {
      return new BoxDrawing(entry, width, height, thickness);
    }
    return switch (c) {
      case '█' -> (x, y) -> true;
      case '▀' -> (x, y) -> y < height / 2;
      case '▄' -> (x, y) -> y >= height / 2;
      case '▌' -> (x, y) -> x < width / 2;
      case '▐' -> (x, y) -> x >= width / 2;
      case '░' -> (x, y) -> (x + 2 * y) % 4 == 0;
      case '▒' -> (x, y) -> (x + y) % 2 == 0;
      case '▓' -> (x, y) -> (x + 2 * y) % 4 != 0;
      default -> null;
    };
  }

  /** A double line is a band three lines wide with the middle left out, so that corners close. */
  @Override
  public boolean at(int x, int y) {
    int along = -Math.floorDiv(y - centreY, thickness);
    int across = Math.floorDiv(x - centreX, thickness);
    boolean band = false;
    boolean hollow = false;
    for (int side = 0; side < SIDES; side++) {
      if (lines(side) == SINGLE && across == 0 && along >= start(side)) {
        return true;
      }
      if (lines(side) == DOUBLE) {
        band |= Math.abs(across) <= 1 && along >= (doublesBeside(side) > 0 ? -1 : 0);
        hollow |= across == 0 && along >= 0;
      }
      int turned = -along;
      along = across;
      across = turned;
    }
    return band && !hollow;
  }

  /** A single line ends on the far line of a double corner, and the near one of a double edge. */
  private int start(int side) {
    if (lines(side + 2) != 0 || doublesBeside(side) == 0) {
      return 0;
    }
    return doublesBeside(side) == 1 ? -1 : 1;
  }

  private int doublesBeside(int side) {
    return lines(side + 1) / DOUBLE + lines(side + 3) / DOUBLE;
  }

  private int lines(int side) {
    return ARMS.charAt(entry + 1 + side % SIDES) - '0';
  }
}
