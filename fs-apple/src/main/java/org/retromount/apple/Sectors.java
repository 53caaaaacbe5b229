package org.retromount.apple;

import org.retromount.block.BlockDevice;

/** The sectors of a DOS 3.3 disk, numbered track times 16 plus sector, and their bitmap. */
final class Sectors extends Units {
  static final int BYTES = 256;
  static final int PER_TRACK = 16;
  static final int TRACK_BYTES = BYTES * PER_TRACK;

  /** Added to the two bytes of a pair whose sector no track has. */
  private static final int MALFORMED = 1 << 16;

  Sectors(BlockDevice disk, Vtoc vtoc) {
    // A patched DOS may have put files on more tracks than the VTOC admits.
    super(disk, BYTES, tracksIn(disk) * PER_TRACK);
    // Track 0 is the null pointer, so no file can have it, whatever the bitmap says.
    for (int sector = PER_TRACK; sector < Math.min(total, vtoc.tracks() * PER_TRACK); sector++) {
      markedFree.set(sector, (vtoc.bytes[Vtoc.bitmapByte(sector)] & 1 << sector % 8) != 0);
    }
    available.or(markedFree);
  }

  /** Some images in circulation are a few bytes short or long. */
  static int tracksIn(BlockDevice image) {
    return (int) ((image.size() + BYTES) / TRACK_BYTES);
  }

  /** Returns where a sector lies on a disk in block order. */
  static long offset(int sector) {
    int within = sector % PER_TRACK;
    return (long) (sector - within + DosOrderDevice.counterpart(within)) * BYTES;
  }

  /** Returns the sector that a track and sector pair names, or 0 for none. */
  static int pointerAt(byte[] bytes, int at) {
    int track = Bytes.u8(bytes, at);
    int sector = Bytes.u8(bytes, at + 1);
    if (track == 0) {
      return 0;
    }
    return sector < PER_TRACK ? track * PER_TRACK + sector : MALFORMED | track << 8 | sector;
  }

  static byte[] pair(int sector) {
    return new byte[] {(byte) (sector / PER_TRACK), (byte) (sector % PER_TRACK)};
  }

  @Override
  long offsetOf(int sector) {
    return offset(sector);
  }

  @Override
  long bitmapOffset(int sector) {
    return offset(Vtoc.SECTOR) + Vtoc.bitmapByte(sector);
  }

  @Override
  int bitmapMask(int sector) {
    return 1 << sector % 8;
  }

  /** As DOS does: outwards from the catalog, and each track from its last sector down. */
  @Override
  int nextAvailable() {
    int above = available.nextSetBit(Vtoc.SECTOR + PER_TRACK);
    return available.previousSetBit(above < 0 ? total : above | (PER_TRACK - 1));
  }

  @Override
  boolean exists(int sector) {
    return sector >= PER_TRACK && sector < total;
  }

  @Override
  String name(int sector) {
    return sector < MALFORMED
        ? "track " + sector / PER_TRACK + " sector " + sector % PER_TRACK
        : "track " + (sector >> 8 & 0xFF) + " sector " + (sector & 0xFF);
  }

  @Override
  String count(int sectors) {
    return sectors + (sectors == 1 ? " sector" : " sectors");
  }
}
