package org.retromount.fuzz;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.retromount.block.BlockDevice;
import org.retromount.block.MemoryDevice;
import org.retromount.elfos.Installer;

/** The sound disks that damage starts from. */
final class Seeds {
  /** Its directories have the classic style, which mkfs does not write. */
  private static final Path CLASSIC =
      Path.of("../fs-elfos/src/test/resources/fixtures/elfos-4.1.0-damaged-crosslink.img.gz");

  private Seeds() {}

  static List<Seed> elfos() throws IOException {
    try (InputStream classic = new GZIPInputStream(Files.newInputStream(CLASSIC))) {
      return List.of(
          new Seed(Volumes.of("elfos", 256)),
          new Seed(Volumes.of("elfos", 80)),
          new Seed(Volumes.of("elfos2", 256)),
          new Seed(MemoryDevice.wrap(classic.readAllBytes())),
          new Seed(sampleSystem()));
    }
  }

  static BlockDevice sampleSystem() throws IOException {
    BlockDevice disk = Volumes.of("elfos", 256);
    Installer.sample(disk, Volumes.OPTIONS);
    return disk;
  }

  static List<Seed> fat() throws IOException {
    Seed floppy = new Seed(Volumes.of("fat12", 360));
    Seed atari = new Seed(Volumes.of("atari", 720));
    // The long tables of FAT16 and FAT32 make each run slow, so those come up less often.
    return List.of(
        floppy,
        floppy,
        new Seed(Volumes.dos()),
        new Seed(Volumes.os2()),
        atari,
        atari,
        new Seed(Volumes.of("fat12", 160)),
        new Seed(Volumes.of("fat16", 4200)),
        new Seed(Volumes.of("fat32", 33 * 1024)));
  }

  static List<Seed> apple() throws IOException {
    return List.of(
        new Seed(Volumes.of("prodos", 140, "po")),
        new Seed(Volumes.of("prodos", 140, "do")),
        new Seed(Volumes.of("prodos", 400)),
        new Seed(Volumes.of("dos33", 140, "do")),
        new Seed(Volumes.of("dos33", 140, "po")));
  }

  static List<Seed> tables() throws IOException {
    byte[] pc = Volumes.bytes(Volumes.of("fat12", 360));
    byte[] atari = Volumes.bytes(Volumes.of("atari", 360));
    byte[] elf = Volumes.bytes(Volumes.of("elfos", 128));
    // With only the first of the volumes formatted, more of the damage falls on the tables.
    byte[] blank = new byte[pc.length];
    return List.of(
        new Seed(Tables.mbr(pc, blank, blank, blank)),
        new Seed(Tables.mbr(blank, blank, pc)),
        new Seed(Tables.mbr(blank, blank, blank)),
        new Seed(Tables.ahdi(atari, blank, blank, blank)),
        new Seed(Tables.ahdi(blank, blank, blank)),
        new Seed(Tables.swapped(Volumes.bytes(Tables.ahdi(blank, atari)))),
        new Seed(Tables.chain(elf, elf)));
  }
}
