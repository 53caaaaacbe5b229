package org.retromount.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.retromount.block.BlockDevice;
import org.retromount.image.Formats;
import org.retromount.image.ImageFile;
import org.retromount.volume.Format;
import org.retromount.volume.NewVolume;
import org.retromount.volume.Node;
import org.retromount.volume.Volume;

/** Lays out sparse images with more in them than the program would ever put there. */
final class Crowds {
  static final byte[] DOT = ".          ".getBytes(US_ASCII);
  static final int DIRECTORY = 0x10;

  private static final int SLOT = 32;
  private static final int SECTOR = 512;
  private static final int LUMP = 4096;
  private static final int LAT = 17 * SECTOR;
  private static final int END_OF_LUMPS = 0xFEFE;
  private static final int END_OF_CLUSTERS = 0x0FFFFFFF;

  /** Changes a volume that was just formatted. */
  interface Filling {
    void apply(BlockDevice disk) throws IOException;
  }

  private Crowds() {}

  static Path image(Path path, String type, long bytes, Filling filling) throws IOException {
    try (ImageFile file = ImageFile.create(path, bytes, true)) {
      Formats.of(type).format(file.device(), NewVolume.of(type));
      filling.apply(file.device());
      file.keep();
    }
    return path;
  }

  /** Nests directories through the driver itself, which leaves the limit to its callers. */
  static Path nested(Path path, String type, int depth) throws IOException {
    Format format = Formats.of(type);
    return image(
        path,
        type,
        1440 << 10,
        disk -> {
          try (Volume volume = format.open(disk, Volumes.OPTIONS)) {
            Node directory = volume.root();
            for (int level = 0; level < depth; level++) {
              directory = volume.createDirectory(directory, "D");
            }
          }
        });
  }

  /** Fills an Elf/OS volume of type 2 with directories that hold so many empty files each. */
  static void elfos(BlockDevice disk, int... counts) throws IOException {
    int root = ByteBuffer.wrap(disk.read(0x12C, 4)).getInt();
    // Past the lump whose number is the end mark.
    int first = END_OF_LUMPS + 1;
    ByteBuffer lat = ByteBuffer.allocate(4 * (int) (disk.size() / LUMP));
    ByteBuffer top = ByteBuffer.allocate(LUMP);
    for (int count : counts) {
      ByteBuffer entries = ByteBuffer.allocate(count * SLOT);
      for (int i = 0; i < count; i++) {
        dirent(entries, first + lat.position() / 4, 0, 0);
        lat.putInt(END_OF_LUMPS);
      }
      int start = first + lat.position() / 4;
      for (int i = 1; i <= entries.capacity() / LUMP; i++) {
        lat.putInt(start + i);
      }
      lat.putInt(END_OF_LUMPS);
      disk.write((long) start * LUMP, entries.clear());
      dirent(top, start, entries.capacity() % LUMP, 1);
    }
    disk.write(LAT + 4L * first, lat.flip());
    disk.write((long) root * LUMP, top.clear());
  }

  private static void dirent(ByteBuffer entries, int lump, int eof, int flags) {
    int at = entries.position();
    entries.putInt(lump).putChar((char) eof).put((byte) flags);
    entries.put(at + 12, name(at / SLOT)).position(at + SLOT);
  }

  /** Fills a FAT32 volume with directories that hold so many empty files each. */
  static void fat32(BlockDevice disk, int... counts) throws IOException {
    Fat32 volume = new Fat32(disk);
    ByteBuffer top = little(volume.clusterBytes);
    for (int count : counts) {
      ByteBuffer entries = little((2 + count) * SLOT);
      slot(entries, DOT, DIRECTORY, volume.next);
      slot(entries, "..         ".getBytes(US_ASCII), DIRECTORY, 0);
      for (int i = 0; i < count; i++) {
        slot(entries, name(i), 0, 0);
      }
      slot(top, name(top.position()), DIRECTORY, volume.store(entries));
    }
    disk.write(volume.data, top.clear());
  }

  static void slot(ByteBuffer entries, byte[] name, int attributes, int cluster) {
    int at = entries.position();
    entries.put(name).put((byte) attributes).position(at + SLOT);
    entries.putChar(at + 20, (char) (cluster >> 16)).putChar(at + 26, (char) cluster);
  }

  /** A new FAT32 volume, whose root is cluster 2. */
  static final class Fat32 {
    final int clusterBytes;
    final long data;
    private final BlockDevice disk;
    private final long table;
    private final long tableBytes;
    int next = 3;

    Fat32(BlockDevice disk) throws IOException {
      ByteBuffer boot = little(SECTOR).put(disk.read(0, SECTOR));
      this.disk = disk;
      clusterBytes = (boot.get(0x0D) & 0xFF) * SECTOR;
      table = (long) boot.getChar(0x0E) * SECTOR;
      tableBytes = (long) boot.getInt(0x24) * SECTOR;
      data = table + 2 * tableBytes;
    }

    /** Puts bytes in a chain of their own, and returns its first cluster. */
    int store(ByteBuffer bytes) throws IOException {
      int first = next;
      int count = (bytes.capacity() + clusterBytes - 1) / clusterBytes;
      ByteBuffer links = little(4 * count);
      for (int i = 1; i <= count; i++) {
        links.putInt(i < count ? first + i : END_OF_CLUSTERS);
      }
      link(links);
      disk.write(data + (first - 2L) * clusterBytes, bytes.clear());
      return first;
    }

    /** Gives the next clusters these entries, in both copies of the FAT. */
    void link(ByteBuffer entries) throws IOException {
      disk.write(table + 4L * next, entries.clear());
      disk.write(table + tableBytes + 4L * next, entries.clear());
      next += entries.capacity() / 4;
    }
  }

  /**
   * Fills a ProDOS volume with folders that hold so many files each. It has too few blocks for them
   * all, so they share one.
   */
  static void prodos(BlockDevice disk, int... counts) throws IOException {
    int block = 100;
    ByteBuffer top = little(SECTOR).put(disk.read(2 * SECTOR, SECTOR));
    for (int folder = 0; folder < counts.length; folder++) {
      int key = block;
      entry(top, 1 + folder, 0xD, folder, key);
      for (int index = 0; index <= counts[folder]; block++) {
        ByteBuffer entries = little(SECTOR).putChar((char) (block == key ? 0 : block - 1));
        for (int i = 0; i < 13 && index <= counts[folder]; i++, index++) {
          entry(entries, i, index == 0 ? 0xE : 1, index, 99);
        }
        entries.putChar((char) (index <= counts[folder] ? block + 1 : 0));
        disk.write((long) block * SECTOR, entries.clear());
      }
    }
    disk.write(2 * SECTOR, top.clear());
  }

  private static void entry(ByteBuffer block, int index, int storage, int number, int key) {
    int at = 4 + index * 0x27;
    block.put(at, (byte) ((storage << 4) | 11)).put(at + 1, name(number));
    block.putChar(at + 0x11, (char) key).put(at + 0x1F, (byte) 0x27);
  }

  /** Returns a name of eleven characters that suits every format. */
  static byte[] name(int number) {
    return ("F" + (1_000_000_000 + number)).getBytes(US_ASCII);
  }

  static ByteBuffer little(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
