package org.retromount.volume;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TextFromImagesTest {
  @Test
  void thousandsOfTwinsAreEachNamedInAFewTries() {
    Set<String> taken = new HashSet<>();
    int[] tries = {0};
    for (int slot = 0; slot < 5000; slot++) {
      taken.add(ListedNames.unique("a", slot, name -> ++tries[0] > 0 && taken.contains(name)));
    }
    assertThat(taken).hasSize(5000).contains("a", "a~2", "a~64");
    assertThat(tries[0]).isLessThan(3 * 5000);
  }

  @Test
  void listedNameIsNeverAPath() {
    assertThat(ListedNames.escape("../x\033")).isEqualTo("..%2Fx%1B");
    assertThat(ListedNames.escape("..")).isEqualTo("%2E%2E");
    assertThat(ListedNames.escape("")).isEqualTo("%00");
    assertThat(ListedNames.escape("plain.txt")).isEqualTo("plain.txt");
  }

  @Test
  void equalNamesAreNumbered() {
    Set<String> taken = new HashSet<>();
    for (int i = 0; i < 5; i++) {
      taken.add(ListedNames.unique("a", taken::contains));
    }
    assertThat(taken).containsOnly("a", "a~2", "a~3", "a~4", "a~5");
  }

  @Test
  void controlCharactersNeverReachATerminal() {
    assertThat(Printable.line("a\033[2J\n\233")).isEqualTo("a\\x1b[2J\\x0a\\x9b");
    assertThat(Printable.lines("a\n\tb\r")).isEqualTo("a\n\tb\\x0d");
  }

  @Test
  void textTakesTheGuestsLineEnding() throws IOException {
    TextStyle style = CharsetText.ascii("\r\n");
    assertThat(style.encode("a\nb\n")).asString(US_ASCII).isEqualTo("a\r\nb\r\n");
    assertThat(style.decode("a\r\n\r\nb\n\rc\r\032".getBytes(US_ASCII))).isEqualTo("a\n\nb\nc\n");
    assertThatIOException()
        .isThrownBy(() -> style.encode("a\né"))
        .withMessageContaining("line 2 has 'é'");
  }
}
