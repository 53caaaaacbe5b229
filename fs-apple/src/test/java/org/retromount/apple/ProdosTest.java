package org.retromount.apple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.retromount.apple.TestDisk.ascii;
import static org.retromount.apple.TestDisk.copy;
import static org.retromount.apple.TestDisk.faultOf;
import static org.retromount.apple.TestDisk.prodosEntry;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.block.MemoryDevice;
import org.retromount.testing.FaultyDevice;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Fault;
import org.retromount.volume.Finding;
import org.retromount.volume.Options;

/** What is particular to ProDOS, held against the bytes that Apple's documents give. */
final class ProdosTest {
  private static final int FIRST = prodosEntry(1);
  private static final String FORK = "user.prodos.resource_fork";

  private TestDisk disk;
  private FileTree tree;

  @BeforeEach
  void format() throws IOException {
    disk = TestDisk.blank("prodos", 800, "po");
    tree = disk.open();
  }

  private int storage() {
    return (disk.bytes[FIRST] & 0xFF) >> 4;
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 1", "512, 1, 1", "513, 2, 3", "131072, 2, 257", "131073, 3, 260"})
  void storageTypeFollowsTheSizeUpAndDown(int size, int storage, int blocks) throws IOException {
    for (int before : new int[] {0, 200_000}) {
      copy(tree, "F", content(1, before));
      tree.writeAll("F", content(2, size));
      assertThat(storage()).isEqualTo(storage);
      assertThat(disk.word(FIRST + 0x13)).isEqualTo(blocks);
      assertThat(tree.volume().space().freeUnits()).isEqualTo(1593 - blocks);
      assertThat(AppleCommander.read(AppleCommander.open(disk.bytes, "prodos", "po")).files())
          .containsEntry("/F", content(2, size));
    }
  }

  @Test
  void largestFileFitsAFloppyAsHoles() throws IOException {
    byte[] bytes = new byte[0xFF_FFFF];
    bytes[bytes.length - 1] = 7;
    copy(tree, "SPARSE", bytes);
    assertThat(Arrays.equals(disk.open().readAll("SPARSE"), bytes)).isTrue();
    assertThat(faultOf(() -> tree.truncate(tree.get("SPARSE"), 1 << 24)))
        .isEqualTo(Fault.TOO_LARGE);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void zerosInAProgramGetBlocksBecauseBootBlocksStopAtAHole() throws IOException {
    copy(tree, "PRODOS#FF0000", new byte[4096]);
    assertThat(disk.word(FIRST + 0x13)).isEqualTo(9);
  }

  @Test
  void lengthMayPassWhatTheStorageTypeSpans() throws IOException {
    tree.writeAll("F", content(1, 512));
    disk.poke(FIRST + 0x15, 0x00, 0x00, 0x04);
    byte[] expected = Arrays.copyOf(content(1, 512), 0x40000);
    assertThat(disk.open().readAll("F")).isEqualTo(expected);
    try (OpenFile file = disk.open().open("F")) {
      file.write(0x30000, ByteBuffer.wrap(new byte[] {5}));
    }
    expected[0x30000] = 5;
    assertThat(disk.open().readAll("F")).isEqualTo(expected);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void fileWithoutItsFirstBlockIsReadAndCut() throws IOException {
    tree.writeAll("F", content(1, 1024));
    disk.poke(disk.keyOffset(1), 0);
    disk.repair();
    tree = disk.open();
    assertThat(tree.readAll("F")).startsWith(new byte[512]).hasSize(1024);
    tree.truncate(tree.get("F"), 10);
    assertThat(disk.open().readAll("F")).isEqualTo(new byte[10]);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void namesAreStoredInCapitalsWithCaseBits() throws IOException {
    tree.writeAll("Read.me", new byte[0]);
    assertThat(Arrays.copyOfRange(disk.bytes, FIRST + 1, FIRST + 8)).isEqualTo(ascii("READ.ME"));
    assertThat(disk.word(FIRST + 0x1C)).isEqualTo(0b1_0111011_00000000);
    assertThat(disk.open().get("rEAD.ME").name()).isEqualTo("Read.me");
    tree.rename("Read.me", "READ.ME");
    assertThat(disk.word(FIRST + 0x1C)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"PRODOS 1.1.1, GAMES", "PRODOS 8 V1.7, GAMES", "ProDOS 8 V2.0.3, Games"})
  void folderGetsCaseBitsOnlyIfTheKernelCouldOpenIt(String banner, String listed)
      throws IOException {
    tree.writeAll("PRODOS#FF0000", ascii(banner));
    assertThat(tree.createDirectory("Games").name()).isEqualTo(listed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1ST", "MY FILE", "A_B", "A#06"})
  void illegalNameIsRefused(String name) {
    assertThat(faultOf(() -> tree.writeAll(name, new byte[0]))).isEqualTo(Fault.INVALID);
  }

  @ParameterizedTest
  @CsvSource({
    "1986-09-15T13:45:59, 86, 1986-09-15T13:45",
    "2024-02-29T00:01, 24, 2024-02-29T00:01",
    "2077-05-05T05:05, 39, 2039-12-31T23:59"
  })
  void yearsAreWrittenInTwoDigits(LocalDateTime set, int year, LocalDateTime read)
      throws IOException {
    tree.writeAll("F", new byte[0]);
    tree.setModified(tree.get("F"), set);
    assertThat(disk.word(FIRST + 0x21) >> 9).isEqualTo(year);
    assertThat(disk.open().get("F").modified()).contains(read);
  }

  @Test
  void yearsPast99AreReadAndZeroIsNoDate() throws IOException {
    tree.writeAll("F", new byte[0]);
    disk.poke(FIRST + 0x21, 1 << 5 | 2, 105 << 1, 4, 3);
    assertThat(disk.open().get("F").modified()).contains(LocalDateTime.of(2005, 1, 2, 3, 4));
    disk.poke(FIRST + 0x21, 0, 0, 0, 0);
    assertThat(disk.open().get("F").modified()).isEmpty();
  }

  @Test
  void rootHolds51EntriesAndAFolderGrows() throws IOException {
    tree.createDirectory("D");
    for (int i = 0; i < 50; i++) {
      tree.writeAll("F" + i, new byte[0]);
      tree.writeAll("D/F" + i, new byte[0]);
    }
    assertThat(faultOf(() -> tree.writeAll("MORE", new byte[0]))).isEqualTo(Fault.NO_SPACE);
    assertThat(disk.word(FIRST + 0x13)).isEqualTo(4);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void movedFolderNamesItsNewEntry() throws IOException {
    tree.createDirectory("A");
    tree.createDirectory("B");
    int header = disk.keyOffset(1) + 4;
    tree.rename("A", "B/C");
    assertThat(disk.bytes[FIRST]).isZero();
    assertThat(Arrays.copyOfRange(disk.bytes, header, header + 2)).containsExactly(0xE1, 'C');
    assertThat(disk.bytes[header + 0x10]).isEqualTo((byte) 0x75);
    assertThat(Arrays.copyOfRange(disk.bytes, header + 0x23, header + 0x27))
        .containsExactly(disk.keyOffset(2) / 512, 0, 2, 0x27);
  }

  @Test
  void shortHardDiskImageGrowsAndAFloppyDoesNot() throws IOException {
    MemoryDevice cut = MemoryDevice.growing(Arrays.copyOf(disk.bytes, 8192));
    new FileTree(disk.format.open(cut, Options.defaults())).writeAll("F", content(1, 200_000));
    assertThat(new TestDisk(disk.format, cut.toByteArray()).open().readAll("F"))
        .isEqualTo(content(1, 200_000));
    MemoryDevice floppy = MemoryDevice.growing(Arrays.copyOf(disk.bytes, 143_360));
    assertThat(disk.format.open(floppy, Options.defaults()).space().freeUnits()).isEqualTo(273);
  }

  @Test
  void pascalAreaIsReadAndLeftAlone() throws IOException {
    tree.writeAll("AREA", content(1, 512));
    disk.poke(FIRST, 0x44);
    FileTree reopened = disk.open();
    assertThat(reopened.readAll("AREA")).isEqualTo(content(1, 512));
    assertThat(faultOf(() -> reopened.delete("AREA"))).isEqualTo(Fault.NOT_PERMITTED);
    assertThat(faultOf(() -> copy(reopened, "AREA", new byte[1]))).isEqualTo(Fault.NOT_PERMITTED);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void bootDependsOnTheKernelAndTheFirstSystemProgram() throws IOException {
    disk.poke(0, 1);
    tree = disk.open();
    for (String name : List.of("A.SYSTEM", "PRODOS#FF0000", "B.SYSTEM#FF2000", "C.SYSTEM#FF2000")) {
      tree.writeAll(name, content(1, 10));
    }
    assertThat(tree.volume().describe().bootDependsOn()).containsExactly("/PRODOS", "/B.SYSTEM");
    assertThat(disk.check()).isEmpty();
    tree.delete("B.SYSTEM");
    tree.delete("C.SYSTEM");
    assertThat(disk.check()).flatMap(Finding::paths).containsExactly("/A.SYSTEM");
  }

  private void makeForkedFile() throws IOException {
    copy(tree, "APP#B3DB07r", content(1, 3000));
    copy(tree, "APP#B3DB07", content(2, 600));
    disk.poke(disk.keyOffset(1) + 8, 18, 1, 'T', 'E', 'X', 'T');
    tree = disk.open();
  }

  private void assertForks(byte[] data, byte[] resource) throws IOException {
    assertThat(disk.typedNames()).containsExactly("APP#B3DB07r", "APP#B3DB07");
    assertThat(disk.open().readAll("APP")).isEqualTo(data);
    assertThat(disk.open().readAll("APP#B3DB07r")).isEqualTo(resource);
    assertThat(disk.bytes[disk.keyOffset(1) + 10]).as("Finder bytes").isEqualTo((byte) 'T');
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void forkedFileHasBothForksInItsKeyBlock() throws IOException {
    makeForkedFile();
    assertThat(storage()).isEqualTo(5);
    assertThat(disk.word(disk.keyOffset(1) + 5)).isEqualTo(600);
    assertThat(disk.word(disk.keyOffset(1) + 0x105)).isEqualTo(3000);
    assertThat(disk.word(FIRST + 0x13)).isEqualTo(1 + 3 + 7);
    assertThat(TestDisk.names(tree, "/")).containsExactly("APP");
    assertThat(tree.volume().attributes(tree.get("APP"))).containsEntry(FORK, content(1, 3000));
  }

  @Test
  void newVersionOfOneForkKeepsTheOther() throws IOException {
    makeForkedFile();
    copy(tree, "APP", content(3, 140_000));
    assertForks(content(3, 140_000), content(1, 3000));
    copy(tree, "sedAb3xYz", content(4, 10));
    tree.rename("sedAb3xYz", "APP");
    assertForks(content(4, 10), content(1, 3000));
    copy(tree, ".APP#B3DB07r.Ab3xYz", content(5, 900));
    tree.rename(".APP#B3DB07r.Ab3xYz", "APP#B3DB07r");
    assertForks(content(4, 10), content(5, 900));
    tree.setAttribute(tree.get("APP"), FORK, content(6, 2000));
    assertForks(content(4, 10), content(6, 2000));
  }

  @Test
  void forksMoveOneByOneAndGiveAllTheirBlocksBack() throws IOException {
    makeForkedFile();
    tree.rename("APP#B3DB07r", "NEW#B3DB07r");
    tree.rename("APP#B3DB07", "NEW#B3DB07");
    assertThat(disk.open().readAll("NEW#B3DB07r")).isEqualTo(content(1, 3000));
    assertThat(disk.open().readAll("NEW")).isEqualTo(content(2, 600));
    tree.delete("NEW#B3DB07r");
    assertThat(disk.typedNames()).containsExactly("NEW#B3DB07");
    tree.setAttribute(tree.get("NEW"), FORK, content(6, 2000));
    tree.delete("NEW");
    assertThat(disk.open().volume().space().freeUnits()).isEqualTo(1593);
  }

  @Test
  void renameOverAForkedFileCutAtAnyWriteLeavesOneVersionWithItsFork() throws IOException {
    makeForkedFile();
    copy(tree, "NEW", content(3, 5000));
    for (int allowed = 0; ; allowed++) {
      TestDisk remains = new TestDisk(disk.format, disk.bytes.clone());
      FaultyDevice device = new FaultyDevice(remains.image);
      device.stopAfter(allowed);
      try {
        new FileTree(disk.format.open(device, Options.defaults())).rename("NEW", "APP");
        return;
      } catch (IOException cut) {
        assertThat(device.tripped()).isTrue();
      }
      assertThat(remains.kinds()).isSubsetOf(Finding.LOST_SPACE, "bad-size");
      remains.repair();
      assertThat(remains.open().readAll("APP")).isIn(content(2, 600), content(3, 5000));
      assertThat(remains.open().readAll("APP#B3DB07r")).isEqualTo(content(1, 3000));
    }
  }
}
