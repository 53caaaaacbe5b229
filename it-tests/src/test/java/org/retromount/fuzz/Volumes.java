package org.retromount.fuzz;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import org.retromount.block.BlockDevice;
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
