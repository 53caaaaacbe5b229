package org.retromount.elfos;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.retromount.block.BlockDevice;
import org.retromount.block.SectorCache;
import org.retromount.volume.Fault;
import org.retromount.volume.Options;
import org.retromount.volume.Probe;
import org.retromount.volume.VolumeException;

/**
 * Recognises a volume. There is no magic number, so beside a possible type, lump size and root, it
 * takes two of three independent signs: the two pointers to the root agree, the lump count fits the
 * sector count, and the LAT starts with its reserved marks.
 */
final class ElfosProbe {
  private static final int ALL_SIGNS = 3;

  private ElfosProbe() {}

  static Probe probe(BlockDevice device, Options options) throws IOException {
    SystemSector sector = SystemSector.read(device);
    int signs = signs(device, sector);
    if (signs < (options.type().isPresent() ? 1 : 2)) {
      return Probe.NO;
    }
    String type = sector.type() == 1 ? ElfosFormat.TYPE_1 : ElfosFormat.TYPE_2;
    try {
      Optional<Layout> layout = findLayout(device, sector);
      // Zeros and ones make the other two signs too easily.
      boolean doubtful = !countsAgree(sector) && options.type().isEmpty();
      if (layout.isEmpty() || (doubtful && !followsLat(device, layout.get()))) {
        return Probe.NO;
      }
    } catch (VolumeException pastLimit) {
      return countsAgree(sector)
          ? Probe.refused(type, String.valueOf(pastLimit.getMessage()))
          : Probe.NO;
    }
    // Partitioning a card for a PC leaves the fields of its former Elf/OS volume in place.
    return signs == ALL_SIGNS && !sector.hasPcSignature()
        ? Probe.certain(type)
        : Probe.likely(type);
  }

  /** Returns the layout of the volume on a device, or fails if there is none. */
  static Layout layout(BlockDevice device) throws IOException {
    SystemSector sector = SystemSector.read(device);
    Optional<Layout> layout =
        signs(device, sector) == 0 ? Optional.empty() : findLayout(device, sector);
    if (layout.isEmpty()) {
      throw new VolumeException(
          Fault.INVALID, "this is not an Elf/OS disk; mkfs --type elfos makes one");
    }
    return layout.get();
  }

  private static int signs(BlockDevice device, SystemSector sector) throws IOException {
    if ((sector.type() != 1 && sector.type() != 2)
        || Integer.bitCount(sector.sectorsPerLump()) != 1
        || device.size() <= Lat.OFFSET) {
      return 0;
    }
    boolean pointers = sector.rootPointersAgree() && sector.rootEntry().firstLump() != 0;
    boolean reserved = ByteBuffer.wrap(device.read(Lat.OFFSET, 4)).getInt() == Lat.RESERVED_MARK;
    return (pointers ? 1 : 0) + (countsAgree(sector) ? 1 : 0) + (reserved ? 1 : 0);
  }

  private static boolean countsAgree(SystemSector sector) {
    long lumps = sector.totalSectors() / sector.sectorsPerLump();
    long stored = sector.lumpCount();
    if (sector.type() == 1 && lumps > Layout.MAX_TYPE_1_LUMPS) {
      return stored == (lumps & 0xFFFF) || stored == Layout.MAX_TYPE_1_LUMPS;
    }
    return stored == lumps;
  }

  /** Where the two pointers to the root disagree, the one to the end of the LAT is believed. */
  private static Optional<Layout> findLayout(BlockDevice device, SystemSector sector)
      throws IOException {
    Optional<Layout> byEntry = Layout.of(sector, sector.rootEntry().firstLump());
    if (sector.rootPointersAgree() || (byEntry.isPresent() && followsLat(device, byEntry.get()))) {
      return byEntry;
    }
    Optional<Layout> bySector = Layout.of(sector, sector.rootSector() / sector.sectorsPerLump());
    return bySector.isPresent() && followsLat(device, bySector.get()) ? bySector : Optional.empty();
  }

  private static boolean followsLat(BlockDevice device, Layout layout) throws IOException {
    Lat lat = new Lat(new SectorCache(device), layout);
    return lat.mark(layout.rootLump() - 1) == Lat.RESERVED_MARK && lat.mark(layout.rootLump()) > 0;
  }
}
