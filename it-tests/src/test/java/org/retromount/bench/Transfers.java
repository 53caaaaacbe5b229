package org.retromount.bench;

import static org.retromount.bench.Contestant.EXFAT;
import static org.retromount.bench.Contestant.FUSEFAT;

import java.io.IOException;
import java.util.List;

/** Copies to, from and off mounts, ours and other programs'. */
final class Transfers {
  private static final int ROUNDS = 7;
  private static final int FEW_ROUNDS = 3;
  private static final double TARGET = 0.7;

  private static final List<Contestant> OURS =
      List.of(
          Contestant.ours("elfos", "elfos", "kernel"), Contestant.ours("fat16", "fat16", "kernel"));

  /** The engine of other hosts, which has no target. */
  private static final Contestant JNR_FUSE = Contestant.ours("fat16 jnr", "fat16", "jnr-fuse");

  private final Shell shell;
  private final Sources sources;
  private final Results results = new Results();

  Transfers(Shell shell) {
    this.shell = shell;
    this.sources = new Sources(shell.work);
  }

  void compare() throws IOException {
    List<Step> steps = sources.bigFileAndTree();
    for (int round = 0; round < ROUNDS; round++) {
      for (Contestant contestant : List.of(OURS.get(0), OURS.get(1), EXFAT)) {
        run(contestant, steps);
      }
      mtools();
    }
    for (int round = 0; round < FEW_ROUNDS; round++) {
      run(JNR_FUSE, steps);
    }
    // It takes a minute, and is too far behind for noise to matter. It is raced as it is.
    run(FUSEFAT, steps.stream().map(Step::withoutComparing).toList());
    results.print();
    for (Contestant us : OURS) {
      for (Step step : steps) {
        judge(us, EXFAT, step.work(), step.work().equals("read big") ? 1 : TARGET);
      }
      judge(us, FUSEFAT, "write tree", 0.02);
    }
  }

  void scale() throws IOException {
    List<Step> small = sources.file("10MiB", 10);
    List<Step> large = sources.file("100MiB", 100);
    List<Step> few = sources.tree("1000", 1, 1000);
    List<Step> many = sources.tree("10000", 1, 10_000);
    for (int round = 0; round < FEW_ROUNDS; round++) {
      for (Contestant us : OURS) {
        for (List<Step> steps : List.of(small, large, few, many)) {
          run(us, steps);
        }
      }
    }
    results.print();
    for (Contestant us : OURS) {
      double files = results.medians(many, us) / results.medians(few, us);
      double size = results.medians(large, us) / results.medians(small, us);
      Results.judge(us.name() + ", ten times the files in one folder", files, 12);
      Results.judge(us.name() + ", ten times the file size", size, 12);
    }
  }

  private void run(Contestant contestant, List<Step> steps) throws IOException {
    for (Step step : steps) {
      results.add(step.work(), contestant.name(), step.time(shell, contestant));
    }
  }

  private void judge(Contestant us, Contestant them, String work, double target) {
    double ratio = results.median(work, us.name()) / results.median(work, them.name());
    Results.judge(us.name() + " / " + them.name() + ", " + work, ratio, target);
  }

  private void mtools() throws IOException {
    String copy = "mcopy -i disk.img ";
    shell.run("rm -f disk.img; " + FUSEFAT.mkfs() + "; sync -f .");
    results.add("write big", "mtools", shell.time(copy + "big ::"));
    results.add("read big", "mtools", shell.time(copy + "::big - > /dev/null"));
    results.add("write tree", "mtools", shell.time(copy + "-s tree ::"));
    results.add("read tree", "mtools", shell.time(copy + "'::tree/*/*' - > /dev/null"));
    results.add("remove tree", "mtools", shell.time("mdeltree -i disk.img ::tree"));
  }
}
