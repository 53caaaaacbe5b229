package org.retromount.volume;

/** Bounds that keep a hostile image from costing unbounded time or memory. */
public final class Limits {
  /** The largest image in bytes: 2 TiB, all that 32-bit sector numbers reach. */
  public static final long IMAGE_BYTES = 1L << 41;

  /** The most bytes that a compressed container may unpack to. */
  public static final long UNPACKED_BYTES = 512L << 20;

  /** The most bytes that an archive may unpack to when it does not declare so many. */
  public static final long UNDECLARED_BYTES = 128L << 20;

  /** The most allocation units in a volume. */
  public static final int UNITS = 1 << 25;

  /** The most runs of neighbouring units in all the chains of a volume. */
  public static final int PIECES = 1 << 20;

  /** The most characters in all the paths of a volume, where they are held at once. */
  public static final int PATH_CHARACTERS = 1 << 25;

  /** The deepest nesting of directories. */
  public static final int DEPTH = 128;

  /** The most slots in one directory, which is FAT's own limit. */
  public static final int DIRECTORY_SLOTS = 65_536;

  /** The most entries in one volume. */
  public static final int ENTRIES = 400_000;

  /** The most directories in one volume. Each costs the memory of several files. */
  public static final int DIRECTORIES = 100_000;

  /** The most partitions on one disk. */
  public static final int PARTITIONS = 128;

  private Limits() {}
}
