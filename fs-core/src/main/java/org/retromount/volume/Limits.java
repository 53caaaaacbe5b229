package org.retromount.volume;

/** Bounds that keep a hostile image from costing unbounded time or memory. */
public final class Limits {
  /** The largest image in bytes: 2 TiB, all that 32-bit sector numbers reach. */
  public static final long IMAGE_BYTES = 1L << 41;

  /** The most bytes that a compressed container may unpack to. */
  public static final long UNPACKED_BYTES = 512L << 20;

  /** The most allocation units in a volume. */
  public static final int UNITS = 1 << 25;

  /** The deepest nesting of directories. */
  public static final int DEPTH = 128;

  /** The most slots in one directory, which is FAT's own limit. */
  public static final int DIRECTORY_SLOTS = 65_536;

  /** The most entries in one volume. */
  public static final int ENTRIES = 400_000;

  /** The most partitions on one disk. */
  public static final int PARTITIONS = 128;

  private Limits() {}
}
