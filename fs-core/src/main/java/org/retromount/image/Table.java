package org.retromount.image;

import java.util.ArrayList;
import java.util.List;
import org.retromount.volume.Fault;
import org.retromount.volume.Limits;
import org.retromount.volume.VolumeException;

/** A partition table as it is read: its entries, and the sectors that hold it. */
final class Table {
  static final int SECTOR = 512;

  private final String scheme;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Long> links = new ArrayList<>();

  /** One partition, measured in sectors from the start of the disk. */
  record Entry(int number, long start, long sectors, String id, boolean active) {
    long end() {
      return start + sectors;
    }
  }

  Table(String scheme) {
    this.scheme = scheme;
  }

  String scheme() {
    return scheme;
  }

  List<Entry> entries() {
    return entries;
  }

  void add(Entry entry) throws VolumeException {
    checkRoom(entries.size());
    entries.add(entry);
  }

  /** Notes a sector of a chain, and returns false if the chain has looped back to it. */
  boolean follow(long sector) throws VolumeException {
    if (sector == 0 || links.contains(sector)) {
      return false;
    }
    checkRoom(links.size());
    links.add(sector);
    return true;
  }

  static void checkRoom(int partitions) throws VolumeException {
    if (partitions >= Limits.PARTITIONS) {
      throw new VolumeException(
          Fault.DAMAGED,
          "the disk has more than " + Limits.PARTITIONS + " partitions; copy one out with dd");
    }
  }

  /** Returns whether a write to {@code entry} could reach another partition, or the table. */
  boolean overlaps(Entry entry) {
    for (Entry other : entries) {
      boolean another = other.number() != entry.number();
      if (another && other.start() < entry.end() && entry.start() < other.end()) {
        return true;
      }
    }
    for (long link : links) {
      if (link >= entry.start() && link < entry.end()) {
        return true;
      }
    }
    return false;
  }
}
