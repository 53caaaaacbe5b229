package org.retromount.fuzz;

import static org.retromount.fuzz.Target.require;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.retromount.block.BlockDevice;
import org.retromount.block.OverlayDevice;
import org.retromount.image.Disk;
import org.retromount.image.Formats;
import org.retromount.image.Partition;
import org.retromount.tree.FileTree;
import org.retromount.volume.Finding;
import org.retromount.volume.Format;
import org.retromount.volume.Options;
import org.retromount.volume.Progress;
import org.retromount.volume.Volume;
import org.retromount.volume.VolumeException;

/** Probes, partition tables and drivers: reads a damaged disk, edits it, and repairs it. */
record DiskTarget(List<Seed> seeds) implements Target {
  @Override
  public void run(Recipe recipe) throws IOException {
    Seed seed = recipe.pick(seeds);
    boolean card = recipe.oneIn(4);
    String type = recipe.pick(Formats.types());
    Options options = recipe.oneIn(16) ? Volumes.OPTIONS.withType(type) : Volumes.OPTIONS;
    byte[] edits = {(byte) recipe.nextByte(), (byte) recipe.nextByte(), (byte) recipe.nextByte()};
    BlockDevice damaged = seed.damaged(recipe);
    BlockDevice disk = card ? Seed.fixed(damaged) : damaged;
    for (Partition partition : Disk.scan(disk, options).partitions()) {
      if (partition.probe().usable()) {
        Trial trial = new Trial(disk, partition.number(), options);
        Map<String, Long> before = trial.read();
        trial.edit(before, edits);
        trial.repair();
      }
    }
    Disk.scan(disk, options).select(OptionalInt.empty());
  }

  /** Each step starts from the damaged disk, with an overlay of its own. */
  private record Trial(BlockDevice disk, int number, Options options) {
    private Partition on(BlockDevice overlay) throws IOException {
      return Disk.scan(overlay, options).select(OptionalInt.of(number));
    }

    private Map<String, Long> contents(Partition partition) throws IOException {
      try (Volume volume = partition.open(options)) {
        return Inspection.contents(volume);
      }
    }

    private List<Finding> damage(Partition partition) throws IOException {
      return partition
          .driver()
          .check(partition.device(), partition.options(options), Progress.NONE)
          .stream()
          .filter(Finding::isDamage)
          .toList();
    }

    Map<String, Long> read() throws IOException {
      OverlayDevice overlay = new OverlayDevice(disk);
      Map<String, Long> contents = contents(on(overlay));
      require(!overlay.changed(), "reading writes nothing");
      return contents;
    }

    /** A volume that lets itself be written must lose nothing by it. */
    void edit(Map<String, Long> before, byte[] choices) throws IOException {
      OverlayDevice overlay = new OverlayDevice(disk);
      Partition partition = on(overlay);
      Editor editor;
      boolean emptied;
      try (Volume volume = partition.open(options)) {
        if (volume.readOnlyReason().isPresent()) {
          return;
        }
        editor = new Editor(new FileTree(volume), before);
        for (byte choice : choices) {
          editor.edit(choice & 0xFF);
        }
        emptied = volume.list(volume.root()).isEmpty();
      }
      try {
        Partition edited = on(overlay);
        Map<String, Long> after = contents(edited);
        editor
            .untouched()
            .forEach(
                (path, sum) ->
                    require(sum.equals(after.get(path)), "an edit harms no other", path, editor));
        // FAT's check spares an odd name while its file is empty.
        List<Finding> damage =
            damage(edited).stream().filter(finding -> !finding.kind().endsWith("-name")).toList();
        require(
            damage.isEmpty() || !damage(on(new OverlayDevice(disk))).isEmpty(),
            "an edit leaves a sound volume sound",
            damage,
            editor);
      } catch (VolumeException refusal) {
        // Without a single file, a damaged volume may have nothing left to be known by.
        if (!emptied
            || !editor.untouched().isEmpty()
            || damage(on(new OverlayDevice(disk))).isEmpty()) {
          throw new AssertionError("an edited volume still opens: " + editor, refusal);
        }
      }
    }

    void repair() throws IOException {
      OverlayDevice overlay = new OverlayDevice(disk);
      Partition partition = on(overlay);
      List<Finding> found = damage(partition);
      require(!overlay.changed(), "checking writes nothing");
      Format driver = partition.driver();
      List<String> done =
          driver.repair(partition.device(), partition.options(options), Progress.NONE);
      if (found.isEmpty()) {
        require(!overlay.changed(), "a sound volume is not repaired", done);
        return;
      }
      try {
        Partition repaired = on(overlay);
        List<Finding> left = damage(repaired);
        require(left.isEmpty() || gaveUp(done), "a repair mends all", left, done);
        contents(repaired);
      } catch (VolumeException refusal) {
        throw new AssertionError("a repaired volume still opens: " + done, refusal);
      }
    }

    /** Some damage takes more room than the disk has, and then the last words are the way out. */
    private static boolean gaveUp(List<String> done) {
      return !done.isEmpty() && done.get(done.size() - 1).contains("; copy the ");
    }
  }
}
