package org.retromount.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.retromount.block.BlockDevice;
import org.retromount.block.MemoryDevice;
import org.retromount.block.OverlayDevice;
import org.retromount.block.SliceDevice;

/**
 * A sound file, and the ways to damage it. Nearly all of a disk is blank, so damage is aimed at the
 * lines that hold more than one value, and at the line after each.
 */
final class Seed {
  /** The bytes that one blow takes of a recipe. */
  static final int BLOW_BYTES = 8;

  private static final int LINE = 16;
  private static final int SECTOR = 512;

  /** The edges of signed and unsigned fields, and the marks of the formats' tables. */
  private static final List<Integer> EDGES =
      List.of(
          0,
          1,
          2,
          -1,
          -2,
          -8,
          -9,
          0x7F,
          0x80,
          0xFF,
          0x100,
          0x200,
          0xFF7,
          0xFFF,
          0x1000,
          0x7FFF,
          0x8000,
          0xFEFE,
          0xFFFF,
          0x10000,
          0xFFFFFF,
          0xFFFFFF7,
          0xFFFFFFF,
          Integer.MAX_VALUE,
          Integer.MIN_VALUE);

  private static final List<String> NAMES =
      List.of(
          "../up\0",
          "..\0",
          ".\0",
          "/",
          "a/b",
          "..         ",
          ".          ",
          "../UP      ",
          "\002..",
          "\042..",
          "\025../UP",
          ".\0.\0/\0",
          ".\0.\0\0\0",
          "\033[2J",
          "\n",
          "\233",
          "\256\256\257\325\320",
          "\256\256\240\240\240\240\240\240",
          "\0\330",
          "%2F",
          "~2");

  private final BlockDevice sound;
  private final List<Long> lines = new ArrayList<>();

  Seed(byte[] sound) throws IOException {
    this(MemoryDevice.wrap(sound));
  }

  Seed(BlockDevice sound) throws IOException {
    this.sound = sound;
    byte[] blank = new byte[1 << 16];
    boolean previous = true;
    for (long start = 0; start < sound.size(); start += blank.length) {
      byte[] part = sound.read(start, blank.length);
      int end = Arrays.equals(part, blank) ? LINE : part.length;
      for (int at = 0; at < end; at += LINE) {
        boolean varied = !Arrays.equals(part, at, at + LINE - 1, part, at + 1, at + LINE);
        if (varied || previous) {
          lines.add(start + at);
        }
        previous = varied;
      }
    }
  }

  /** Returns a damaged copy, which grows as a file does. It takes the rest of the recipe. */
  BlockDevice damaged(Recipe recipe) throws IOException {
    BlockDevice disk = new OverlayDevice(new SparseDisk(sound, sound.size()));
    while (recipe.hasMore()) {
      disk = strike(disk, recipe);
    }
    return disk;
  }

  /** Returns the bytes of a damaged copy. */
  byte[] damagedFile(Recipe recipe) throws IOException {
    BlockDevice file = damaged(recipe);
    return file.read(0, (int) file.size());
  }

  /** Returns a disk that cannot grow, as a card cannot. */
  static BlockDevice fixed(BlockDevice disk) {
    return new SliceDevice(disk, 0, disk.size());
  }

  private BlockDevice strike(BlockDevice disk, Recipe recipe) throws IOException {
    int kind = recipe.nextByte() % 32;
    long line = lines.get(recipe.nextWord() % lines.size());
    int column = recipe.nextByte() % LINE;
    long other = lines.get(recipe.nextWord() % lines.size());
    int value = recipe.nextByte();
    int style = recipe.nextByte();
    long at = line + column;
    int width = 1 << (style % 3);
    switch (kind) {
      case 0 -> {
        return new OverlayDevice(
            new SparseDisk(disk, Math.min(disk.size(), at + (long) value * SECTOR)));
      }
      case 1 -> disk.write(line / SECTOR * SECTOR, filled(SECTOR, style % 2 == 0 ? 0 : value));
      case 2 -> disk.write(line / SECTOR * SECTOR, disk.read(other / SECTOR * SECTOR, SECTOR));
      case 3, 4, 5 -> disk.write(at, NAMES.get(value % NAMES.size()).getBytes(ISO_8859_1));
      // One entry's pointer in another makes cross-links and directory loops.
      case 6, 7, 8 -> disk.write(at, disk.read(other + column, width));
      case 9, 10, 11 -> disk.write(at, disk.read(Math.max(0, at + 32L * (value % 9 - 4)), width));
      case 12, 13 -> disk.write(line, disk.read(other, LINE * width));
      case 14, 15, 16, 17, 18 ->
          disk.write(at, number(EDGES.get(value % EDGES.size()), width, style >= 128));
      case 19, 20, 21, 22 -> disk.write(at, filled(1, disk.read(at, 1)[0] + value % 9 - 4));
      case 23, 24, 25 -> disk.write(at, filled(1, disk.read(at, 1)[0] ^ (1 << (value % 8))));
      default -> disk.write(at, filled(1, value));
    }
    return disk;
  }

  static byte[] filled(int length, int value) {
    byte[] bytes = new byte[length];
    Arrays.fill(bytes, (byte) value);
    return bytes;
  }

  private static byte[] number(int value, int width, boolean bigEndian) {
    byte[] bytes = new byte[width];
    for (int i = 0; i < width; i++) {
      bytes[bigEndian ? width - 1 - i : i] = (byte) (value >> (8 * i));
    }
    return bytes;
  }
}
