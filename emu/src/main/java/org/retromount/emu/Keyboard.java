package org.retromount.emu;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lines to send, and after them the person at the terminal, if there is one. */
public final class Keyboard {
  /** What is returned when there is no key. */
  public static final int NONE = -1;

  private static final int MAX_TYPED_AHEAD = 1 << 16;

  private final Deque<String> lines;
  private final boolean scripted;
  private final Deque<Character> typed = new ArrayDeque<>();
  private final Deque<Character> pressed = new ArrayDeque<>();
  private @Nullable Terminal terminal;

  Keyboard(List<String> sends, @Nullable Terminal terminal) {
    this.lines = new ArrayDeque<>(sends);
    this.scripted = !sends.isEmpty();
    this.terminal = terminal;
  }

  /**
   * Returns the next key for a guest that waits for one, with Enter as CR. This starts the next
   * line, or waits for the person. {@link #NONE} means that no key will ever come.
   */
  public int await() throws IOException {
    if (typed.isEmpty() && !lines.isEmpty()) {
      type(lines.remove());
    }
    while (!hasKey() && terminal != null) {
      listen(Long.MAX_VALUE);
    }
    return hasKey() ? take() : NONE;
  }

  /**
   * Returns a key that is already typed, or {@link #NONE}. It starts no line, since guests also
   * poll just to throw type-ahead away.
   */
  public int poll() throws IOException {
    return ready() ? take() : NONE;
  }

  /** Returns whether {@link #poll} has a key. */
  public boolean ready() throws IOException {
    listen();
    return hasKey();
  }

  /** The person's keys wait until every line is sent. */
  private boolean hasKey() {
    return !typed.isEmpty() || (lines.isEmpty() && !pressed.isEmpty());
  }

  private int take() {
    return (typed.isEmpty() ? pressed : typed).remove();
  }

  /** Types a line and Enter, for a question that the machine answers by itself. */
  public void type(String line) {
    for (int i = 0; i < line.length(); i++) {
      typed.add(line.charAt(i));
    }
    typed.add('\r');
  }

  /** Takes a key from the person, if there is one. A machine calls it so that they can leave. */
  public void listen() throws IOException {
    listen(0);
  }

  /**
   * Waits so long for a key from the person, so that an idle guest's time passes as theirs does.
   */
  public void listen(long millis) throws IOException {
    if (terminal != null) {
      int key = terminal.key(millis);
      if (key == Terminal.LEFT) {
        terminal = null;
      } else if (key != Terminal.NONE && pressed.size() < MAX_TYPED_AHEAD) {
        pressed.add((char) key);
      }
    }
  }

  /** Returns whether the user gave any line to send. */
  public boolean scripted() {
    return scripted;
  }

  /** Returns whether a person is still at the terminal, so that no budget applies. */
  public boolean attended() {
    return terminal != null;
  }

  /** Returns the line that is to be sent next, unless one is being typed or none is left. */
  public Optional<String> nextLine() {
    return Optional.ofNullable(typed.isEmpty() ? lines.peek() : null);
  }

  /** Returns how many lines have not been started. */
  public int unsent() {
    return lines.size();
  }
}
