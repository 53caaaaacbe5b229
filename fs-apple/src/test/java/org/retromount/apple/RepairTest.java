package org.retromount.apple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.retromount.apple.TestDisk.catalogEntry;
import static org.retromount.apple.TestDisk.faultOf;
import static org.retromount.apple.TestDisk.prodosEntry;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.tree.FileTree;
import org.retromount.volume.Fault;
import org.retromount.volume.Finding;
import org.retromount.volume.Options;
import org.retromount.volume.VolumeException;

/** Each kind of damage is found, named and mended, and the data survives. */
final class RepairTest {
  private static final byte[] A = content(1, 2048);
  private static final byte[] B = content(2, 2048);
  private static final int PRODOS_BITMAP = 6 * 512;
  private static final int DOS_BITMAP = TestDisk.sector(17, 0) + 0x38;

  private TestDisk disk;

  private void populate(String type) throws IOException {
    disk = TestDisk.blank(type);
    disk.poke(0, 1, 2, 3);
    FileTree tree = disk.open();
    tree.writeAll("A#F20000", A);
    tree.writeAll("B#F20000", B);
    if (type.equals("prodos")) {
      tree.createDirectory("D");
      tree.writeAll("D/INNER", A);
    }
  }

  /** Asserts the first finding, and returns the mended disk. */
  private FileTree mend(String kind, boolean readOnly, String... paths) throws IOException {
    Finding first = disk.check().get(0);
    assertThat(first.kind()).isEqualTo(kind);
    assertThat(first.paths()).containsExactly(paths);
    assertThat(disk.open().volume().readOnlyReason().isPresent()).isEqualTo(readOnly);
    byte[] boot = Arrays.copyOf(disk.bytes, 1024);
    assertThat(disk.repair()).isNotEmpty();
    assertThat(disk.bytes).startsWith(boot);
    return disk.open();
  }

  @Test
  void prodosCrossLinkIsCopiedAndTheStrandedBlockSaved() throws IOException {
    populate("prodos");
    disk.poke(disk.keyOffset(2) + 3, disk.bytes[disk.keyOffset(1) + 3]);
    FileTree tree = mend("cross-link", true, "/A", "/B");
    assertThat(tree.readAll("A")).isEqualTo(A);
    assertThat(tree.readAll("B"))
        .startsWith(Arrays.copyOf(B, 1536))
        .endsWith(Arrays.copyOfRange(A, 1536, 2048));
    assertThat(tree.readAll("LOST.1")).isEqualTo(Arrays.copyOfRange(B, 1536, 2048));
  }

  @Test
  void prodosIndexThatIsAnotherFilesDataIsNotChangedInPlace() throws IOException {
    populate("prodos");
    disk.poke(prodosEntry(1) + 0x11, disk.bytes[disk.keyOffset(2)]);
    FileTree tree = mend("broken-chain", true, "/A");
    assertThat(tree.readAll("B")).isEqualTo(B);
    assertThat(tree.readAll("LOST.1")).isEqualTo(A);
  }

  @Test
  void prodosPointerOffTheDiskFailsTheReadAndBecomesAHole() throws IOException {
    populate("prodos");
    disk.poke(disk.keyOffset(1) + 256 + 3, 0x70);
    assertThat(faultOf(() -> disk.open().readAll("A"))).isEqualTo(Fault.DAMAGED);
    assertThat(mend("broken-chain", true, "/A").readAll("A"))
        .isEqualTo(Arrays.copyOf(Arrays.copyOf(A, 1536), 2048));
  }

  @Test
  void prodosPointerIntoTheBitmapIsFound() throws IOException {
    populate("prodos");
    disk.poke(disk.keyOffset(1) + 3, 6);
    assertThat(mend("broken-chain", true, "/A").readAll("A")).startsWith(Arrays.copyOf(A, 1536));
  }

  @Test
  void prodosBlocksInUseThatAreMarkedFreeAreMarkedAgain() throws IOException {
    populate("prodos");
    byte[] sound = disk.bytes.clone();
    disk.poke(PRODOS_BITMAP, 0x81);
    mend("system-area", true);
    assertThat(disk.bytes).isEqualTo(sound);
  }

  @Test
  void prodosLostFolderComesBackWithItsFiles() throws IOException {
    populate("prodos");
    disk.poke(prodosEntry(3), 0);
    assertThat(mend("bad-count", false, "/").readAll("LOST.1/INNER")).isEqualTo(A);
  }

  @Test
  void prodosLostBlocksOfZerosAreFreed() throws IOException {
    populate("prodos");
    byte[] sound = disk.bytes.clone();
    disk.poke(PRODOS_BITMAP + 30, 0);
    mend(Finding.LOST_SPACE, false);
    assertThat(disk.bytes).isEqualTo(sound);
  }

  @Test
  void prodosDirectoryLoopsAreCut() throws IOException {
    populate("prodos");
    disk.poke(5 * 512 + 2, 3);
    mend("loop", true, "/");
    disk.poke(disk.keyOffset(3) + 4 + 39, 0xD5);
    disk.poke(disk.keyOffset(3) + 4 + 39 + 0x11, 2, 0);
    assertThat(mend("directory-loop", true, "/D/INNER").readAll("LOST.1")).isEqualTo(A);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0x13, bad-size, /A",
    "1, 0x25, bad-parent, /A",
    "3, 0x13, bad-size, /D",
    "0, 0x21, bad-count, /"
  })
  void prodosWrongFieldIsPutRight(int slot, int field, String kind, String path)
      throws IOException {
    populate("prodos");
    byte[] sound = disk.bytes.clone();
    disk.poke(prodosEntry(slot) + field, 77);
    mend(kind, false, path);
    assertThat(disk.bytes).isEqualTo(sound);
  }

  @Test
  void prodosFolderThatNamesTheWrongEntryIsPutRight() throws IOException {
    populate("prodos");
    byte[] sound = disk.bytes.clone();
    disk.poke(disk.keyOffset(3) + 4 + 0x25, 2);
    mend("bad-parent", false, "/D");
    assertThat(disk.bytes).isEqualTo(sound);
  }

  @Test
  void prodosBadAndDuplicateNamesAreRenamed() throws IOException {
    populate("prodos");
    disk.poke(prodosEntry(2) + 1, 'A');
    assertThat(mend("duplicate-name", false, "/A~2").readAll("A.1")).isEqualTo(B);
    disk.poke(prodosEntry(1) + 1, '/');
    assertThat(mend("bad-name", false, "/%2F").readAll("A..1")).isEqualTo(A);
  }

  @Test
  void prodosUnknownStorageTypeLosesOnlyTheName() throws IOException {
    populate("prodos");
    disk.poke(prodosEntry(1), 0x91);
    assertThat(mend("bad-entry", true, "/A").readAll("LOST.1")).isEqualTo(A);
  }

  @Test
  void dosCrossLinkIsCopiedAndTheStrandedSectorSaved() throws IOException {
    populate("dos33");
    int first = disk.follow(catalogEntry(0)) + 12;
    disk.poke(disk.follow(catalogEntry(1)) + 12, disk.bytes[first], disk.bytes[first + 1]);
    FileTree tree = mend("cross-link", true, "/A", "/B");
    assertThat(tree.readAll("A")).isEqualTo(A);
    assertThat(tree.readAll("B")).startsWith(Arrays.copyOf(A, 256));
    assertThat(tree.readAll("LOST.1")).isEqualTo(Arrays.copyOf(B, 256));
  }

  @ParameterizedTest
  @CsvSource({"0x23, 9", "0x23, 4", "0x25, 14"})
  void prodosWrongHeaderIsMendedAndNotTheFiles(int field, int value) throws IOException {
    populate("prodos");
    byte[] sound = disk.bytes.clone();
    disk.poke(prodosEntry(0) + field, value, 0);
    assertThat(disk.repair()).hasSize(1);
    assertThat(disk.bytes).isEqualTo(sound);
  }

  @Test
  void dosVtocThatMissesTheCatalogIsMendedAndNotTheFiles() throws IOException {
    populate("dos33");
    byte[] sound = disk.bytes.clone();
    disk.poke(TestDisk.sector(17, 0) + 1, 17, 3);
    assertThat(disk.repair()).hasSize(1);
    assertThat(disk.bytes).isEqualTo(sound);
  }

  @Test
  void dosLoopsAreCut() throws IOException {
    populate("dos33");
    byte[] sound = disk.bytes.clone();
    int entry = catalogEntry(0);
    disk.poke(disk.follow(entry) + 1, disk.bytes[entry], disk.bytes[entry + 1]);
    assertThat(mend("loop", true, "/A").readAll("A")).isEqualTo(A);
    disk.poke(TestDisk.sector(17, 1) + 1, 17, 15);
    mend("loop", true, "/");
    assertThat(disk.bytes).isEqualTo(sound);
  }

  @Test
  void dosEntryThatLeadsNowhereLosesOnlyTheName() throws IOException {
    populate("dos33");
    disk.poke(catalogEntry(0), 99);
    assertThat(mend("broken-chain", true, "/A").readAll("LOST.1")).isEqualTo(A);
  }

  @Test
  void dosLostFileOfWholeTracksIsNotTakenForReservedOnes() throws IOException {
    disk = TestDisk.blank("dos33");
    disk.open().writeAll("BIG#F20000", content(1, 40_960));
    disk.poke(catalogEntry(0), 0xFF);
    assertThat(mend(Finding.LOST_SPACE, false).readAll("LOST.1")).isEqualTo(content(1, 40_960));
  }

  @Test
  void dosBitmapCountAndNamesArePutRight() throws IOException {
    populate("dos33");
    byte[] sound = disk.bytes.clone();
    disk.poke(DOS_BITMAP + 4 * 18, 0x80);
    mend("marked-free", true, "/A");
    disk.poke(catalogEntry(1) + 0x21, 77);
    mend("bad-size", false, "/B");
    assertThat(disk.bytes).isEqualTo(sound);
    disk.poke(catalogEntry(1) + 3, 0xC1);
    assertThat(mend("duplicate-name", false, "/A~2").readAll("A.1")).isEqualTo(B);
  }

  @Test
  void repairThatHasNoRoomChangesNothing() throws IOException {
    populate("prodos");
    disk.poke(disk.keyOffset(2) + 3, disk.bytes[disk.keyOffset(1) + 3]);
    Arrays.fill(disk.bytes, PRODOS_BITMAP, PRODOS_BITMAP + 35, (byte) 0);
    byte[] before = disk.bytes.clone();
    assertThat(faultOf(disk::repair)).isEqualTo(Fault.NO_SPACE);
    assertThat(disk.bytes).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"prodos", "dos33"})
  void randomDamageIsMendedAndSparesTheFilesThatItMissed(String type) throws IOException {
    populate(type);
    FileTree tree = disk.open();
    tree.writeAll(type.equals("prodos") ? "D/FORKED#B30000r" : "LONG", content(3, 33_000));
    List<Integer> structures = structuresOf(type);
    byte[] sound = disk.bytes.clone();
    Random random = new Random(1);
    int mended = 0;
    for (int round = 0; round < 150; round++) {
      disk = new TestDisk(disk.format, sound.clone());
      for (int hits = random.nextInt(4); hits >= 0; hits--) {
        int offset = structures.get(random.nextInt(structures.size()));
        disk.poke(offset, random.nextInt(random.nextBoolean() ? 256 : 32));
      }
      if (disk.format.probe(disk.image, Options.defaults()).usable()) {
        Set<ByteBuffer> before = readableContents();
        mended += disk.repair().isEmpty() ? 0 : 1;
        before.retainAll(Set.of(ByteBuffer.wrap(A), ByteBuffer.wrap(B)));
        assertThat(readableContents().containsAll(before)).as("round %d", round).isTrue();
        assertThat(disk.open().volume().readOnlyReason()).isEmpty();
      }
    }
    assertThat(mended).isGreaterThan(50);
  }

  /** Returns the offsets of the bytes that hold the structure together. */
  private List<Integer> structuresOf(String type) {
    List<Integer> offsets = new ArrayList<>();
    if (type.equals("prodos")) {
      addRange(offsets, 1024, 4 + 4 * 39);
      addRange(offsets, disk.keyOffset(3), 4 + 3 * 39);
      addRange(offsets, PRODOS_BITMAP, 14);
      int forks = 512 * disk.word(disk.keyOffset(3) + 4 + 2 * 39 + 0x11);
      for (int block : new int[] {disk.keyOffset(1), disk.keyOffset(2), forks, 3 * 512}) {
        addRange(offsets, block, 8);
        addRange(offsets, block + 256, 8);
      }
    } else {
      addRange(offsets, DOS_BITMAP + 4 * 17, 24);
      addRange(offsets, TestDisk.sector(17, 0), 3);
      addRange(offsets, TestDisk.sector(17, 15), 3);
      for (int slot = 0; slot < 3; slot++) {
        addRange(offsets, catalogEntry(slot), 4);
        addRange(offsets, disk.follow(catalogEntry(slot)), 24);
      }
    }
    return offsets;
  }

  private static void addRange(List<Integer> offsets, int from, int count) {
    for (int i = 0; i < count; i++) {
      offsets.add(from + i);
    }
  }

  private Set<ByteBuffer> readableContents() throws IOException {
    FileTree tree = disk.open();
    tree.volume().describe();
    tree.volume().usage();
    Set<ByteBuffer> contents = new HashSet<>();
    for (FileTree.Entry entry : tree.list("/")) {
      try {
        if (!entry.node().isDirectory() && entry.node().size() < 100_000) {
          contents.add(ByteBuffer.wrap(tree.readAll(entry.name())));
        }
      } catch (VolumeException unreadable) {
        assertThat(unreadable.fault()).isEqualTo(Fault.DAMAGED);
      }
    }
    return contents;
  }
}
