package org.retromount.emu.atari;

import java.util.HashMap;
import java.util.Map;
import org.retromount.emu.Font;
import org.retromount.emu.Picture;

/** Screen memory, where each 16 pixels are a word in each of 4, 2 or 1 interleaved planes. */
final class Screen {
  static final int ROWS = 25;
  static final int BYTES = 32_000;

  private static final int WIDTH = 640;
  private static final int HEIGHT = 400;
  private static final int HIGH = 2;
  private static final int CELL_WIDTH = 8;
  private static final int ROW_BYTES = BYTES / ROWS;

  private final Memory memory;
  private final Chips chips;
  private final Map<Character, Picture> glyphs = new HashMap<>();

  Screen(Memory memory, Chips chips) {
    this.memory = memory;
    this.chips = chips;
  }

  int planes() {
    return 4 >> chips.resolution();
  }

  int width() {
    return chips.resolution() == 0 ? WIDTH / 2 : WIDTH;
  }

  int height() {
    return chips.resolution() == HIGH ? HEIGHT : HEIGHT / 2;
  }

  int columns() {
    return width() / CELL_WIDTH;
  }

  int lineBytes() {
    return BYTES / height();
  }

  /** Returns where the 8 pixels from {@code x} of a plane lie, from the start of the screen. */
  private int offset(int x, int y, int plane) {
    return y * lineBytes() + (x / 16 * planes() + plane) * 2 + x / 8 % 2;
  }

  private int logicalBase() {
    return memory.readLong(Variables.V_BAS_AD);
  }

  void draw(char c, int column, int row, int foreground, int background) {
    int cellHeight = height() / ROWS;
    Picture glyph = glyphs.get(c);
    if (glyph == null || glyph.height() != cellHeight) {
      glyph = new Picture(CELL_WIDTH, cellHeight);
      Font.draw(glyph, c, 0, 0, CELL_WIDTH, cellHeight, 1, 0);
      glyphs.put(c, glyph);
    }
    int base = logicalBase();
    for (int y = 0; y < cellHeight; y++) {
      int ink = 0;
      for (int x = 0; x < CELL_WIDTH; x++) {
        ink = ink << 1 | glyph.get(x, y);
      }
      for (int plane = 0; plane < planes(); plane++) {
        int bits = (ink & -(foreground >> plane & 1)) | (~ink & -(background >> plane & 1));
        memory.writeByte(base + offset(column * CELL_WIDTH, row * cellHeight + y, plane), bits);
      }
    }
  }

  /** Paints whole rows of text in one colour. */
  void eraseRows(int first, int count, int colour) {
    int start = logicalBase() + first * ROW_BYTES;
    int length = count * ROW_BYTES;
    for (int plane = 0; plane < planes() && count > 0; plane++) {
      memory.writeWord(start + 2 * plane, -(colour >> plane & 1));
    }
    for (int done = 2 * planes(); done < length; done *= 2) {
      memory.move(start, start + done, Math.min(done, length - done));
    }
  }

  void moveRows(int from, int to, int count) {
    int base = logicalBase();
    memory.move(base + from * ROW_BYTES, base + to * ROW_BYTES, count * ROW_BYTES);
  }

  /** Returns what the monitor shows, at 640 by 400 in every resolution. */
  Picture picture() {
    Picture picture = new Picture(WIDTH, HEIGHT);
    int wide = WIDTH / width();
    int high = HEIGHT / height();
    for (int y = 0; y < height(); y++) {
      for (int x = 0; x < width(); x++) {
        int index = 0;
        for (int plane = 0; plane < planes(); plane++) {
          int bits = memory.readByte((chips.videoBase() + offset(x, y, plane)) % Memory.RAM_BYTES);
          index |= (bits >> (7 - x % 8) & 1) << plane;
        }
        picture.fill(x * wide, y * high, wide, high, rgb(index));
      }
    }
    return picture;
  }

  private int rgb(int index) {
    if (chips.resolution() == HIGH) {
      return index == (chips.colour(0) & 1) ? 0 : 0xFF_FFFF;
    }
    int rgb = 0;
    for (int shift = 8; shift >= 0; shift -= 4) {
      rgb = rgb << 8 | (chips.colour(index) >> shift & 7) * 255 / 7;
    }
    return rgb;
  }
}
