package org.retromount.volume;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Who owns which bytes of a device. Bytes in no region are free. */
public final class Usage {
  /** The usage of a disk with no known file system. */
  public static final Usage UNKNOWN = new Usage(List.of());

  private final List<Region> regions;

  /** What a region holds. */
  public enum Kind {
    /** Boot code, a table or another fixed structure. */
    SYSTEM,
    /** A directory's entries. */
    DIRECTORY,
    /** A file's data or index. */
    FILE,
    /** Space that is in use with no owner, or marked bad. */
    UNUSABLE
  }

  /**
   * A run of bytes with one owner.
   *
   * @param owner an absolute path for a file or directory, otherwise words such as "boot sector"
   */
  public record Region(long offset, long length, Kind kind, String owner) {
    /** Returns the offset just past the region. */
    public long end() {
      return offset + length;
    }
  }

  /** Takes regions in any order. They overlap only on a damaged volume. */
  public Usage(List<Region> regions) {
    List<Region> sorted = new ArrayList<>(regions);
    sorted.sort(Comparator.comparingLong(Region::offset));
    this.regions = List.copyOf(sorted);
  }

  /** Fails if the owners' paths have more than {@link Limits#PATH_CHARACTERS} in all. */
  public static void checkPaths(long characters) throws VolumeException {
    if (characters > Limits.PATH_CHARACTERS) {
      throw new VolumeException(
          Fault.DAMAGED,
          "the volume's paths are too long in all to be mapped; list them with ls -R");
    }
  }

  /** Returns all regions by ascending offset. */
  public List<Region> regions() {
    return regions;
  }

  /** Returns the regions that a range touches, by ascending offset. */
  public List<Region> within(long offset, long length) {
    int low = 0;
    int high = regions.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (regions.get(middle).offset() < offset + length) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    int first = low;
    while (first > 0 && regions.get(first - 1).end() > offset) {
      first--;
    }
    return regions.subList(first, low);
  }
}
