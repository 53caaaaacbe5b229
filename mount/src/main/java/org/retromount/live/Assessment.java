package org.retromount.live;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import org.retromount.block.BlockDevice;
import org.retromount.emu.Boot;
import org.retromount.emu.BootRequest;
import org.retromount.emu.BootResult;
import org.retromount.emu.Verdict;
import org.retromount.image.Disk;
import org.retromount.image.Partition;
import org.retromount.volume.Finding;
import org.retromount.volume.Options;
import org.retromount.volume.Progress;

/** What {@code check} and {@code boot} say of one state of a disk. */
record Assessment(Partition partition, List<Finding> damage, BootResult boot) {
  static Assessment of(BlockDevice disk, int number, Options options) throws IOException {
    Partition partition = Disk.scan(disk, options).select(OptionalInt.of(number));
    List<Finding> findings =
        partition.driver().check(partition.device(), partition.options(options), Progress.NONE);
    return new Assessment(
        partition,
        findings.stream().filter(Finding::isDamage).toList(),
        Boot.run(disk, new BootRequest().options(options)));
  }

  /** Returns the damage that {@code before} did not have, under whatever names. */
  List<Finding> damageSince(Assessment before) {
    List<Finding> old = new ArrayList<>(before.damage);
    List<Finding> fresh = new ArrayList<>(damage);
    fresh.removeIf(old::remove);
    List<String> renamed = new ArrayList<>(old.stream().map(Assessment::withoutPaths).toList());
    fresh.removeIf(finding -> renamed.remove(withoutPaths(finding)));
    return fresh;
  }

  private static String withoutPaths(Finding finding) {
    List<String> paths = new ArrayList<>(finding.paths());
    paths.sort(Comparator.comparingInt(String::length).reversed());
    String message = finding.message();
    for (String path : paths) {
      message = message.replace(path, "");
    }
    return finding.kind() + message;
  }

  /** Returns whether this disk boots at least as far as it did {@code before}. */
  boolean bootsAsFarAs(Assessment before) {
    return switch (before.boot.verdict()) {
      case BOOTED -> boot.verdict() == Verdict.BOOTED;
      case INCONCLUSIVE -> boot.verdict() == Verdict.BOOTED || stopsNoEarlierThan(before.boot);
      case FAILED, NOT_BOOTABLE -> true;
    };
  }

  /** Damaged code can run into unmodelled hardware too, so the verdict alone shows nothing. */
  private boolean stopsNoEarlierThan(BootResult before) {
    return boot.verdict() == Verdict.INCONCLUSIVE
        && boot.filesRead().containsAll(before.filesRead())
        && (boot.reason().equals(before.reason())
            || boot.filesRead().size() > before.filesRead().size());
  }
}
