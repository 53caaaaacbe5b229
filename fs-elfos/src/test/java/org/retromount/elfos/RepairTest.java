package org.retromount.elfos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.retromount.elfos.TestDisk.LUMP;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.testing.FaultyDevice;
import org.retromount.testing.Model;
import org.retromount.tree.FileTree;
import org.retromount.volume.Finding;
import org.retromount.volume.Limits;
import org.retromount.volume.Options;
import org.retromount.volume.Progress;

/** Damages a disk in each way that check knows, and has it found and mended. */
class RepairTest {
  private static final byte[] FIRST = content(1, 10_000);
  private static final byte[] SECOND = content(2, 9000);
  private static final byte[] INNER = content(3, 700);

  private TestDisk disk;

  @BeforeEach
  void populate() throws IOException {
    disk = TestDisk.classic(1 << 20);
    Installer.sample(disk.device, Options.defaults());
    FileTree tree = disk.mount();
    tree.writeAll("/first", FIRST);
    tree.writeAll("/second", SECOND);
    tree.createDirectory("/dir");
    tree.createDirectory("/dir/sub");
    tree.writeAll("/dir/sub/inner", INNER);
    tree.writeAll("/dir/empty", new byte[0]);
  }

  /** Asserts the finding, then repairs, and asserts what every repair promises. */
  private FileTree mend(String kind, String... paths) throws IOException {
    assertThat(disk.damage())
        .anySatisfy(
            finding -> {
              assertThat(finding.kind()).isEqualTo(kind);
              assertThat(finding.paths()).containsExactlyInAnyOrder(paths);
            });
    byte[] loader = disk.device.read(0, 256);
    byte[] kernel = disk.device.read(512, 8192);
    assertThat(disk.repair()).isNotEmpty();
    assertThat(disk.damage()).isEmpty();
    assertThat(disk.device.read(0, 256)).isEqualTo(loader);
    assertThat(disk.device.read(512, 8192)).isEqualTo(kernel);
    FileTree tree = disk.mount();
    assertThat(tree.volume().readOnlyReason()).isEmpty();
    return tree;
  }

  private void mendWithEveryFileAsItWas(String kind, String... paths) throws IOException {
    Model before = Model.of(disk.mount());
    before.assertMatches(Model.of(mend(kind, paths)));
  }

  @Test
  void crossLinkOfARealKernelIsCopied() throws IOException {
    disk = TestDisk.fixture("elfos-4.1.0-damaged-crosslink");
    assertThat(disk.mount().volume().readOnlyReason())
        .get()
        .asString()
        .contains("lump 133", "check --repair");
    mendWithEveryFileAsItWas("cross-link", "/many", "/many/f127");
  }

  @Test
  void lumpThatARealKernelLostIsTakenBack() throws IOException {
    disk = TestDisk.fixture("elfos-5.1.1-type1-damaged-lostlump");
    assertThat(disk.damage()).singleElement().asString().contains("lump 143");
    assertThat(disk.mount().volume().readOnlyReason()).isEmpty();
    Model before = Model.of(disk.mount());
    byte[] lost = disk.device.read(143L * LUMP, LUMP - 1);
    FileTree tree = mend(Finding.LOST_SPACE);
    assertThat(Model.of(tree).files()).containsAllEntriesOf(before.files());
    assertThat(tree.readAll("/found/lump143")).startsWith(lost);
  }

  @Test
  void filesThatShareTheirEndsGetACopyEachAndTheOrphanedEndIsSaved() throws IOException {
    int orphan = disk.lump("/second", 1);
    disk.setLink(disk.lump("/second", 0), disk.lump("/first", 1));
    byte[] asRead = disk.mount().readAll("/second");
    FileTree tree = mend("cross-link", "/first", "/second");
    assertThat(tree.readAll("/first")).isEqualTo(FIRST);
    assertThat(tree.readAll("/second")).isEqualTo(asRead);
    assertThat(tree.readAll("/found/lump" + orphan))
        .startsWith(Arrays.copyOfRange(SECOND, LUMP, 9000));
  }

  @ParameterizedTest
  @CsvSource({
    "0, broken-chain",
    "65535, broken-chain",
    "1, broken-chain",
    "5000, broken-chain",
    "-1, loop"
  })
  void badLinkInTheLastLumpIsEnded(int link, String kind) throws IOException {
    disk.setLink(disk.lump("/first", 2), link < 0 ? disk.lump("/first", 0) : link);
    mendWithEveryFileAsItWas(kind, "/first");
    assertThat(disk.mount().readAll("/first")).isEqualTo(FIRST);
  }

  @Test
  void chainThatBreaksInTheMiddleLosesNoByte() throws IOException {
    int rest = disk.lump("/first", 2);
    disk.setLink(disk.lump("/first", 1), 0);
    FileTree tree = mend("broken-chain", "/first");
    int kept = FIRST.length - LUMP;
    assertThat(tree.readAll("/first")).isEqualTo(Arrays.copyOf(FIRST, kept));
    assertThat(tree.readAll("/found/lump" + rest))
        .startsWith(Arrays.copyOfRange(FIRST, 2 * LUMP, FIRST.length));
    assertThat(Model.of(tree).files().values())
        .anySatisfy(
            saved -> assertThat(saved).startsWith(Arrays.copyOfRange(FIRST, kept, 2 * LUMP)));
  }

  @Test
  void entryThatLeadsNowhereIsEmptiedAndItsChainSaved() throws IOException {
    int head = disk.lump("/first", 0);
    disk.setWord(disk.entryOffset("/first") + 2, 9999);
    FileTree tree = mend("bad-entry", "/first");
    assertThat(tree.readAll("/first")).isEmpty();
    assertThat(tree.readAll("/found/lump" + head)).startsWith(FIRST);
  }

  @Test
  void lostDirectoryComesBackWithItsNames() throws IOException {
    int head = disk.lump("/dir", 0);
    disk.setWord(disk.entryOffset("/dir") + 2, 0);
    disk.device.write((long) head * LUMP + 64, content(9, 500));
    FileTree tree = mend(Finding.LOST_SPACE);
    assertThat(disk.names("/found")).containsExactly("lump" + head);
    assertThat(disk.names("/found/lump" + head)).containsExactly("sub", "empty");
    assertThat(tree.readAll("/found/lump" + head + "/sub/inner")).isEqualTo(INNER);
  }

  @Test
  void lostMiddleOfAChainKeepsItsLastByte() throws IOException {
    int middle = disk.lump("/first", 1);
    disk.setLink(disk.lump("/first", 0), disk.lump("/first", 2));
    assertThat(mend(Finding.LOST_SPACE).readAll("/found/lump" + middle))
        .isEqualTo(Arrays.copyOfRange(FIRST, LUMP, 2 * LUMP));
  }

  @Test
  void lostTreeThatWouldLieTooDeepIsSavedAsFiles() throws IOException {
    FileTree tree = disk.mount();
    for (int depth = 1; depth <= Limits.DEPTH; depth++) {
      String path = "/d".repeat(depth);
      if (depth < Limits.DEPTH) {
        tree.createDirectory(path);
      } else {
        tree.writeAll(path, INNER);
      }
    }
    disk.setWord(disk.entryOffset("/d") + 2, 0);
    mend(Finding.LOST_SPACE);
    assertThat(disk.names("/found")).hasSize(Limits.DEPTH);
  }

  @Test
  void lostRingOfZerosIsFreed() throws IOException {
    disk.setLink(100, 101);
    disk.setLink(101, 100);
    mendWithEveryFileAsItWas(Finding.LOST_SPACE);
    assertThat(List.of(disk.link(100), disk.link(101))).containsOnly(0);
  }

  @Test
  void directoryThatHoldsItsAncestorIsCut() throws IOException {
    disk.setWord(disk.entryOffset("/dir/sub") + 2, disk.lump("/dir", 0));
    FileTree tree = mend("directory-loop", "/dir/sub");
    assertThat(disk.names("/dir")).containsExactly("empty");
    assertThat(tree.readAll("/found/" + disk.names("/found").get(0) + "/inner")).isEqualTo(INNER);
  }

  @Test
  void brokenDirectoryKeepsTheEntriesOfItsFullLump() throws IOException {
    FileTree tree = disk.mount();
    for (int number = 0; number < 130; number++) {
      tree.writeAll("/dir/f" + number, content(number, 5));
    }
    int second = disk.lump("/dir", 1);
    disk.setLink(disk.lump("/dir", 0), 0);
    mend("broken-chain", "/dir");
    assertThat(disk.names("/dir")).hasSize(128);
    assertThat(disk.names("/found/lump" + second)).containsExactly("f126", "f127", "f128", "f129");
  }

  @Test
  void fileWithADirectoryFlagKeepsItsData() throws IOException {
    disk.device.write(disk.entryOffset("/first") + 6, new byte[] {1});
    assertThat(disk.damage()).isNotEmpty();
    assertThat(disk.repair()).singleElement().asString().contains("made /first a file");
    assertThat(disk.mount().readAll("/first")).isEqualTo(FIRST);
  }

  @Test
  void eofOfAWholeLumpGainsTheEmptyLump() throws IOException {
    disk.setWord(disk.entryOffset("/dir/sub/inner") + 4, LUMP);
    mendWithEveryFileAsItWas("bad-size", "/dir/sub/inner");
    assertThat(disk.node("/dir/sub/inner").lumps().count()).isEqualTo(2);
  }

  @Test
  void eofInsideAnEntryIsMovedPastIt() throws IOException {
    disk.setWord(disk.entryOffset("/dir") + 4, 50);
    mend("bad-size", "/dir");
    assertThat(disk.names("/dir")).containsExactly("sub", "empty");
  }

  @Test
  void secondEntryOfANameIsRenamed() throws IOException {
    disk.setStoredName("/second", "first");
    FileTree tree = mend("duplicate-name", "/first~2");
    assertThat(tree.readAll("/first")).isEqualTo(FIRST);
    assertThat(tree.readAll("/first-2")).isEqualTo(SECOND);
  }

  @Test
  void manyEntriesOfOneLongNameAllGetLegalOnes() throws IOException {
    FileTree tree = disk.mount();
    for (int number = 0; number < 40; number++) {
      tree.writeAll("/dir/sub/f" + number, new byte[0]);
    }
    for (int number = 0; number < 40; number++) {
      disk.setStoredName("/dir/sub/f" + number, "eighteen-letters.x");
    }
    mend("duplicate-name", "/dir/sub/eighteen-letters.x~2");
    assertThat(disk.names("/dir/sub")).hasSize(41).contains("eighteen-letter-40");
  }

  @Test
  void nameThatNoKernelCanOpenIsReplaced() throws IOException {
    disk.setStoredName("/second", "a/b\u001b");
    assertThat(mend("bad-name", "/a%2Fb%1B").readAll("/a_b_")).isEqualTo(SECOND);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x105, 0x12E})
  void eitherPointerToTheRootIsMendedFromTheOther(int offset) throws IOException {
    byte[] sound = disk.device.toByteArray();
    disk.setWord(offset, 200);
    mend("root-pointer", "/");
    assertThat(disk.device.toByteArray()).isEqualTo(sound);
  }

  @Test
  void systemAreaIsReservedAgain() throws IOException {
    disk.setLink(1, 0);
    mendWithEveryFileAsItWas("system-area");
    assertThat(disk.link(1)).isEqualTo(0xFFFF);
  }

  @Test
  void imageThatWasCutInsideAFileSaysSo() throws IOException {
    disk.mount().writeAll("/last", FIRST);
    disk =
        new TestDisk(Arrays.copyOf(disk.device.toByteArray(), disk.lump("/last", 1) * LUMP + 100));
    assertThat(disk.damage()).singleElement().asString().contains("5804 bytes of /last");
    mendWithEveryFileAsItWas("missing-data", "/last");
  }

  @Test
  void fullDiskIsLeftAsItIsWithTheWayOut() throws IOException {
    FileTree tree = disk.mount();
    tree.writeAll("/filler", new byte[(int) tree.volume().space().freeBytes() - 1]);
    disk.setLink(disk.lump("/second", 2), disk.lump("/first", 1));
    byte[] before = disk.device.toByteArray();
    assertThat(disk.repair())
        .singleElement()
        .asString()
        .contains("no room", "/second", "larger disk");
    assertThat(disk.device.toByteArray()).isEqualTo(before);
  }

  @Test
  void repairThatIsCutCanBeRunAgain() throws IOException {
    disk.setLink(disk.lump("/second", 0), disk.lump("/first", 1));
    disk.setLink(disk.lump("/dir/sub/inner", 0), 0);
    Model before = Model.of(disk.mount());
    for (int writes = 0; ; writes++) {
      TestDisk copy = new TestDisk(disk.device.toByteArray());
      FaultyDevice device = new FaultyDevice(copy.device);
      device.stopAfter(writes);
      if (catchThrowable(() -> TestDisk.FORMAT.repair(device, Options.defaults(), Progress.NONE))
          == null) {
        assertThat(writes).isGreaterThan(5);
        return;
      }
      copy.repair();
      assertThat(copy.damage()).isEmpty();
      assertThat(Model.of(copy.mount()).files()).containsAllEntriesOf(before.files());
    }
  }

  @Test
  void randomDamageIsMendedInOneRunAndNoReadableByteIsLost() throws IOException {
    byte[] sound = disk.device.toByteArray();
    int[] directories = {3, disk.lump("/dir", 0), disk.lump("/dir/sub", 0)};
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      disk = new TestDisk(sound);
      for (int blow = random.nextInt(4); blow >= 0; blow--) {
        int entry = directories[random.nextInt(3)] * LUMP + 32 * random.nextInt(3);
        switch (random.nextInt(3)) {
          case 0 -> disk.setLink(3 + random.nextInt(12), random.nextInt(16));
          case 1 -> disk.setWord(entry + 2, random.nextInt(16));
          default -> disk.device.write(entry + random.nextInt(14), content(random.nextLong(), 1));
        }
      }
      Model before = Model.of(disk.mount());
      List<String> report = disk.repair();
      assertThat(disk.damage()).as("seed %d after %s", seed, report).isEmpty();
      Model after = Model.of(disk.mount());
      for (byte[] bytes : List.of(FIRST, SECOND, INNER)) {
        boolean had = before.files().values().stream().anyMatch(b -> Arrays.equals(b, bytes));
        boolean has = after.files().values().stream().anyMatch(b -> Arrays.equals(b, bytes));
        assertThat(has || !had).as("seed %d keeps a file through %s", seed, report).isTrue();
      }
    }
  }
}
