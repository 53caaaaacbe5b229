package org.retromount.apple;

import java.io.IOException;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.NewVolume;
import org.retromount.volume.VolumeException;

/** Finds an image's sector order from its content, since extensions lie. */
final class SectorOrder {
  /** No image larger than a 3.5-inch disk is kept in DOS order. */
  static final long LARGEST_FLOPPY = 819_200;

  /** A ProDOS volume outweighs any DOS catalog, which may be a leftover. */
  private static final int PRODOS_WEIGHT = 10_000;

  private SectorOrder() {}

  /** Returns an image in block order. In a tie DOS order wins, as by far the commoner. */
  static BlockDevice arrange(BlockDevice image) throws IOException {
    return choose(image, true);
  }

  /** Returns a disk that should be in block order as it is, unless it plainly is not. */
  static BlockDevice confirm(BlockDevice disk) throws IOException {
    return choose(disk, false);
  }

  private static BlockDevice choose(BlockDevice image, boolean winsTie) throws IOException {
    if (image instanceof DosOrderDevice || image.size() > LARGEST_FLOPPY) {
      return image;
    }
    BlockDevice reordered = new DosOrderDevice(image);
    int score = score(reordered);
    return score > 0 && score + (winsTie ? 1 : 0) > score(image) ? reordered : image;
  }

  private static int score(BlockDevice disk) throws IOException {
    return PRODOS_WEIGHT * ProdosProbe.score(disk) + Dos33Probe.score(disk);
  }

  /** Returns a new image in block order, stored in the order that its extension stands for. */
  static BlockDevice forNewImage(BlockDevice image, NewVolume request) throws VolumeException {
    boolean fiveInch =
        image.size() == 35L * Sectors.TRACK_BYTES || image.size() == 40L * Sectors.TRACK_BYTES;
    boolean dosOrder =
        switch (request.extension()) {
          case "do" -> true;
          case "dsk" -> fiveInch;
          case "", "po", "hdv", "2mg", "2img" -> false;
          default -> request.type().equals(Dos33Format.TYPE);
        };
    if (dosOrder && (image.size() > LARGEST_FLOPPY || image.size() % Sectors.TRACK_BYTES != 0)) {
      throw new VolumeException(
          Fault.INVALID, "a .do image is whole tracks of 4K, up to 800K; name this one .po");
    }
    return dosOrder ? new DosOrderDevice(image) : image;
  }
}
