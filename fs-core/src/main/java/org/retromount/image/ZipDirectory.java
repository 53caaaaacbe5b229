package org.retromount.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.retromount.block.BlockDevice;

/** The list of members that ends a zip. Many programs give the members' sizes nowhere else. */
final class ZipDirectory {
  /** More than the list of an image and its notes takes, with the longest comment after it. */
  private static final int TAIL = 1 << 18;

  private static final String MEMBER = "PK\001\002";
  private static final int UNPACKED_SIZE = 24;
  private static final int NAME_LENGTH = 28;
  private static final int EXTRA_LENGTH = 30;
  private static final int NAME = 46;

  private static final String END = "PK\005\006";
  private static final int DIRECTORY_OFFSET = 16;
  private static final int END_BYTES = 22;

  private static final long SEE_ZIP64 = 0xFFFFFFFFL;
  private static final int ZIP64_FIELD = 1;
  private static final int FIELD_HEADER = 4;
  private static final int COMMENT_LENGTH = 32;

  private ZipDirectory() {}

  /** Returns the sum of the members' sizes, or 0 if the list is not to be found. */
  static long unpackedBytes(BlockDevice file) throws IOException {
    long start = Math.max(0, file.size() - TAIL);
    byte[] tail = file.read(start, (int) (file.size() - start));
    ByteBuffer in = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN);
    int end = tail.length - END_BYTES;
    while (end >= 0 && !Signature.at(tail, end, END)) {
      end--;
    }
    long first = end < 0 ? -1 : Integer.toUnsignedLong(in.getInt(end + DIRECTORY_OFFSET)) - start;
    long sum = 0;
    for (int at = (int) Math.max(-1, Math.min(first, end));
        at >= 0 && at + NAME <= end && Signature.at(tail, at, MEMBER); ) {
      int extra = at + NAME + in.getChar(at + NAME_LENGTH);
      int extraEnd = extra + in.getChar(at + EXTRA_LENGTH);
      long size = Integer.toUnsignedLong(in.getInt(at + UNPACKED_SIZE));
      sum += size == SEE_ZIP64 ? longSize(in, extra, Math.min(extraEnd, end)) : size;
      at = extraEnd + in.getChar(at + COMMENT_LENGTH);
    }
    return sum;
  }

  /** Sizes are capped, far above the limit, so that no sum of them overflows. */
  private static long longSize(ByteBuffer in, int from, int to) {
    for (int at = from;
        at + FIELD_HEADER + Long.BYTES <= to;
        at += FIELD_HEADER + in.getChar(at + 2)) {
      if (in.getChar(at) == ZIP64_FIELD) {
        return Math.max(0, Math.min(SEE_ZIP64, in.getLong(at + FIELD_HEADER)));
      }
    }
    return 0;
  }
}
