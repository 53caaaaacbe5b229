package org.retromount.image;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;
import org.retromount.block.Geometry;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/**
 * An ImageDisk file as a read-only disk. Most tracks agree on a layout, and every sector is placed
 * in it by its number, so that one odd track shifts no other. A sector that could not be imaged
 * fails to read, as it did on the floppy.
 */
final class ImdDevice implements BlockDevice {
  static final String MAGIC = "IMD ";

  private static final int END_OF_COMMENT = 0x1A;
  private static final int MAX_FILE = 16 << 20;
  private static final int MAX_TRACKS = 512;

  private final byte[] file;
  private final Geometry geometry;
  private final int sectorSize;
  private final ImdTrack.@Nullable Sector[] sectors;

  private ImdDevice(byte[] file, List<ImdTrack> tracks) {
    this.file = file;
    int cylinders = 0;
    int heads = 0;
    for (ImdTrack track : tracks) {
      cylinders = Math.max(cylinders, track.cylinder() + 1);
      heads = Math.max(heads, track.head() + 1);
    }
    int perTrack = commonest(tracks, track -> track.sectors().size());
    geometry = new Geometry(cylinders, heads, perTrack);
    sectorSize = commonest(tracks, track -> track.sectors().get(0).size());
    sectors = new ImdTrack.Sector[cylinders * heads * perTrack];
    for (int head = 0; head < heads; head++) {
      List<ImdTrack> side = new ArrayList<>();
      for (ImdTrack track : tracks) {
        if (track.head() == head) {
          side.add(track);
        }
      }
      // Some machines go on counting sectors on the second side.
      int first = commonest(side, ImdTrack::lowestNumber);
      for (ImdTrack track : side) {
        place(track, first);
      }
    }
  }

  static ImdDevice open(BlockDevice device) throws IOException {
    if (device.size() > MAX_FILE) {
      throw ImdTrack.damaged("is longer than any floppy");
    }
    byte[] file = device.read(0, (int) device.size());
    ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    List<ImdTrack> tracks = new ArrayList<>();
    try {
      byte text;
      do {
        text = in.get();
      } while (text != END_OF_COMMENT);
      // XMODEM and CP/M pad a file with the same byte.
      while (in.hasRemaining() && in.get(in.position()) != END_OF_COMMENT) {
        ImdTrack track = ImdTrack.read(in);
        if (!track.sectors().isEmpty()) {
          tracks.add(track);
        }
        if (tracks.size() > MAX_TRACKS) {
          throw ImdTrack.damaged("has more than " + MAX_TRACKS + " tracks");
        }
      }
    } catch (BufferUnderflowException e) {
      throw ImdTrack.damaged("is cut short");
    }
    if (tracks.isEmpty()) {
      throw ImdTrack.damaged("holds no sectors");
    }
    return new ImdDevice(file, tracks);
  }

  private static int commonest(List<ImdTrack> tracks, ToIntFunction<ImdTrack> trait) {
    Map<Integer, Integer> counts = new HashMap<>();
    int best = 0;
    int bestCount = 0;
    for (ImdTrack track : tracks) {
      int value = trait.applyAsInt(track);
      int count = counts.getOrDefault(value, 0) + 1;
      counts.put(value, count);
      if (count > bestCount) {
        best = value;
        bestCount = count;
      }
    }
    return best;
  }

  private void place(ImdTrack track, int firstNumber) {
    int base = (track.cylinder() * geometry.heads() + track.head()) * geometry.sectorsPerTrack();
    for (ImdTrack.Sector sector : track.sectors()) {
      int index = sector.number() - firstNumber;
      boolean fits = index >= 0 && index < geometry.sectorsPerTrack();
      if (fits && sector.size() == sectorSize && sector.readable()) {
        sectors[base + index] = sector;
      }
    }
  }

  @Override
  public long size() {
    return (long) sectors.length * sectorSize;
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    for (long at = offset; into.hasRemaining() && at < size(); ) {
      int index = (int) (at / sectorSize);
      int within = (int) (at % sectorSize);
      int length = Math.min(into.remaining(), sectorSize - within);
      ImdTrack.Sector sector = sectors[index];
      if (sector == null) {
        throw new VolumeException(
            Fault.DAMAGED,
            "sector " + index + " was unreadable when the floppy was imaged; image it again");
      }
      for (int i = 0; i < length; i++) {
        into.put(file[sector.position() + (sector.filled() ? 0 : within + i)]);
      }
      at += length;
    }
    Devices.fillWithZeros(into);
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
  }

  @Override
  public void sync() {}

  @Override
  public boolean readOnly() {
    return true;
  }

  @Override
  public Optional<Geometry> geometry() {
    return Optional.of(geometry);
  }
}
