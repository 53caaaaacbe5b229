package org.retromount.fuzz;

import static org.retromount.fuzz.Target.require;

import java.io.IOException;
import java.util.List;
import org.retromount.block.BlockDevice;
import org.retromount.block.OverlayDevice;
import org.retromount.emu.Boot;
import org.retromount.emu.BootRequest;
import org.retromount.emu.BootResult;
import org.retromount.volume.Printable;

/** Boots a disk whose boot code, kernel or directories are damaged. Any verdict will do. */
final class BootTarget implements Target {
  private static final int SECTOR = 512;
  private static final int ATARI_BOOT_SUM = 0x1234;

  private final Seed atari = new Seed(Volumes.of("atari", 360));
  private final List<Seed> seeds =
      List.of(
          new Seed(Seeds.sampleSystem()),
          new Seed(Volumes.of("fat12", 360)),
          atari,
          new Seed(Volumes.of("prodos", 140)),
          new Seed(Volumes.of("dos33", 140)));

  BootTarget() throws IOException {}

  @Override
  public void run(Recipe recipe) throws IOException {
    Seed seed = recipe.pick(seeds);
    String machine = recipe.pick(Boot.machines());
    BootRequest request = new BootRequest().options(Volumes.OPTIONS).send("dir");
    if (recipe.oneIn(8)) {
      request.machine(machine);
    }
    BlockDevice damaged = seed.damaged(recipe);
    if (seed.equals(atari)) {
      makeExecutable(damaged);
    }
    OverlayDevice disk = new OverlayDevice(damaged);
    BootResult result = Boot.run(disk, request);
    Inspection.requireOneLine(result.reason());
    require(Printable.line(result.reason()).equals(result.reason()), "the reason is plain");
    require(!disk.changed(), "a boot writes nothing");
  }

  /** TOS runs a boot sector only if its words have this sum. */
  private static void makeExecutable(BlockDevice disk) throws IOException {
    byte[] sector = disk.read(0, SECTOR);
    int rest = ATARI_BOOT_SUM;
    for (int at = 0; at < SECTOR - 2; at += 2) {
      rest -= (sector[at] << 8) | (sector[at + 1] & 0xFF);
    }
    disk.write(SECTOR - 2, new byte[] {(byte) (rest >> 8), (byte) rest});
  }
}
