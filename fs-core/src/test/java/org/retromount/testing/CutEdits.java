package org.retromount.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.retromount.block.BlockDevice;
import org.retromount.block.OverlayDevice;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Finding;
import org.retromount.volume.Format;
import org.retromount.volume.Options;
import org.retromount.volume.Progress;
import org.retromount.volume.Volume;

/** Cuts each kind of edit at every write, and asserts what a write promises about the remains. */
final class CutEdits {
  private static final Set<String> ALLOWED =
      Set.of(Finding.LOST_SPACE, Finding.UNEQUAL_TABLES, Finding.MOVED_ENTRY);
  private static final byte[] OLD = content(1, 9000);
  private static final byte[] NEW = content(2, 13_000);
  private static final byte[] INNER = content(3, 700);

  /** One more than fits in a lump, in a 4 KiB cluster, or in ten ProDOS blocks. */
  private static final int CROWD = 131;

  interface Action {
    void run(FileTree tree) throws IOException;
  }

  /**
   * A kind of edit.
   *
   * @param changing the paths that may be harmed, with all below them
   * @param holds what must be true of them all the same
   */
  record Edit(String name, List<String> changing, Action action, Predicate<Model> holds) {
    boolean changes(String path) {
      return changing.stream().anyMatch(changed -> (path + "/").startsWith(changed + "/"));
    }
  }

  private final Format format;
  private final Options options;
  private final boolean directories;

  CutEdits(Format format, Options options, boolean directories) {
    this.format = format;
    this.options = options;
    this.directories = directories;
  }

  List<Edit> edits() {
    List<Edit> edits = new ArrayList<>();
    edits.add(new Edit("create", List.of("/MADE"), tree -> tree.writeAll("/MADE", NEW), m -> true));
    edits.add(
        new Edit("append", List.of("/OLD"), tree -> write(tree, OLD.length), m -> keeps(m, 9000)));
    edits.add(new Edit("overwrite", List.of("/OLD"), tree -> write(tree, 600), m -> keeps(m, 600)));
    edits.add(new Edit("truncate", List.of("/OLD"), tree -> resize(tree, 300), m -> keeps(m, 300)));
    edits.add(
        new Edit("lengthen", List.of("/OLD"), tree -> resize(tree, 20_000), m -> keeps(m, 9000)));
    edits.add(new Edit("empty", List.of("/OLD"), tree -> resize(tree, 0), m -> keeps(m, 0)));
    edits.add(
        new Edit(
            "delete",
            List.of("/OLD"),
            tree -> tree.delete("/OLD"),
            m -> !m.has("/OLD") || is(m, "/OLD", OLD)));
    edits.add(move("rename", "/OLD", "/OTHER", "", OLD));
    edits.add(
        new Edit(
            "rename over",
            List.of("/OLD", "/NEW"),
            tree -> tree.rename("/NEW", "/OLD"),
            m -> is(m, "/OLD", NEW) || (is(m, "/OLD", OLD) && is(m, "/NEW", NEW))));
    if (directories) {
      edits.add(move("move a file", "/OLD", "/TO/MOVED", "", OLD));
      edits.add(move("move a directory", "/FROM", "/TO/MOVED", "/INNER", INNER));
      edits.add(
          new Edit("make a directory", List.of("/D"), t -> t.createDirectory("/D"), m -> true));
      edits.add(
          new Edit("delete a directory", List.of("/TO"), t -> t.deleteDirectory("/TO"), m -> true));
    }
    return edits;
  }

  private static Edit move(String name, String from, String to, String inside, byte[] bytes) {
    return new Edit(
        name,
        List.of(from, to),
        tree -> tree.rename(from, to),
        m -> is(m, from + inside, bytes) || is(m, to + inside, bytes));
  }

  /** Puts the files that the edits work on between bystanders, with a gap among them. */
  void populate(BlockDevice device) throws IOException {
    try (Volume volume = format.open(device, options)) {
      FileTree tree = new FileTree(volume);
      tree.writeAll("/BEFORE", content(4, 5000));
      tree.writeAll("/GAP", content(5, 3000));
      tree.writeAll("/OLD", OLD);
      tree.writeAll("/BETWEEN", content(6, 4096));
      tree.writeAll("/NEW", NEW);
      if (directories) {
        tree.createDirectory("/FROM");
        tree.writeAll("/FROM/INNER", INNER);
        tree.createDirectory("/TO");
      }
      tree.writeAll("/AFTER", content(7, 1));
      tree.delete("/GAP");
    }
  }

  /** Adds entries one by one, and cuts each addition that costs more writes than the one before. */
  void cutGrowthOfDirectory(BlockDevice populated) throws IOException {
    int cut = 0;
    int usual = Integer.MAX_VALUE;
    for (int entry = 0; entry < CROWD; entry++) {
      String path = "/FROM/E" + entry;
      Edit add = new Edit("add " + path, List.of(path), t -> t.writeAll(path, INNER), m -> true);
      OverlayDevice grown = new OverlayDevice(populated);
      FaultyDevice counter = new FaultyDevice(grown);
      assertThat(attempt(counter, add)).as(add.name()).isTrue();
      if (counter.writes() > usual || entry == 0) {
        cutAtEveryWrite(populated, add);
        cut++;
      }
      usual = counter.writes();
      grown.applyTo(populated);
    }
    assertThat(cut).as("additions that were cut").isPositive();
  }

  void cutAtEveryWrite(BlockDevice populated, Edit edit) throws IOException {
    Model before = contents(populated);
    for (int allowed = 0; ; allowed++) {
      for (boolean killed : new boolean[] {true, false}) {
        OverlayDevice remains = new OverlayDevice(populated);
        FaultyDevice device = new FaultyDevice(remains);
        if (killed) {
          device.stopAfter(allowed);
        } else {
          device.failAfter(allowed);
        }
        boolean succeeded = attempt(device, edit);
        String when = edit.name() + (killed ? ", killed after " : ", failing after ") + allowed;
        assertThat(succeeded)
            .as("%s: succeeds just if no write fails", when)
            .isEqualTo(!device.tripped());
        if (succeeded) {
          assertThat(allowed).as("writes of %s", edit.name()).isPositive();
          assertThat(damage(remains)).as("damage after a whole %s", edit.name()).isEmpty();
          return;
        }
        inspect(remains, before, edit, when);
      }
    }
  }

  private boolean attempt(FaultyDevice device, Edit edit) throws IOException {
    try (Volume volume = format.open(device, options)) {
      edit.action().run(new FileTree(volume));
      return true;
    } catch (IOException e) {
      if (!device.tripped()) {
        throw e;
      }
      return false;
    }
  }

  private void inspect(BlockDevice remains, Model before, Edit edit, String when)
      throws IOException {
    assertUnharmed(before, contents(remains), edit, when);
    for (Finding finding : damage(remains)) {
      boolean ownFile =
          !finding.paths().isEmpty() && finding.paths().stream().allMatch(p -> concerns(edit, p));
      assertThat(ALLOWED.contains(finding.kind()) || ownFile).as("%s: %s", when, finding).isTrue();
    }
    format.repair(remains, options, Progress.NONE);
    assertThat(damage(remains)).as("%s: damage after repair", when).isEmpty();
    assertUnharmed(before, contents(remains), edit, when + ", repaired");
  }

  /** The count of entries or blocks that a directory keeps is part of the change, too. */
  private static boolean concerns(Edit edit, String path) {
    return edit.changes(path)
        || edit.changing().stream()
            .anyMatch(p -> path.equals(p.substring(0, Math.max(1, p.lastIndexOf('/')))));
  }

  private static void assertUnharmed(Model before, Model after, Edit edit, String when) {
    before
        .files()
        .forEach(
            (path, bytes) ->
                assertThat(edit.changes(path) || is(after, path, bytes))
                    .as("%s: bystander %s is whole", when, path)
                    .isTrue());
    assertThat(edit.holds().test(after)).as("%s: left %s", when, after.files().keySet()).isTrue();
  }

  private List<Finding> damage(BlockDevice device) throws IOException {
    return format.check(device, options, Progress.NONE).stream().filter(Finding::isDamage).toList();
  }

  private Model contents(BlockDevice device) throws IOException {
    try (Volume volume = format.open(device, options)) {
      return Model.of(new FileTree(volume));
    }
  }

  private static void write(FileTree tree, int position) throws IOException {
    try (OpenFile file = tree.open("/OLD")) {
      file.write(position, ByteBuffer.wrap(NEW));
    }
  }

  private static void resize(FileTree tree, int size) throws IOException {
    tree.truncate(tree.get("/OLD"), size);
  }

  private static boolean is(Model model, String path, byte[] bytes) {
    return Arrays.equals(model.files().get(path), bytes);
  }

  /** Returns whether the file still starts with the bytes that the edit did not concern. */
  private static boolean keeps(Model model, int length) {
    byte[] now = model.files().get("/OLD");
    return now != null && now.length >= length && Arrays.equals(now, 0, length, OLD, 0, length);
  }
}
