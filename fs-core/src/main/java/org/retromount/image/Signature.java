package org.retromount.image;

/** Compares bytes with a magic string, in which each character stands for one byte. */
final class Signature {
  private Signature() {}

  static boolean at(byte[] bytes, int offset, String magic) {
    if (offset + magic.length() > bytes.length) {
      return false;
    }
    for (int i = 0; i < magic.length(); i++) {
      if (bytes[offset + i] != (byte) magic.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
