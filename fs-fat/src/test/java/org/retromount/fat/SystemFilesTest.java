package org.retromount.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.testing.Model;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Finding;

final class SystemFilesTest {
  private static final byte[] NEW = content(9, 5000);

  /** Returns a system disk of DOS 3.2 or 5, with a gap that a careless driver would fill. */
  private static TestDisk dos(boolean followsFat) throws IOException {
    TestDisk disk = TestDisk.floppy();
    disk.text(0x1E0, "IO      SYSMSDOS   SYS");
    if (!followsFat) {
      disk.poke(0x26, 0);
    }
    disk.with("IO.SYS", 6000).with("MSDOS.SYS", 8000).with("GAP", 2000).with("COMMAND.COM", 3000);
    return disk.edit(tree -> tree.delete("GAP"));
  }

  private static void replace(FileTree tree, String way, String name, byte[] bytes)
      throws IOException {
    switch (way) {
      case "cp" -> {
        tree.truncate(tree.get(name), 0);
        tree.writeAll("OTHER", content(1, 3000));
        tree.writeAll(name, bytes);
      }
      case "mv" -> {
        tree.writeAll(".NEW.Ab3xYz", bytes);
        tree.rename(".NEW.Ab3xYz", name);
      }
      case "rm, cp" -> {
        tree.delete(name);
        tree.writeAll("some other file", content(1, 3000));
        tree.writeAll(name.toLowerCase(Locale.ROOT), bytes);
      }
      default -> {
        tree.rename(name, "OLD");
        tree.writeAll(name, bytes);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cp", "mv", "rm, cp", "backup, cp"})
  void newVersionsTakeTheSlotsAndClustersOfTheOld(String way) throws IOException {
    for (String name : List.of("IO.SYS", "MSDOS.SYS")) {
      TestDisk disk = dos(false);
      Model before = Model.of(disk.open());
      List<Integer> clusters = disk.clusters(name);
      disk.edit(tree -> replace(tree, way, name, NEW));
      assertThat(disk.list("/")).startsWith("IO.SYS", "MSDOS.SYS");
      assertThat(disk.node("MSDOS.SYS").slot).isEqualTo(1);
      assertThat(disk.clusters(name)).isEqualTo(clusters.subList(0, 5));
      assertThat(disk.open().readAll(name)).isEqualTo(NEW);
      assertThat(disk.check()).isEmpty();
      if (way.startsWith("backup")) {
        assertThat(disk.open().readAll("OLD")).isEqualTo(before.files().get("/" + name));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cp", "mv"})
  void largerBiosIsRefusedBeforeDos33AndTheOldOneStays(String way) throws IOException {
    TestDisk disk = dos(false);
    assertThatThrownBy(() -> disk.edit(tree -> replace(tree, way, "IO.SYS", content(1, 9000))))
        .hasMessageContaining("reads IO.SYS as one piece from cluster 2");
    assertThat(disk.open().readAll("IO.SYS")).isEqualTo(content(6000, 6000));
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void refusedAppendDoesNotBringBackAnOlderVersion() throws IOException {
    FileTree tree = dos(false).open();
    replace(tree, "cp", "IO.SYS", NEW);
    assertThatThrownBy(() -> tree.truncate(tree.get("IO.SYS"), 9000))
        .hasMessageContaining("one piece");
    assertThat(tree.readAll("IO.SYS")).isEqualTo(NEW);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cp", "mv"})
  void largerBiosMayGoOnElsewhereFromDos33(String way) throws IOException {
    TestDisk dos33 = dos(false);
    dos33.poke(dos33.layout().offsetOf(2), 0xFA, 0x33, 0xC0);
    byte[] larger = content(1, 9000);
    System.arraycopy(dos33.open().readAll("IO.SYS"), 0, larger, 0, 3);
    for (TestDisk disk : List.of(dos33, dos(true))) {
      disk.edit(tree -> replace(tree, way, "IO.SYS", larger));
      assertThat(disk.clusters("IO.SYS")).startsWith(2, 3, 4, 5, 6, 7).hasSize(9);
      assertThat(disk.open().readAll("IO.SYS")).isEqualTo(larger);
      assertThat(disk.check()).isEmpty();
    }
  }

  @Test
  void newVersionMayLieAcrossItsOwnPlace() throws IOException {
    TestDisk disk = dos(false).edit(tree -> replace(tree, "mv", "MSDOS.SYS", content(1, 10_000)));
    assertThat(disk.clusters("MSDOS.SYS")).containsExactly(8, 9, 10, 11, 12, 13, 14, 15, 16, 17);
    assertThat(disk.open().readAll("MSDOS.SYS")).isEqualTo(content(1, 10_000));
    assertThat(disk.check()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"cp", "mv", "rm, cp"})
  void loaderOfOs2MovesToStayInOnePiece(String way) throws IOException {
    TestDisk disk =
        TestDisk.floppy()
            .with("A", 1)
            .with("OS2LDR", 2000)
            .with("B", 1)
            .with("GAP", 1)
            .with("C", 1);
    disk.edit(tree -> tree.delete("GAP")).edit(tree -> replace(tree, way, "OS2LDR", NEW));
    List<Integer> clusters = disk.clusters("OS2LDR");
    assertThat(clusters).isSorted().endsWith(clusters.get(0) + 4);
    assertThat(disk.open().readAll("OS2LDR")).isEqualTo(NEW);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void replacedVersionStaysReadableAndPassesOnItsFlags() throws IOException {
    TestDisk disk = dos(false);
    disk.poke(disk.entry("IO      SYS") + 11, 0x07);
    disk.edit(
        tree -> {
          try (OpenFile old = tree.open("IO.SYS")) {
            replace(tree, "mv", "IO.SYS", NEW);
            ByteBuffer bytes = ByteBuffer.allocate(6000);
            old.read(0, bytes);
            assertThat(bytes.array()).isEqualTo(content(6000, 6000));
          }
        });
    assertThat(disk.node("IO.SYS").entry.attributes()).isEqualTo(0x27);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void renameOverCutAtAnyWriteLeavesAWholeVersion() throws IOException {
    TestDisk prepared = dos(false).edit(tree -> tree.writeAll("NEW", NEW));
    for (TestDisk disk : prepared.cutAtEveryWrite(tree -> tree.rename("NEW", "IO.SYS"))) {
      disk.repair();
      assertThat(disk.check()).noneMatch(Finding::isDamage);
      FileTree tree = disk.open();
      boolean replaced = Arrays.equals(tree.readAll("IO.SYS"), NEW);
      assertThat(tree.readAll(replaced ? "IO.SYS" : "NEW")).isEqualTo(NEW);
      assertThat(tree.readAll("IO.SYS")).isEqualTo(replaced ? NEW : content(6000, 6000));
      assertThat(tree.readAll("MSDOS.SYS")).isEqualTo(content(8000, 8000));
    }
  }

  @Test
  void checkWarnsOfMisplacedFilesAndRepairLeavesThem() throws IOException {
    TestDisk moved = dos(false);
    int entry = moved.entry("MSDOS   SYS");
    System.arraycopy(moved.bytes, entry, moved.bytes, entry + 32, 32);
    moved.poke(entry, 0xE5);
    TestDisk fragmented = dos(true);
    fragmented.link(2, 4);
    fragmented.link(4, 3);
    fragmented.link(3, 5);
    for (TestDisk disk : List.of(moved, fragmented)) {
      assertThat(disk.kinds()).containsExactly("misplaced-system-file");
      assertThat(disk.repair()).isEmpty();
    }
    TestDisk windows = moved.copy();
    windows.text(windows.layout().offsetOf(2), "MZ");
    assertThat(windows.check()).isEmpty();
    // The boot sector of DR DOS searches the root, and names one file alone.
    moved.text(0x1EB, "           ");
    assertThat(moved.check()).isEmpty();
  }

  @Test
  void kernelMayBeInPiecesFromDos2() throws IOException {
    byte[] larger = content(1, 12_000);
    TestDisk dos2 = dos(false).edit(tree -> replace(tree, "cp", "MSDOS.SYS", larger));
    assertThat(dos2.open().readAll("MSDOS.SYS")).isEqualTo(larger);
    assertThat(dos2.check()).isEmpty();
    TestDisk dos1 =
        TestDisk.dos1(160).with("IBMBIO.COM", 1920).with("IBMDOS.COM", 6400).with("A", 1);
    assertThatThrownBy(() -> dos1.edit(tree -> replace(tree, "mv", "IBMDOS.COM", larger)))
        .hasMessageContaining("one piece");
  }

  @Test
  void labelMakesWayForSystemFilesThatTheBootSectorWants() throws IOException {
    TestDisk disk = TestDisk.floppy();
    disk.text(0x1E0, "IO      SYSMSDOS   SYS");
    disk.edit(tree -> tree.setAttribute(tree.get("/"), "user.label", new byte[] {'L'}));
    assertThat(disk.with("IO.SYS", 6000).with("MSDOS.SYS", 8000).check()).isEmpty();
    assertThat(disk.node("IO.SYS").slot).isZero();
    assertThat(disk.bytes[disk.entry("L          ") + 11]).isEqualTo((byte) 0x08);
  }

  @Test
  void infoNamesWhatTheBootLoads() throws IOException {
    assertThat(dos(true).open().volume().describe().bootDependsOn())
        .containsExactly("boot sector", "/IO.SYS", "/MSDOS.SYS", "/COMMAND.COM");
  }
}
