package org.retromount.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.block.BlockDevice;
import org.retromount.block.MemoryDevice;
import org.retromount.block.OverlayDevice;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Fault;
import org.retromount.volume.Finding;
import org.retromount.volume.Format;
import org.retromount.volume.Node;
import org.retromount.volume.Options;
import org.retromount.volume.Permissions;
import org.retromount.volume.Progress;
import org.retromount.volume.Usage;
import org.retromount.volume.Volume;
import org.retromount.volume.VolumeException;

/** What every driver must do. A driver's tests extend this once for each variant of its format. */
public abstract class VolumeContract {
  private MemoryDevice image;
  private FaultyDevice device;
  private Volume volume;
  private FileTree tree;

  /** Returns the driver. */
  protected abstract Format format();

  /** Returns a new sound volume, as small as its variant allows but with room for 140 files. */
  protected abstract MemoryDevice blank() throws IOException;

  /** Returns the options to open it with. */
  protected Options options() {
    return Options.defaults();
  }

  /** Returns whether the format has directories. */
  protected boolean hasDirectories() {
    return true;
  }

  /** Returns the size that no file of these tests will pass. */
  protected int maxFileSize() {
    return 300_000;
  }

  /** Has someone else's reader confirm that {@code edited} is sound and holds {@code expected}. */
  protected void judge(byte[] edited, Model expected) throws IOException {}

  @BeforeEach
  final void openBlank() throws IOException {
    image = blank();
    open();
  }

  @AfterEach
  final void leavesNoDamage() throws IOException {
    volume.close();
    assertThat(format().check(image, options(), Progress.NONE)).noneMatch(Finding::isDamage);
  }

  private void open() throws IOException {
    device = new FaultyDevice(image);
    volume = format().open(device, options());
    tree = new FileTree(volume);
  }

  private void remount() throws IOException {
    volume.close();
    open();
  }

  /** Returns the tree that a copy of the image would show now, with nothing flushed for it. */
  private FileTree copyOfImage() throws IOException {
    return new FileTree(format().open(new OverlayDevice(image), options()));
  }

  private static Fault faultOf(ThrowingCallable call) {
    VolumeException refusal = catchThrowableOfType(VolumeException.class, call);
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal.fault();
  }

  @Test
  final void probeClaimsItsOwnVolumeAndNoNoise() throws IOException {
    assertThat(format().probe(image, options()).usable()).isTrue();
    assertThat(format().types()).contains(volume.describe().type());
    for (byte[] foreign : List.of(new byte[0], new byte[143_360], content(1, 143_360))) {
      assertThat(format().probe(MemoryDevice.wrap(foreign), options()).usable()).isFalse();
    }
  }

  @Test
  final void readingWritesNothing() throws IOException {
    tree.writeAll("/KEPT", content(1, 5000));
    remount();
    Model.of(tree);
    volume.describe();
    volume.usage();
    volume.attributes(tree.get("/KEPT"));
    volume.flush();
    volume.close();
    assertThat(format().repair(device, options(), Progress.NONE)).isEmpty();
    assertThat(device.writes()).isZero();
    open();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 511, 512, 4095, 4096, 4097, 8192, 60_000})
  final void closedFileIsInTheImage(int size) throws IOException {
    try (OpenFile file = tree.create("/SIZED", Permissions.PLAIN)) {
      file.write(0, ByteBuffer.wrap(content(size, size)));
    }
    assertThat(copyOfImage().readAll("/SIZED")).isEqualTo(content(size, size));
  }

  @Test
  final void directoryOperationsAreInTheImageWhenTheyReturn() throws IOException {
    OpenFile file = tree.create("/FIRST", Permissions.PLAIN);
    assertThat(copyOfImage().find("/FIRST")).isPresent();
    tree.rename("/FIRST", "/SECOND");
    assertThat(copyOfImage().find("/FIRST")).isEmpty();
    assertThat(copyOfImage().find("/SECOND")).isPresent();
    tree.delete("/SECOND");
    assertThat(copyOfImage().find("/SECOND")).isEmpty();
    file.close();
  }

  @Test
  final void syncAndCloseReachStableStorage() throws IOException {
    tree.writeAll("/SYNCED", content(1, 10));
    assertThat(device.syncs()).isZero();
    volume.sync();
    assertThat(device.syncs()).isEqualTo(1);
    tree.writeAll("/SYNCED", content(2, 10));
    volume.close();
    assertThat(device.syncs()).isEqualTo(2);
    open();
  }

  @Test
  final void gapsReadAsZeroOverOldData() throws IOException {
    tree.writeAll("/HOLES", content(1, 30_000));
    tree.truncate(tree.get("/HOLES"), 10);
    tree.truncate(tree.get("/HOLES"), 9000);
    try (OpenFile file = tree.open("/HOLES")) {
      file.write(20_000, ByteBuffer.wrap(new byte[] {7}));
    }
    byte[] expected = Arrays.copyOf(Arrays.copyOf(content(1, 30_000), 10), 20_001);
    expected[20_000] = 7;
    assertThat(copyOfImage().readAll("/HOLES")).isEqualTo(expected);
  }

  @Test
  final void deletedFileLivesUntilItIsClosed() throws IOException {
    tree.writeAll("/DOOMED", content(1, 9000));
    tree.writeAll("/HEIR", content(2, 100));
    tree.delete("/HEIR");
    try (OpenFile file = tree.open("/DOOMED")) {
      tree.delete("/DOOMED");
      tree.writeAll("/HEIR", content(3, 12_000));
      file.write(9000, ByteBuffer.wrap(content(4, 5000)));
      volume.flush();
      ByteBuffer start = ByteBuffer.allocate(9000);
      file.read(0, start);
      assertThat(start.array()).isEqualTo(content(1, 9000));
      assertThat(file.node().size()).isEqualTo(14_000);
    }
    assertThat(copyOfImage().find("/DOOMED")).isEmpty();
    assertThat(copyOfImage().readAll("/HEIR")).isEqualTo(content(3, 12_000));
    assertThat(volume.space()).isEqualTo(copyOfImage().volume().space());
  }

  @Test
  final void renameOverKeepsTheSlotAndBothHandles() throws IOException {
    tree.writeAll("/TARGET", content(1, 5000));
    tree.writeAll("/MIDDLE", content(2, 10));
    List<String> order = names();
    try (OpenFile old = tree.open("/TARGET");
        OpenFile fresh = tree.create("/SOURCE", Permissions.PLAIN)) {
      fresh.write(0, ByteBuffer.wrap(content(3, 7000)));
      tree.rename("/SOURCE", "/TARGET");
      assertThat(copyOfImage().readAll("/TARGET")).isEqualTo(content(3, 7000));
      assertThat(tree.get("/TARGET")).isSameAs(fresh.node());
      fresh.write(7000, ByteBuffer.wrap(new byte[] {9}));
      ByteBuffer oldBytes = ByteBuffer.allocate(5000);
      old.read(0, oldBytes);
      assertThat(oldBytes.array()).isEqualTo(content(1, 5000));
    }
    remount();
    assertThat(names()).isEqualTo(order);
    assertThat(tree.readAll("/TARGET")).hasSize(7001).endsWith(9);
  }

  private List<String> names() throws IOException {
    return tree.list("/").stream().map(FileTree.Entry::name).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {".FINAL.TXT.Ab3xYz", "sedAb3xYz", ".goutputstream-A1B2C3", "FINAL.TXT~"})
  final void temporaryNameLeadsToAnyLegalName(String temporary) throws IOException {
    tree.writeAll(temporary, content(1, 600));
    assertThat(names()).anyMatch(temporary::equalsIgnoreCase);
    tree.rename(temporary, "/FINAL.TXT");
    assertThat(tree.find(temporary)).isEmpty();
    assertThat(copyOfImage().readAll("/FINAL.TXT")).isEqualTo(content(1, 600));
  }

  @Test
  final void nameThatIsTooLongIsRefusedWithOneThatWouldDo() throws IOException {
    String name = "N".repeat(300);
    assertThat(faultOf(() -> tree.writeAll(name, new byte[0]))).isEqualTo(Fault.NAME_TOO_LONG);
    for (String illegal : List.of(name, "what? a: name*", "日本.txt", "...")) {
      volume.names().check(volume.names().suggest(illegal));
    }
    assertThat(device.writes()).isZero();
  }

  @Test
  final void writeProtectionSurvivesARemount() throws IOException {
    try (OpenFile file = tree.create("/LOCKED", new Permissions(false, false))) {
      file.write(0, ByteBuffer.wrap(content(1, 10)));
    }
    remount();
    assertThat(tree.get("/LOCKED").permissions().writable()).isFalse();
    tree.setPermissions(tree.get("/LOCKED"), Permissions.PLAIN);
    assertThat(copyOfImage().get("/LOCKED").permissions().writable()).isTrue();
  }

  @Test
  final void usageNamesTheOwnerOfAFilesBytes() throws IOException {
    byte[] bytes = content(1, 3000);
    tree.writeAll("/OWNED", bytes);
    List<Usage.Region> regions = volume.usage().regions();
    assertThat(regions).filteredOn(region -> region.owner().equals("/OWNED")).isNotEmpty();
    long owned =
        regions.stream()
            .filter(region -> region.owner().equals("/OWNED"))
            .mapToLong(Usage.Region::length)
            .sum();
    assertThat(owned).isGreaterThanOrEqualTo(bytes.length);
    for (int i = 1; i < regions.size(); i++) {
      assertThat(regions.get(i).offset()).isGreaterThanOrEqualTo(regions.get(i - 1).end());
    }
  }

  @Test
  final void fullDiskRefusesAndGivesAllSpaceBack() throws IOException {
    List<Node> files = new ArrayList<>();
    long share =
        Math.min(volume.space().freeBytes() / 5, maxFileSize() < 70_000 ? 60_000 : 1 << 23);
    ByteBuffer part = ByteBuffer.wrap(content(1, (int) share));
    ThrowingCallable fill =
        () -> {
          for (int number = 0; ; number++) {
            try (OpenFile file = tree.create("/FILL" + number, Permissions.PLAIN)) {
              files.add(file.node());
              file.write(0, part.duplicate());
            }
          }
        };
    long free = volume.space().freeBytes();
    assertThat(faultOf(fill)).isEqualTo(Fault.NO_SPACE);
    assertThat(format().check(image, options(), Progress.NONE)).noneMatch(Finding::isDamage);
    for (Node file : files) {
      assertThat(file.size()).isIn(0L, share);
      tree.delete(file.name());
    }
    // The root may have grown by a unit, which it keeps.
    assertThat(volume.space().freeBytes()).isBetween(free - volume.space().unitBytes(), free);
  }

  @Test
  final void lookupsDoNotReadTheDiskAgain() throws IOException {
    tree.writeAll("/LARGE", content(1, 60_000));
    int before = device.reads();
    for (int i = 0; i < 100; i++) {
      assertThat(tree.get("/LARGE").size()).isEqualTo(60_000);
      assertThat(tree.find("/ABSENT")).isEmpty();
    }
    assertThat(device.reads()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  final void randomEditsMatchAModelThroughRemounts(long seed) throws IOException {
    Model model = Model.of(tree);
    RandomEdits edits = new RandomEdits(seed, model, hasDirectories(), maxFileSize());
    for (int step = 1; step <= 240; step++) {
      edits.step(tree);
      if (step % 40 == 0) {
        model.assertMatches(Model.of(tree));
        model.assertMatches(Model.of(copyOfImage()));
        assertThat(volume.space()).isEqualTo(copyOfImage().volume().space());
        remount();
      }
    }
    assertThat(model.files()).isNotEmpty();
    judge(image.toByteArray(), model);
  }

  @TestFactory
  final List<DynamicTest> editCutAtAnyWriteHarmsNoOtherFile() throws IOException {
    CutEdits cuts = new CutEdits(format(), options(), hasDirectories());
    BlockDevice populated = blank();
    cuts.populate(populated);
    List<DynamicTest> tests = new ArrayList<>();
    for (CutEdits.Edit edit : cuts.edits()) {
      tests.add(dynamicTest(edit.name(), () -> cuts.cutAtEveryWrite(populated, edit)));
    }
    if (hasDirectories()) {
      BlockDevice own = new OverlayDevice(populated);
      tests.add(dynamicTest("grow a directory", () -> cuts.cutGrowthOfDirectory(own)));
    }
    return tests;
  }
}
