package org.retromount.volume;

import java.util.HashMap;
import java.util.Map;

/** Text in a character set of one byte a character. */
public final class CharsetText implements TextStyle {
  private static final char DOS_END_OF_FILE = 0x1A;

  private final String characters;
  private final String lineEnding;

  /**
   * Describes a guest's text.
   *
   * @param characters the character of each byte value, from 0 up; later values are not written
   */
  public CharsetText(String characters, String lineEnding) {
    this.characters = characters;
    this.lineEnding = lineEnding;
  }

  /** Returns the style of a guest that has ASCII alone. */
  public static CharsetText ascii(String lineEnding) {
    StringBuilder ascii = new StringBuilder();
    for (char c = 0; c < 128; c++) {
      ascii.append(c);
    }
    return new CharsetText(ascii.toString(), lineEnding);
  }

  @Override
  public String decode(byte[] stored) {
    StringBuilder text = new StringBuilder(stored.length);
    for (byte b : stored) {
      int code = b & 0xFF;
      text.append(code < characters.length() ? characters.charAt(code) : (char) code);
    }
    while (text.length() > 0 && text.charAt(text.length() - 1) == DOS_END_OF_FILE) {
      text.setLength(text.length() - 1);
    }
    StringBuilder lines = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      char next = at + 1 < text.length() ? text.charAt(at + 1) : c;
      if ((c == '\r' && next == '\n') || (c == '\n' && next == '\r')) {
        at++;
      }
      lines.append(c == '\r' ? '\n' : c);
    }
    return lines.toString();
  }

  @Override
  public byte[] encode(String text) throws VolumeException {
    Map<Integer, Byte> codes = new HashMap<>();
    for (int code = characters.length() - 1; code >= 0; code--) {
      codes.put((int) characters.charAt(code), (byte) code);
    }
    String lines = text.replace("\n", lineEnding);
    byte[] stored = new byte[lines.length()];
    for (int i = 0; i < stored.length; i++) {
      Byte code = codes.get(lines.codePointAt(i));
      if (code == null) {
        int line = lines.substring(0, i).split(lineEnding, -1).length;
        throw new VolumeException(
            Fault.INVALID,
            String.format(
                "line %d has '%s' (U+%04X), which the guest's character set lacks; replace it",
                line, Character.toString(lines.codePointAt(i)), lines.codePointAt(i)));
      }
      stored[i] = code;
    }
    return stored;
  }
}
