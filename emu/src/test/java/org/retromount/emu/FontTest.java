package org.retromount.emu;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FontTest {
  private static final int INK = 0xFFFFFF;
  private static final int PAPER = 0x000080;

  @ParameterizedTest
  @CsvSource({"7,8", "8,8", "8,16", "14,16"})
  void drawsEveryCharacterDifferently(int width, int height) {
    StringBuilder characters = new StringBuilder("中•∙○▲▼ÇüéâäàåçêëèïîìÄÅÉôöòûùÿÖÜáíóúñÑ");
    for (char c = ' '; c <= '~'; c++) {
      characters.append(c);
    }
    for (int code = 0xB0; code <= 0xDF; code++) {
      characters.append(new String(new byte[] {(byte) code}, Charset.forName("IBM437")));
    }
    Set<String> shapes = new HashSet<>();
    for (int i = 0; i < characters.length(); i++) {
      char c = characters.charAt(i);
      assertThat(shapes.add(shape(c, width, height))).as("%c is unlike the others", c).isTrue();
    }
  }

  @Test
  void closesDoubleCorners() {
    assertThat(shape('╔', 7, 8))
        .isEqualTo(
            """
            .......
            .......
            ..#####
            ..#....
            ..#.###
            ..#.#..
            ..#.#..
            ..#.#..
            """);
  }

  @Test
  void paintsItsCellAndNoMore() {
    Picture picture = new Picture(10, 10);
    Font.draw(picture, ' ', 1, 1, 8, 8, INK, PAPER);
    assertThat(new int[] {picture.get(1, 1), picture.get(8, 8)}).containsOnly(PAPER);
    assertThat(new int[] {picture.get(0, 1), picture.get(9, 8), picture.get(8, 9)}).containsOnly(0);
  }

  private static String shape(char c, int width, int height) {
    Picture picture = new Picture(width, height);
    Font.draw(picture, c, 0, 0, width, height, INK, PAPER);
    StringBuilder rows = new StringBuilder();
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        rows.append(picture.get(x, y) == INK ? '#' : '.');
      }
      rows.append('\n');
    }
    return rows.toString();
  }
}
