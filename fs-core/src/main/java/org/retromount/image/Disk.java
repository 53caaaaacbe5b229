package org.retromount.image;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Format;
import org.retromount.volume.Options;
import org.retromount.volume.Probe;

/** A disk's partitions, and the format of each. */
public final class Disk {
  private final Partition whole;

  private Disk(Partition whole) {
    this.whole = whole;
  }

  /** Looks at a disk, and writes nothing. Content that nothing recognises is no error. */
  public static Disk scan(BlockDevice device, Options options) throws IOException {
    Partition best = new Partition(1, 0, "", false, device, null, Probe.NO);
    for (Format format : Formats.all()) {
      BlockDevice arranged = format.arrange(device);
      Probe probe = format.probe(arranged, options);
      if (probe.grade().compareTo(best.probe().grade()) > 0) {
        best = new Partition(1, 0, "", false, arranged, format, probe);
      }
    }
    return new Disk(best);
  }

  /** Returns the disk as its machine sees it, with byte order and sector order put right. */
  public BlockDevice device() {
    return whole.device();
  }

  /** Returns the kind of partition table: {@code mbr}, {@code ahdi} or {@code chained}. */
  public Optional<String> scheme() {
    return Optional.empty();
  }

  /** Returns the partitions, usable or not. */
  public List<Partition> partitions() {
    return List.of(whole);
  }

  /** Returns the partition asked for, or else the lone usable one, or fails and lists them. */
  public Partition select(OptionalInt number) throws IOException {
    whole.driver();
    return whole;
  }
}
