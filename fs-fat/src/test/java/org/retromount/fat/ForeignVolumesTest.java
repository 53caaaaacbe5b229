package org.retromount.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.testing.Model;
import org.retromount.testing.RandomEdits;
import org.retromount.volume.NewVolume;
import org.retromount.volume.Options;
import org.retromount.volume.Probe;

/** Random edits on volumes of every shape, judged by fsck.fat and mtools. */
final class ForeignVolumesTest {
  private static final List<String> LONG_NAMES =
      List.of(
          "lower.txt", "Mixed.Txt", "a long name, with+signs.tar.gz", ".hidden", "x".repeat(255));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "1440, -F 12",
    "8192, -F 12 -S 2048",
    "8192, -F 16 -s 2 -f 1",
    "20480, -F 16 -S 4096 -s 1",
    "34816, -F 32 -s 1",
    "720, -A",
    "1440, -A",
    "3072, -A",
    "40960, -A"
  })
  void editsAVolumeOfMkfsFat(int kibibytes, String options) throws IOException {
    boolean atari = options.equals("-A");
    TestDisk disk = new TestDisk(TestJudges.mkfs(folder, kibibytes, options));
    assertThat(disk.probe().type()).isEqualTo(atari ? "atari" : "fat" + options.substring(3, 5));
    // mtools goes by the count of clusters, and so misreads GEMDOS's small 16-bit volumes.
    editAndJudge(disk, atari, kibibytes != 3072);
  }

  @ParameterizedTest
  @CsvSource({
    "fat12, 4000",
    "fat16, 3072",
    "fat16, 20480",
    "fat32, 33792",
    "atari, 820",
    "atari, 33000"
  })
  void editsAVolumeOfOurOwnMadeOverOldData(String type, int kibibytes) throws IOException {
    TestDisk disk = new TestDisk(TestDisk.oldData(kibibytes));
    TestDisk.FORMAT.format(disk.device, new NewVolume(type, "Old disk", "", Options.defaults()));
    assertThat(disk.probe()).isEqualTo(Probe.certain(type));
    if (!type.equals("atari")) {
      assertThat(TestJudges.fsck(TestJudges.save(folder, disk.bytes))).isEmpty();
    }
    editAndJudge(disk, type.equals("atari"), true);
  }

  @ParameterizedTest
  @ValueSource(ints = {8192, 16_384})
  void editsAVolumeWithTheLargestSectors(int bytes) throws IOException {
    TestDisk disk = new TestDisk(TestJudges.mkfs(folder, 16_384, "-F 12 -s 1 -S " + bytes));
    editAndJudge(disk, false, bytes <= 8192);
  }

  private void editAndJudge(TestDisk disk, boolean atari, boolean mtools) throws IOException {
    // As an Atari, fsck.fat takes a floppy with extra tracks for a 16-bit volume.
    String[] variant = {
      atari && disk.bytes.length != 820 << 10 ? "--variant=atari" : "--variant=standard"
    };
    List<String> before = TestJudges.fsck(TestJudges.save(folder, disk.bytes), variant);
    byte[] boot = Arrays.copyOf(disk.bytes, 512);
    Model model = new Model();
    disk.edit(
        tree -> {
          for (String name : atari ? List.<String>of() : LONG_NAMES) {
            tree.writeAll(name, content(1, name.length()));
            model.files().put("/" + name, content(1, name.length()));
          }
          RandomEdits edits = new RandomEdits(disk.bytes.length, model, true, 140_000);
          for (int step = 0; step < 200; step++) {
            edits.step(tree);
          }
        });
    model.assertMatches(Model.of(disk.open()));
    assertThat(disk.check()).isEmpty();
    assertThat(Arrays.copyOf(disk.bytes, 512)).isEqualTo(boot);
    Path image = TestJudges.save(folder, disk.bytes);
    assertThat(TestJudges.fsck(image, variant)).isEqualTo(before);
    if (mtools) {
      model.assertMatches(TestJudges.tree(image));
    }
  }

  @Test
  void mtoolsReadsNamesBeyondAscii() throws IOException {
    TestDisk disk = TestDisk.floppy().with("日本語.txt", 1).with("Ärger.doc", 1);
    assertThat(TestJudges.mtools("mdir", TestJudges.save(folder, disk.bytes), "-b", "::").lines())
        .containsExactly("::/日本語.txt", "::/Ärger.doc");
  }

  @Test
  void readsTheNamesThatMtoolsWrites() throws IOException {
    Path image = TestJudges.save(folder, TestDisk.floppy().bytes);
    Path source = Files.write(folder.resolve("source"), content(1, 3000));
    for (String name : LONG_NAMES) {
      TestJudges.mtools("mcopy", image, source, "::/" + name);
    }
    TestDisk disk = new TestDisk(Files.readAllBytes(image));
    assertThat(disk.list("/")).isEqualTo(LONG_NAMES);
    assertThat(disk.open().readAll("/MIXED.txt")).isEqualTo(content(1, 3000));
    assertThat(disk.check()).isEmpty();
  }
}
