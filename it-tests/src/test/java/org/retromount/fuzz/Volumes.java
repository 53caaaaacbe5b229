package org.retromount.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.retromount.block.BlockDevice;
import org.retromount.block.MemoryDevice;
import org.retromount.image.Formats;
import org.retromount.tree.FileTree;
import org.retromount.volume.Format;
import org.retromount.volume.NewVolume;
import org.retromount.volume.Options;
import org.retromount.volume.Volume;

/** Makes small volumes with every kind of structure in them, the same on every run. */
final class Volumes {
  static final Options OPTIONS =
      Options.defaults()
          .withClock(Clock.fixed(Instant.parse("1991-02-03T04:05:06Z"), ZoneOffset.UTC));

  private Volumes() {}

  static BlockDevice of(String type, int kibibytes) throws IOException {
    return of(type, kibibytes, "");
  }

  /** The extension decides the order of an Apple II disk's sectors. */
  static BlockDevice of(String type, int kibibytes, String extension) throws IOException {
    BlockDevice disk = SparseDisk.blank(kibibytes * 1024L);
    Format format = Formats.of(type);
    format.format(Seed.fixed(disk), new NewVolume(type, "", extension, OPTIONS));
    try (Volume volume = format.open(format.arrange(Seed.fixed(disk)), OPTIONS)) {
      fill(new FileTree(volume), type);
    }
    return disk;
  }

  /** Returns a floppy whose boot sector names system files, which must keep their places. */
  static byte[] dos() throws IOException {
    byte[] disk = new byte[360 << 10];
    Formats.of("fat12").format(MemoryDevice.wrap(disk), new NewVolume("fat12", "", "", OPTIONS));
    ByteBuffer.wrap(disk).put(0x1E0, "IO      SYSMSDOS   SYS".getBytes(ISO_8859_1));
    try (Volume volume = Formats.of("fat12").open(MemoryDevice.wrap(disk), OPTIONS)) {
      FileTree tree = new FileTree(volume);
      tree.writeAll("/IO.SYS", Seed.filled(3008, 'i'));
      tree.writeAll("/MSDOS.SYS", Seed.filled(2000, 'm'));
      fill(tree, "fat12");
    }
    return disk;
  }

  /** Returns a floppy on which two files have OS/2's extended attributes. */
  static byte[] os2() throws IOException {
    int cluster = 1024;
    byte[] disk = bytes(of("fat12", 360));
    ByteBuffer file = ByteBuffer.allocate(3 * cluster).order(ByteOrder.LITTLE_ENDIAN);
    file.put("ED".getBytes(ISO_8859_1)).putChar(32, (char) 1).put(512, Seed.filled(512, 0xFF));
    List<String> owners = List.of("ONE", "SPLIT");
    for (int handle = 1; handle <= owners.size(); handle++) {
      String owner = owners.get(handle - 1);
      int at = handle * cluster;
      file.putChar(512 + 2 * handle, (char) (handle - 1));
      file.put(at, new byte[] {'E', 'A', (byte) handle}).put(at + 8, owner.getBytes(ISO_8859_1));
      file.putInt(at + 26, 16).put(at + 30, "\0\005\002\0.TYPE\0ab".getBytes(ISO_8859_1));
      disk[find(disk, owner + " ") + 0x14] = (byte) handle;
    }
    try (Volume volume = Formats.of("fat12").open(MemoryDevice.wrap(disk), OPTIONS)) {
      new FileTree(volume).writeAll("/EADATA", file.array());
    }
    ByteBuffer.wrap(disk).put(find(disk, "EADATA"), "EA DATA  SF".getBytes(ISO_8859_1));
    return disk;
  }

  private static int find(byte[] disk, String text) {
    return new String(disk, ISO_8859_1).indexOf(text);
  }

  static byte[] bytes(BlockDevice disk) throws IOException {
    return disk.read(0, (int) disk.size());
  }

  /** Each file repeats one byte, which keeps {@link Seed} from spending damage on its data. */
  private static void fill(FileTree tree, String type) throws IOException {
    tree.writeAll("/GAP", Seed.filled(1024, 'g'));
    tree.writeAll("/ONE", Seed.filled(32, '1'));
    tree.writeAll("/EMPTY", new byte[0]);
    tree.delete("/GAP");
    tree.writeAll("/SPLIT", Seed.filled(9008, 's'));
    if (type.equals("dos33")) {
      tree.writeAll("/TWO LISTS", Seed.filled(32_000, 't'));
      for (int i = 0; i < 6; i++) {
        tree.writeAll("/F" + i, Seed.filled(16, 'a' + i));
      }
      return;
    }
    tree.createDirectory("/DIR");
    tree.createDirectory("/DIR/SUB");
    tree.createDirectory("/DIR/SUB/DEEP");
    tree.writeAll("/DIR/SUB/TWO", Seed.filled(4096, '2'));
    // These formats have directories of more than one unit with so few files.
    boolean smallUnits = type.equals("prodos") || type.equals("fat32");
    for (int i = 0; i < (smallUnits ? 15 : 2); i++) {
      tree.writeAll("/DIR/F" + i, Seed.filled(16, 'a' + i));
    }
    if (type.startsWith("fat")) {
      tree.writeAll("/DIR/A name of three slots or more.text", Seed.filled(640, 'l'));
    } else if (type.equals("prodos")) {
      tree.setAttribute(tree.get("/ONE"), "user.prodos.resource_fork", Seed.filled(640, 'r'));
      if (tree.volume().space().freeBytes() > 200_000) {
        tree.writeAll("/TREE", Seed.filled(140_000, 't'));
      }
    }
  }
}
