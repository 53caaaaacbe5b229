package org.retromount.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.retromount.block.BlockDevice;
import org.retromount.block.SliceDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/** A fixed VHD: the raw disk, and then a footer that is kept out of its reach. */
final class Vhd {
  private static final String COOKIE = "conectix";
  private static final int FOOTER = 512;
  private static final int CURRENT_SIZE = 48;
  private static final int TYPE = 60;
  private static final int FIXED = 2;

  private Vhd() {}

  /** Returns the disk, or null if the file has no footer of its own. */
  static @Nullable BlockDevice open(BlockDevice file) throws IOException {
    if (file.size() <= FOOTER) {
      return null;
    }
    byte[] tail = file.read(file.size() - FOOTER, FOOTER);
    // Virtual PC wrote a footer of 511 bytes before 2004.
    int start = Signature.at(tail, 0, COOKIE) ? 0 : 1;
    if (!Signature.at(tail, start, COOKIE)) {
      return null;
    }
    ByteBuffer footer = ByteBuffer.wrap(tail);
    long room = file.size() - FOOTER + start;
    long declared = footer.getLong(start + CURRENT_SIZE);
    if (footer.getInt(start + TYPE) != FIXED) {
      throw new VolumeException(
          Fault.UNSUPPORTED,
          "its VHD footer is not that of a fixed disk; " + ForeignContainers.QEMU);
    }
    // A raw disk may end with a smaller VHD that is stored on it as a file.
    return declared > 0 && declared < room / 2 ? null : new SliceDevice(file, 0, room);
  }
}
