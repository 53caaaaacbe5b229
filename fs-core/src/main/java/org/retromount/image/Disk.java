package org.retromount.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.Format;
import org.retromount.volume.Options;
import org.retromount.volume.Probe;
import org.retromount.volume.VolumeException;

/** A disk's partitions, and the format of each. */
public final class Disk {
  private final BlockDevice device;
  private final String scheme;
  private final List<Partition> partitions;
  private final boolean byteSwapped;

  Disk(BlockDevice device, String scheme, List<Partition> partitions, boolean byteSwapped) {
    this.device = device;
    this.scheme = scheme;
    this.partitions = List.copyOf(partitions);
    this.byteSwapped = byteSwapped;
  }

  /**
   * Looks at a disk, and writes nothing. Content that nothing recognises is no error. With a forced
   * type, only that type's driver is asked.
   */
  public static Disk scan(BlockDevice device, Options options) throws IOException {
    Optional<String> type = options.type();
    List<Format> formats = type.isPresent() ? List.of(Formats.of(type.get())) : Formats.all();
    return new Scanner(formats, options).scan(device);
  }

  /** Returns the disk as its machine sees it, with byte order and sector order put right. */
  public BlockDevice device() {
    return device;
  }

  /** Returns whether the image has every pair of bytes exchanged, which {@link #device} undoes. */
  public boolean byteSwapped() {
    return byteSwapped;
  }

  /** Returns the kind of partition table: {@code mbr}, {@code ahdi} or {@code chained}. */
  public Optional<String> scheme() {
    return scheme.isEmpty() ? Optional.empty() : Optional.of(scheme);
  }

  /** Returns the partitions, usable or not. There is at least one. */
  public List<Partition> partitions() {
    return partitions;
  }

  /** Returns the partition asked for, or else the lone usable one, or fails and lists them. */
  public Partition select(OptionalInt number) throws IOException {
    Partition chosen = number.isPresent() ? numbered(number.getAsInt()) : lone();
    chosen.driver();
    return chosen;
  }

  private Partition numbered(int number) throws VolumeException {
    for (Partition partition : partitions) {
      if (partition.number() == number) {
        return partition;
      }
    }
    String way =
        scheme.isEmpty()
            ? "the disk has no partition table, so leave out --partition"
            : "the disk has " + list(partitions);
    throw new VolumeException(Fault.NOT_FOUND, "there is no partition " + number + "; " + way);
  }

  private Partition lone() throws VolumeException {
    List<Partition> usable = new ArrayList<>();
    for (Partition partition : partitions) {
      if (partition.probe().usable()) {
        usable.add(partition);
      }
    }
    if (usable.size() > 1) {
      throw new VolumeException(
          Fault.INVALID,
          "the disk has several volumes: " + list(usable) + "; choose one with --partition N");
    }
    if (usable.isEmpty() && partitions.size() > 1) {
      throw new VolumeException(
          Fault.UNSUPPORTED,
          "no partition has a file system that retromount opens: "
              + list(partitions)
              + "; --partition N gives the reason for one");
    }
    return usable.isEmpty() ? partitions.get(0) : usable.get(0);
  }

  private static String list(List<Partition> partitions) {
    return String.join(", ", partitions.stream().map(Partition::summary).toList());
  }

  Probe.Grade bestGrade() {
    Probe.Grade best = Probe.Grade.NO;
    for (Partition partition : partitions) {
      if (partition.probe().grade().compareTo(best) > 0) {
        best = partition.probe().grade();
      }
    }
    return best;
  }
}
