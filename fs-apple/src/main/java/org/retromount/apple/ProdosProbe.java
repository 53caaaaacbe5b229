package org.retromount.apple;

import java.io.IOException;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Probe;

/** Recognises a ProDOS volume. */
final class ProdosProbe {
  private ProdosProbe() {}

  static Probe probe(BlockDevice disk) throws IOException {
    return switch (score(disk)) {
      case 0 -> Probe.NO;
      case 1 -> Probe.likely(ProdosFormat.TYPE);
      default -> Probe.certain(ProdosFormat.TYPE);
    };
  }

  /** Returns 0 without a volume header, 1 with one, and 2 if the next block links back to it. */
  static int score(BlockDevice disk) throws IOException {
    VolumeHeader header = VolumeHeader.read(disk);
    long bitmapEnd = (long) header.bitmap() + header.bitmapBlocks();
    if (!DirectoryBlock.isHeader(header.entry, ProdosEntry.VOLUME_HEADER)
        || header.bitmap() <= VolumeHeader.BLOCK
        || bitmapEnd > header.totalBlocks()
        || bitmapEnd * Blocks.BYTES > disk.size()) {
      return 0;
    }
    int next = link(disk, VolumeHeader.BLOCK, DirectoryBlock.NEXT);
    return next == 0 || link(disk, next, DirectoryBlock.PREVIOUS) == VolumeHeader.BLOCK ? 2 : 1;
  }

  private static int link(BlockDevice disk, int block, int which) throws IOException {
    return Bytes.u16(disk.read((long) block * Blocks.BYTES + which, 2), 0);
  }
}
