package org.retromount.apple;

import java.io.IOException;

/** A block of 256 pointers, with all the low bytes before all the high bytes. Zero is a hole. */
final class IndexBlock {
  static final int POINTERS = 256;

  /** Files stop at 16 MB, so a master index is at most half full. */
  static final int MASTER_POINTERS = 128;

  private IndexBlock() {}

  /** Returns how many pointers a block has that lies {@code level} steps above the data. */
  static int pointersAt(int level) {
    return level == 2 ? MASTER_POINTERS : POINTERS;
  }

  static int get(byte[] index, int position) {
    return Bytes.u8(index, position) | Bytes.u8(index, POINTERS + position) << 8;
  }

  static int get(Blocks blocks, int index, int position) throws IOException {
    return get(blocks.read(index), position);
  }

  static void set(Blocks blocks, int index, int position, int block) throws IOException {
    byte[] bytes = blocks.read(index);
    bytes[position] = (byte) block;
    bytes[POINTERS + position] = (byte) (block >> 8);
    blocks.write(index, 0, bytes);
  }
}
