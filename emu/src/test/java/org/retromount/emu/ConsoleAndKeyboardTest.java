package org.retromount.emu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsoleAndKeyboardTest {
  @Test
  void overprintsAfterReturnAndBackspace() {
    Console console = new Console(null);
    console.print("first\n\rabc\b\bX\rY");
    assertThat(console.text()).isEqualTo("first\nYXc");
    assertThat(console.currentLine()).isEqualTo("YXc");
  }

  @Test
  void letsNoControlCharacterReachTheTerminal() {
    ScriptedTerminal person = new ScriptedTerminal("");
    new Console(person).print("a\033]0;b\007\u009bc\r\n");
    assertThat(person.shown()).isEqualTo("a]0;bc\r\n");
  }

  @Test
  void startsALineOnlyForAGuestThatWaits() throws IOException {
    Keyboard keyboard = new Keyboard(List.of("a", "b"), null);
    assertThat(keyboard.poll()).isEqualTo(Keyboard.NONE);
    assertThat(keyboard.await()).isEqualTo('a');
    assertThat(keyboard.poll()).isEqualTo('\r');
    assertThat(keyboard.poll()).isEqualTo(Keyboard.NONE);
    assertThat(keyboard.unsent()).isOne();
  }

  @Test
  void keepsThePersonsKeysUntilTheLinesAreSent() throws IOException {
    Keyboard keyboard = new Keyboard(List.of("a"), new ScriptedTerminal("xy"));
    assertThat(keyboard.ready()).isFalse();
    StringBuilder keys = new StringBuilder();
    for (int key = keyboard.await(); key != Keyboard.NONE; key = keyboard.await()) {
      keys.append((char) key);
    }
    assertThat(keys).hasToString("a\rxy");
  }

  @Test
  void seesThePersonLeaveThoughTheGuestTakesNoKey() throws IOException {
    Keyboard keyboard = new Keyboard(List.of(), new ScriptedTerminal("x"));
    keyboard.listen();
    assertThat(keyboard.attended()).isTrue();
    keyboard.listen();
    assertThat(keyboard.attended()).isFalse();
  }
}
