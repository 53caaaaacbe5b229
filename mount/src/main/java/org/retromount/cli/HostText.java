package org.retromount.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.text.Normalizer;

/** Reads text as the editors of Linux, macOS and Windows save it. */
final class HostText {
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private HostText() {}

  /** Returns a file's text, {@linkplain #normalise normalised}. */
  static String decode(byte[] bytes) throws IOException {
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    String text;
    try {
      text =
          (mark == 0xFEFF || mark == 0xFFFE ? UTF_16 : UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString();
    } catch (CharacterCodingException e) {
      throw new IOException("this is not UTF-8; convert it with iconv, or leave out --text", e);
    }
    if (text.indexOf('\0') >= 0) {
      throw new IOException("this is not text, as it holds zero bytes; leave out --text");
    }
    return normalise(text);
  }

  /** Returns text without a byte-order mark, with LF endings and with accents on their letters. */
  static String normalise(String text) {
    String bare = text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    String lines = bare.replace("\r\n", "\n").replace('\r', '\n');
    // The normaliser's tables take a while to load, and ASCII has no use for them.
    boolean ascii = lines.getBytes(UTF_8).length == lines.length();
    return ascii ? lines : Normalizer.normalize(lines, Normalizer.Form.NFC);
  }
}
