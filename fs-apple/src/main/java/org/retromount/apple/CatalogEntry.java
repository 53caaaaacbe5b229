package org.retromount.apple;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A 35-byte entry of a DOS 3.3 catalog. */
final class CatalogEntry {
  static final int BYTES = 35;
  static final int NAME_BYTES = 30;
  static final int PER_SECTOR = 7;

  private static final int FIRST_IN_SECTOR = 0x0B;
  private static final int LIST = 0x00;
  private static final int TYPE = 0x02;
  private static final int NAME = 0x03;
  private static final int SECTOR_COUNT = 0x21;
  private static final int LOCKED = 0x80;

  final byte[] bytes;

  CatalogEntry(byte[] bytes) {
    this.bytes = bytes;
  }

  static int offsetOf(int slot) {
    return FIRST_IN_SECTOR + slot % PER_SECTOR * BYTES;
  }

  static CatalogEntry in(byte[] sector, int slot) {
    return new CatalogEntry(Arrays.copyOfRange(sector, offsetOf(slot), offsetOf(slot) + BYTES));
  }

  /** DOS reads no further than the first entry that was never used. */
  boolean endsCatalog() {
    return bytes[LIST] == 0;
  }

  /** DOS tests only the top bit of the track. */
  boolean isDeleted() {
    return bytes[LIST] < 0;
  }

  /** Returns this entry as DELETE leaves it, with the track kept for programs that undelete. */
  CatalogEntry deleted() {
    byte[] deleted = bytes.clone();
    deleted[NAME + NAME_BYTES - 1] = bytes[LIST];
    deleted[LIST] = (byte) 0xFF;
    return new CatalogEntry(deleted);
  }

  int firstList() {
    return Sectors.pointerAt(bytes, LIST);
  }

  void setFirstList(int sector) {
    ByteBuffer.wrap(bytes).put(LIST, Sectors.pair(sector));
  }

  Dos33Type type() {
    return Dos33Type.ofBits(bytes[TYPE] & 0x7F);
  }

  void setType(Dos33Type type) {
    bytes[TYPE] = (byte) ((bytes[TYPE] & LOCKED) | type.bit);
  }

  boolean isLocked() {
    return (bytes[TYPE] & LOCKED) != 0;
  }

  void setLocked(boolean locked) {
    bytes[TYPE] = (byte) (locked ? bytes[TYPE] | LOCKED : bytes[TYPE] & ~LOCKED);
  }

  byte[] name() {
    return Arrays.copyOfRange(bytes, NAME, NAME + NAME_BYTES);
  }

  void setName(byte[] padded) {
    System.arraycopy(padded, 0, bytes, NAME, NAME_BYTES);
  }

  int sectorCount() {
    return Bytes.u16(bytes, SECTOR_COUNT);
  }

  void setSectorCount(int count) {
    Bytes.put16(bytes, SECTOR_COUNT, count);
  }
}
